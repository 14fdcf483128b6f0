import io
from dataclasses import replace

import numpy as np
import pytest
from udtools.validator import Validator

import xproj
from tests.toy import conllu, french_treebank, written
from xproj import Sentence
from xproj.ensembles.combined import Voter, VotingParser
from xproj.formats.treebanks.conllu import format_conllu
from xproj.model.model import analysed
from xproj.model.valid_trees import valid_trees, with_external_tags
from xproj.trees.morphology import Morphology
from xproj.trees.projectivity import well_formed
from xproj.trees.relations import UD_RELATIONS
from xproj.trees.sentences import Sentences
from xproj.trees.tags import UD_TAGS

LABELS = [*(each for each in UD_RELATIONS if each != "root"), "nsubj:outer", *["nsubj", "obj"] * 4]


def random_trees(count, seed):
    """With crossing arcs, and any tag, label and ExtPos."""
    random = np.random.default_rng(seed)
    for length in random.integers(1, 12, count).tolist():
        order, heads = (random.permutation(length) + 1).tolist(), [0] * length
        for rank, word in enumerate(order[1:], 1):
            heads[word - 1] = order[random.integers(rank)]
        tags = random.choice([*UD_TAGS, *["PUNCT", "NOUN"] * 3], length).tolist()
        yield Sentence(
            random.choice(list("abcdef"), length).tolist(),
            tags,
            heads,
            [str(random.choice(LABELS)) if head else "root" for head in heads],
            features=[
                f"ExtPos={tag}" if tag < "D" else None for tag in random.choice(UD_TAGS, length)
            ],
        )


@pytest.fixture(scope="module")
def model():
    return xproj.train(list(random_trees(100, 1)), epochs=1)


def voters(model):
    """A parser that has no scores for labels."""
    return VotingParser([Voter("xx", model.parser, 1)])


def errors(trees, morphology):
    comments = [f"# sent_id = {n}\n# text = {' '.join(s.forms)}\n" for n, s in enumerate(trees)]
    report = io.StringIO()
    text = io.StringIO(format_conllu(trees, comments, morphology=morphology))
    state = Validator(lang="ud", level=3, output=report).validate_file_handle(text)
    return "" if state.passed() else report.getvalue()


@pytest.mark.parametrize("tagged", [False, True])
def test_the_official_validator_passes_what_a_model_of_nonsense_gives(model, tagged):
    words = Sentences.of(list(random_trees(150, 2))).without_trees()
    words = words if tagged else words.without_tags()
    trees, morphology, _ = analysed(model, words)
    assert not errors(trees, morphology)
    assert not tagged or trees.tags == words.tags
    assert errors(*analysed(replace(model, info={}), words)[:2])  # as an older model decodes


@pytest.mark.parametrize("has_scores", [False, True])
def test_any_tree_is_made_valid(model, has_scores):
    trees = Sentences.of(list(random_trees(300, 3)))
    parser = model.parser if has_scores else voters(model)
    mended = valid_trees(trees, trees.without_trees(), None, parser, None, 1)
    none = Morphology.unknown(trees.words)
    features = with_external_tags(mended, none.features, none.features)
    assert not errors(mended, none._replace(features=features))


def test_given_arcs_are_kept_whatever_they_break(model):
    trees = Sentences.of(list(random_trees(300, 4)))
    given = trees.only_arcs(np.random.default_rng(1).random(trees.words) < 0.6)
    mended = valid_trees(trees, given, None, model.parser, None, 1)
    assert well_formed(mended.heads, mended.offsets).all()
    assert list(mended.only_arcs(given.heads >= 0)) == list(given)


def test_valid_trees_are_left_alone_and_a_fronted_subject_is_dislocated(tmp_path):
    rare = conllu("1 Le DET 2 det", "2 chat NOUN 3 dislocated", "3 dort VERB 0 root")
    model = xproj.train(written(tmp_path / "fr.conllu", french_treebank() + rare), epochs=3)
    sound = next(xproj.read_treebank(tmp_path / "fr.conllu"))
    twice = Sentence(["il", "chat", "voit"], ["DET", "NOUN", "VERB"], [3, 3, 0])
    trees = Sentences.of([sound, twice._replace(labels=["nsubj", "nsubj", "root"])])
    first, second = valid_trees(trees, trees.without_trees(), None, voters(model), None, 1)
    assert first == sound and second.labels[0] == "dislocated" and second.heads == twice.heads


def test_only_a_model_in_uds_scheme_has_the_rules(tmp_path):
    for label, has_rules in (("obj", True), ("dobj", False)):
        text = french_treebank().replace("\tobj\t", f"\t{label}\t")
        xproj.train(written(tmp_path / "trees", text), epochs=1).save(tmp_path / "model")
        assert ("universal_rules" in xproj.load_model(tmp_path / "model").info) == has_rules
