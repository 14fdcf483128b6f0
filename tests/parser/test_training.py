import os
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pytest

from tests.parser.toy import trained, treebank
from xproj.base.errors import InputError
from xproj.evaluation.attachment import score
from xproj.formats.treebanks.conllu import load_conllu
from xproj.parser.settings import ParserSettings
from xproj.parser.training import train_parser
from xproj.trees.corpus import in_memory
from xproj.trees.sentences import UNKNOWN, Sentence, Sentences

TRAIN, TEST = treebank(300), treebank(100, seed=1)


def las(parser, gold=TEST):
    return score(gold, parser.parse(gold)).las


def only(sentences, known):
    labels = sentences.labels.take(pa.array(np.arange(sentences.words), mask=~known))
    return replace(sentences, heads=np.where(known, sentences.heads, UNKNOWN), labels=labels)


def weights(parser):
    return parser.moves.weights.tobytes(), parser.labeller.weights.tobytes()


@pytest.mark.parametrize(
    "settings",
    [
        *({"system": s, "root": r} for s in ("arc-eager", "arc-hybrid") for r in ("first", "last")),
        *({"system": s, "root": r} for s in ("arc-standard", "swap") for r in ("first", "last")),
        *(
            {"update": u, "restart": r}
            for u in ("early", "max-violation")
            for r in ("correct", "off")
        ),
        {"update": "max-violation", "system": "swap"},
        {"beam": 1, "restart": "wrong"},
        {"features": "zhang-nivre", "margin": 0, "word_dropout": 0.1},
        {"constrained": 0.3},
        {"threads": 2},
    ],
    ids=str,
)
def test_the_toy_language_is_learnt(settings):
    assert las(trained(TRAIN, **settings)) == 100


@pytest.mark.parametrize("system", ["arc-eager", "arc-hybrid"])
def test_half_the_arcs_are_enough(system):
    half = np.random.default_rng(1).random(TRAIN.words) < 0.5
    assert las(trained(only(TRAIN, half), system=system)) == 100


@pytest.mark.parametrize("system", ["arc-eager", "arc-hybrid"])
def test_a_partial_parser_attaches_only_the_kind_of_word_it_was_shown(system):
    def determiners(sentences):
        return only(sentences, np.array(sentences.tags) == "DET")

    parser = trained(determiners(TRAIN), system=system, partial=True)
    assert list(parser.parse(TEST)) == list(determiners(TEST))


def test_crossing_arcs():
    train, test = treebank(300, crossing=True), treebank(100, seed=1, crossing=True)
    assert las(trained(train, system="swap"), test) == 100
    assert las(trained(train, non_projective="pseudo"), test) == 100
    assert trained(train).history[0].sentences == 300
    assert trained(train, non_projective="drop").history[0].sentences < 200


def test_a_delexicalised_parser_ignores_forms_and_can_go_on_with_them():
    delexicalised = trained(TRAIN, lexical=False)
    blank = replace(TEST, forms=pa.array(["_"] * TEST.words))
    assert delexicalised.parse(blank).heads.tolist() == delexicalised.parse(TEST).heads.tolist()
    sample = in_memory(treebank(100, seed=2))
    assert las(delexicalised) < 97
    assert las(train_parser(sample, ParserSettings(), start_from=delexicalised)) > 99


def test_a_cluster_carries_what_was_learnt_to_an_unseen_word():
    unseen = {"of": "from", "with": "using"}
    clusters = {"of": "0", "from": "0", "with": "1", "using": "1"}
    test = replace(TEST, forms=pa.array([unseen.get(f, f) for f in TEST.forms.to_pylist()]))
    settings = ParserSettings(epochs=5, word_dropout=0.3)
    assert las(train_parser(in_memory(TRAIN), settings), test) < 98
    assert las(train_parser(in_memory(TRAIN), settings, clusters=clusters), test) > 99.5


@pytest.mark.parametrize("threads", [1, 2])
def test_a_seed_gives_one_model_even_across_a_restart(threads):
    corpus = in_memory(treebank(1500, crossing=True))
    settings, checkpoints = ParserSettings(epochs=3, threads=threads), []
    whole = train_parser(corpus, settings, on_epoch=lambda _, save: checkpoints.append(save()))
    assert weights(train_parser(corpus, settings, dev=TEST)) == weights(whole)
    assert weights(train_parser(corpus, settings, resume=checkpoints[0])) == weights(whole)
    assert weights(train_parser(corpus, replace(settings, seed=2))) != weights(whole)


@pytest.mark.parametrize(
    "settings", [{}, {"update": "max-violation", "system": "swap"}, {"beam": 1}], ids=str
)
def test_the_machines_cores_change_no_model(monkeypatch, settings):
    corpus, models = treebank(1500, crossing=True), set()
    for cores in (range(1), range(2), range(4)):
        monkeypatch.setattr(os, "sched_getaffinity", lambda _, these=cores: these, raising=False)
        models.add(weights(trained(corpus, threads=4, **settings)))
    assert len(models) == 1


def test_training_stops_once_the_dev_score_does():
    parser = train_parser(in_memory(TRAIN), ParserSettings(), dev=TEST, stop_on_dev=True)
    scores = [epoch.dev_las for epoch in parser.history]
    assert len(scores) == scores.index(100) + 5


def test_a_treebank_with_nothing_to_learn_from_is_refused():
    useless = [Sentence(["a", "b"]), Sentence(["a", "b"], None, [2, 1]), Sentence([])]
    with pytest.raises(InputError, match="none of the treebank's 3 sentences"):
        trained(Sentences.of(useless))


@pytest.mark.parametrize("threads", [2, 4, 32])
def test_swedish_is_learnt_well_on_any_number_of_threads(data, threads):
    train, dev = (load_conllu(data / f"udt/sv-universal-{part}.conll") for part in ("train", "dev"))
    scores = score(dev, trained(train, threads=threads, epochs=6).parse(dev))
    assert scores.uas > 83.5
    assert scores.las > 79
