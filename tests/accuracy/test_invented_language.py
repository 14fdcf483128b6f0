"""From raw text to a parser, held to floors a few points under what it scores.

A fall through one is a fault to find. When a change raises a score, raise its floor.
"""

import xproj
from tests.accuracy.invented import SOURCES, TARGET, Languages
from xproj.formats.treebanks.conllu import format_conllu
from xproj.trees.sentences import Sentences

PAIRS, SOURCE_TREES, TEST_TREES = 500, 200, 500
FLOORS = {"tags": 86, "uas": 80, "las": 72}  # it scores 89.8, 83.9 and 76.3


def scores(folder, **keys):
    """Of the model, given the test's words and not their tags. Punctuation does not count."""
    languages = Languages(seed=1)
    for code, lines in languages.bitext(PAIRS).items():
        (folder / f"{code}.txt").write_text("\n".join(lines) + "\n")
    for code in SOURCES:
        trees = Sentences.of(languages.treebank(code, SOURCE_TREES))
        (folder / f"{code}.conllu").write_text(format_conllu(trees))
    keys |= {
        "target": TARGET,
        "bitext": [{code: str(folder / f"{code}.txt") for code in (TARGET, *SOURCES)}],
        "treebanks": {code: str(folder / f"{code}.conllu") for code in SOURCES},
    }
    gold = languages.treebank(TARGET, TEST_TREES)
    parsed = xproj.run(keys, folder / "out").model.parse_tokens([each.forms for each in gold])
    right = [
        (tag == own.tags[n], head == own.heads[n], (head, label) == (own.heads[n], own.labels[n]))
        for each, own in zip(gold, parsed, strict=True)
        for n, (tag, head, label) in enumerate(zip(each.tags, each.heads, each.labels, strict=True))
        if tag != "PUNCT"
    ]
    shares = (100 * sum(column) / len(right) for column in zip(*right, strict=True))
    return dict(zip(FLOORS, shares, strict=True))


def under_the_floor(found):
    return {name: round(score, 1) for name, score in found.items() if score < FLOORS[name]}


def test_the_default_recipe_learns_it(spark, tmp_path):
    assert under_the_floor(scores(tmp_path)) == {}
