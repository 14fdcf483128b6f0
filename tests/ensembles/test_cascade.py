from dataclasses import replace

import numpy as np
import pytest

from xproj.ensembles.cascade import cascade_from_sample, specialised
from xproj.ensembles.combined import Cascade, CascadeStep, Voter, VotingParser, members
from xproj.ensembles.regions import arc_kinds, region_of, within
from xproj.ensembles.tuning import train_small
from xproj.formats.treebanks.conllu import load_conllu
from xproj.model.model import Model, load_model
from xproj.parser.settings import ParserSettings
from xproj.trees.projectivity import well_formed
from xproj.trees.sentences import UNKNOWN

SETTINGS = ParserSettings(lexical=False, epochs=3)
ADPOSITIONS = region_of(["NOUN>ADP", "PROPN>ADP"])


@pytest.fixture(scope="module")
def treebanks(data):
    codes = ("en", "hi")
    return {
        c: load_conllu(data / f"ud/{c}_pud-ud-test.conllu.gz").take(np.arange(100)) for c in codes
    }


@pytest.fixture(scope="module")
def parsers(treebanks):
    return {code: train_small(treebank, SETTINGS) for code, treebank in treebanks.items()}


@pytest.fixture(scope="module")
def cascade(parsers):
    rest = VotingParser([Voter("en", parsers["en"], 0.6), Voter("hi", parsers["hi"], 0.4)])
    return Cascade([CascadeStep("hi", parsers["hi"], ADPOSITIONS), CascadeStep("both", rest, None)])


def test_a_later_parser_keeps_the_arcs_of_an_earlier_one(cascade, parsers, treebanks):
    text = treebanks["hi"]
    first, parsed = within(parsers["hi"].parse(text), ADPOSITIONS), cascade.parse(text)
    given = first.heads != UNKNOWN
    assert given.sum() > 100
    assert (parsed.heads[given] == first.heads[given]).all()
    assert parsed.labels.filter(given) == first.labels.filter(given)
    assert (parsers["en"].parse(text).heads[given] != first.heads[given]).mean() > 0.5
    assert well_formed(parsed.heads, parsed.offsets).all()
    assert (parsed.heads != UNKNOWN).all()
    assert (parsed.heads == 0).sum() == len(text)


def test_the_inputs_arcs_count_only_when_constrained(cascade, treebanks):
    gold = treebanks["hi"]
    assert list(cascade.parse(gold)) == list(cascade.parse(gold.without_trees()))
    given = within(gold, region_of(["NOUN<VERB"]))
    known = given.heads != UNKNOWN
    assert (cascade.parse(given, constrained=True).heads[known] == gold.heads[known]).all()


def test_nested_parsers_survive_a_model_file(cascade, treebanks, tmp_path):
    Model(cascade).save(tmp_path / "cascade.model")
    loaded = load_model(tmp_path / "cascade.model").parser
    assert list(loaded.parse(treebanks["hi"])) == list(cascade.parse(treebanks["hi"]))
    assert members(loaded) == [
        "hi: NOUN>ADP PROPN>ADP",
        "both: the rest",
        "  en: weight 0.60",
        "  hi: weight 0.40",
    ]


def test_a_specialised_parser_leaves_the_words_outside_its_region_headless(parsers, treebanks):
    gold = treebanks["hi"]
    parsed = specialised(parsers["hi"], gold, ADPOSITIONS, region_of([])).parse(gold)
    inside = ADPOSITIONS[arc_kinds(gold)]
    assert (parsed.heads[inside] == gold.heads[inside]).mean() > 0.85
    assert (parsed.heads[~inside] == UNKNOWN).mean() > 0.9


def test_a_parser_that_learnt_the_sample_is_judged_on_sentences_it_did_not_see(parsers, treebanks):
    sample, settings = (
        treebanks["en"].take(np.arange(3)),
        replace(SETTINGS, lexical=True, epochs=20),
    )
    cascade = cascade_from_sample([Voter("en", parsers["en"], 1)], treebanks, sample, settings)
    assert not cascade.members[-1].name.startswith("sample")
