import random
from dataclasses import replace

import numpy as np
import pytest

from tests.brute_force import is_projective, is_tree, parts, projective_trees, trees
from tests.parser.toy import trained, treebank
from xproj.base.errors import InputError
from xproj.formats.model_file import read_parts, write_parts
from xproj.parser.parser import Parser
from xproj.parser.settings import ParserSettings
from xproj.trees.sentences import Sentence, Sentences

SYSTEMS = ["arc-eager", "arc-hybrid", "arc-standard", "swap"]


@pytest.fixture(scope="module")
def parser():
    return trained(treebank(200))


def jumble(length, choose, heads=None):
    tags = choose.choices(["NOUN", "VERB", "DET", "ADP", "?", None], k=length)
    return Sentence(["word"] * length, tags, heads and [None if h == -1 else h for h in heads])


@pytest.mark.parametrize("root", ["first", "last"])
@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize("beam", [1, 8])
def test_any_input_gets_a_tree_with_one_root(system, root, beam):
    choose = random.Random(1)
    text = Sentences.of([jumble(length, choose) for length in list(range(1, 25)) * 3])
    for sentence in trained(treebank(30), system=system, root=root).parse(text, beam=beam):
        assert is_tree(sentence.heads)
        assert sentence.heads.count(0) == 1
        assert [label == "root" for label in sentence.labels] == [h == 0 for h in sentence.heads]
        assert system == "swap" or is_projective(sentence.heads)


def test_empty_and_very_long_sentences_are_parsed(parser):
    choose = random.Random(1)
    empty, long = parser.parse(Sentences.of([jumble(0, choose), jumble(5000, choose)]))
    assert empty.heads == []
    assert long.heads.count(0) == 1
    assert None not in long.heads
    assert len(parser.parse(Sentences.of([]))) == 0


@pytest.mark.parametrize("system", SYSTEMS)
def test_constrained_parsing_keeps_every_given_arc_even_a_crossing_one(system):
    choose = random.Random(1)
    given = sorted({p for tree in trees(5) if tree.count(0) == 1 for p in parts(tree)})
    text = Sentences.of([jumble(5, choose, heads) for heads in given])
    parsed = trained(treebank(30), system=system).parse(text, constrained=True)
    completable = {p for tree in projective_trees(5) for p in parts(tree)}
    for wanted, sentence in zip(given, parsed, strict=True):
        assert all(w in (-1, head) for w, head in zip(wanted, sentence.heads, strict=True))
        assert is_tree(sentence.heads)
        assert sentence.heads.count(0) == 1
        if wanted in completable and system in ("arc-eager", "arc-hybrid"):
            assert is_projective(sentence.heads)


def test_given_labels_stay_only_under_constraints(parser):
    text = Sentences.of([Sentence(["fox", "sees"], ["NOUN", "VERB"], [2, None], ["mine", None])])
    assert parser.parse(text, constrained=True).labels.to_pylist() == ["mine", "root"]
    assert parser.parse(text).labels.to_pylist() == ["nsubj", "root"]


def test_given_arcs_with_a_cycle_are_refused(parser):
    with pytest.raises(InputError, match="sentence 1 make a cycle"):
        parser.parse(Sentences.of([jumble(2, random.Random(1), [2, 1])]), constrained=True)


def test_label_fills_the_labels_of_known_heads(parser):
    gold = treebank(20, seed=5)
    unlabelled = replace(gold.without_trees(), heads=gold.heads)
    assert parser.label(unlabelled).labels == gold.labels


def test_k_best_is_ranked_and_starts_with_the_parse(parser):
    text = treebank(20, seed=5)
    heads, scores = parser.k_best(text, 4)
    assert heads[0].tolist() == parser.parse(text).heads.tolist()
    assert (np.diff(scores, axis=0) <= 0).all()
    assert (heads[0] != heads[3]).any()


def test_threads_and_storage_change_no_parse(parser, tmp_path):
    text = Sentences.of([jumble(n, random.Random(n)) for n in range(40)])
    write_parts(tmp_path / "model", {"parser": parser.to_stored()})
    loaded = Parser.from_stored(read_parts(tmp_path / "model")["parser"])
    assert list(loaded.parse(text, threads=3)) == list(parser.parse(text))


@pytest.mark.parametrize(
    "settings",
    [{"beam": 0}, {"system": "eager"}, {"system": "swap", "partial": True}, {"seed": -1}],
)
def test_impossible_settings_are_refused(settings):
    with pytest.raises(InputError, match=list(settings)[-1]):
        ParserSettings(**settings)


def test_revision_follows_given_arcs_as_far_as_it_is_pulled(parser):
    trees = treebank(20)
    own = parser.parse(trees)
    chain = np.arange(trees.words) - np.repeat(trees.offsets[:-1], trees.lengths)
    given = replace(trees, heads=chain.astype(np.int32))
    assert not np.array_equal(own.heads, given.heads)
    assert list(parser.revise(given, 1e-3)) == list(own)
    assert np.array_equal(parser.revise(given, 1e5).heads, given.heads)
    assert list(parser.revise(trees.without_trees(), 1e5)) == list(own)


def test_a_compact_parser_is_smaller_and_parses_alike(parser, tmp_path):
    compact, text = trained(treebank(200), compact=True), treebank(50).without_trees()
    for name, each in (("plain", parser), ("compact", compact)):
        write_parts(tmp_path / name, {"parser": each.to_stored()})
    assert (tmp_path / "compact").stat().st_size < 0.9 * (tmp_path / "plain").stat().st_size
    assert (compact.parse(text).heads == parser.parse(text).heads).mean() > 0.97


def test_training_stops_once_it_has_seen_the_words_asked_for():
    trees = treebank(20)
    for words, epochs in ((1, 1), (trees.words + 1, 2), (10**9, 10)):
        assert len(trained(trees, words=words, epochs=None).history) == epochs
