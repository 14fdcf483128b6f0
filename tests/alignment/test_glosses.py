import numpy as np
import pytest

from xproj.alignment.glosses import gloss_words, with_gloss_links
from xproj.trees.links import Links


@pytest.mark.parametrize(
    ("gloss", "words"),
    [
        ("go.PST", ["go"]),
        ("3SG-eat-PL", ["eat"]),
        ("to be ill", ["ill"]),
        ("old_man (respectful)", ["old", "man"]),
        ("I", ["i"]),
        ("ERG", []),
    ],
)
def test_only_a_glosss_words_are_kept(gloss, words):
    assert gloss_words(gloss) == words


def test_a_gloss_overrules_the_aligner_and_leaves_its_other_links():
    source, target = "the goats chased the goat carefully".split(), "kela su kelan ba".split()
    glossary = {"kela": ["goat"], "kelan": ["goats"], "su": ["chase"], "ba": ["cart"]}
    given = Links.of([[(1, 0), (3, 1), (5, 3)], []])
    given = Links(given.offsets, given.source, given.target, np.float32([0.5, 0.5, 0.25]))
    links = with_gloss_links(given, [source, []], [target, ["su"]], glossary)
    assert list(links) == [[(1, 2), (2, 1), (4, 0), (5, 3)], []]
    assert links.probabilities.tolist() == [1, 1, 1, 0.25]
