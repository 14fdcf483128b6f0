import sys

import numpy as np
import pytest

from benchmarks.accuracy.gold_links import gold_sets
from xproj.alignment.aligner import align, aligner_of
from xproj.alignment.shards import balanced_shards
from xproj.alignment.stems import Stems
from xproj.base.errors import InputError
from xproj.evaluation.links import aer
from xproj.projection.symmetrise import symmetrise
from xproj.trees.sentences import MAX_WORDS, Sentence, Sentences


def batch(sentences):
    return Sentences.of([Sentence(words) for words in sentences])


def cipher(pairs=300):
    """A target that drops the first word and exchanges the last two; with the right links."""
    random = np.random.default_rng(0)
    source, target, links = [], [], []
    for _ in range(pairs):
        words = random.choice(30, random.integers(5, 9), replace=False)
        order = [*range(len(words) - 2), len(words) - 1, len(words) - 2]
        source.append(["NULL", *(f"{word}" for word in words)])
        target.append([chr(0x430 + words[place]) for place in order])
        links.append({(place + 1, j) for j, place in enumerate(order)})
    return source, target, links


@pytest.mark.parametrize("setting", ["pruned", "joint", "quality", "fast"])
def test_both_directions_name_the_source_first_and_repeat_exactly(setting):
    source, target, right = cipher()
    directions = align(batch(source), batch(target), aligner_of(setting))
    for links in directions:
        found = sum(len(set(row) & gold) for row, gold in zip(links, right, strict=True))
        assert found > 0.95 * sum(map(len, right))
    again = align(batch(source), batch(target), aligner_of(setting))
    assert list(map(list, directions)) == list(map(list, again))


@pytest.mark.parametrize("setting", ["pruned", "joint", "quality", "fast"])
def test_empty_and_over_long_pairs_get_no_links_and_shift_no_others(setting):
    source, target, _ = cipher(40)
    clean = list(align(batch(source), batch(target), aligner_of(setting))[0])
    odd = [[], ["a"] * (MAX_WORDS + 1)], [["b"], ["b"]]
    assert list(align(batch(odd[0] + source), batch(odd[1] + target), aligner_of(setting))[0]) == [
        [],
        [],
        *clean,
    ]
    assert list(align(batch(odd[0]), batch(odd[1]), aligner_of(setting))[1]) == [[], []]


@pytest.mark.parametrize("setting", ["pruned", "joint"])
def test_the_longest_pair_is_aligned(setting):
    words = batch([[f"{number}" for number in range(MAX_WORDS)]])
    (links,) = align(words, words, aligner_of(setting))[0]
    assert sum(i == j for i, j in links) > 0.9 * MAX_WORDS


def test_spelling_links_words_seen_once():
    source, target, _ = cipher()
    source.append(["NULL", "1", "Zürich", "theatre", "2"])
    target.append([chr(0x431), "théâtre", "Zurich", chr(0x432)])
    assert {(2, 2), (3, 1)} <= set(list(align(batch(source), batch(target))[0])[-1])


def test_tags_link_words_seen_once():
    def side(prefix, order):
        rows = [
            ([f"{prefix}{tag[0]}{n % 7 * len(tag) % 5}" for tag in order], order) for n in range(70)
        ]
        return [Sentence(*row) for row in rows]

    source = [*side("a", ["NOUN", "VERB"]), *side("a", ["NOUN"]), *side("a", ["VERB"])]
    target = [*side("б", ["NOUN", "VERB"]), *side("б", ["NOUN"]), *side("б", ["VERB"])]
    source += [*side("a", ["NOUN", "VERB"])[:40], Sentence(["x", "y"], ["NOUN", "VERB"])]
    target += [*side("б", ["VERB", "NOUN"])[:40], Sentence(["ж", "ш"], ["VERB", "NOUN"])]
    assert set(list(align(Sentences.of(source), Sentences.of(target))[0])[-1]) == {(0, 1), (1, 0)}


def test_a_few_hundred_real_pairs_are_enough_to_align_most_words(data):
    gold = gold_sets(data)["en-fr"]
    links = symmetrise(*align(batch(gold.first), batch(gold.second)), "intersection")
    assert aer(gold.sure, gold.possible, links).aer < 25


def test_pruning_keeps_most_of_the_adaptive_aligner_s_links(data):
    gold = gold_sets(data)["en-fr"]
    pruned, whole = (
        {(pair, *link) for pair, row in enumerate(symmetrise(*links, "union")) for link in row}
        for links in (
            align(batch(gold.first), batch(gold.second), aligner_of(setting))
            for setting in ("pruned", "adaptive")
        )
    )
    assert len(pruned & whole) > 0.85 * len(pruned | whole)


@pytest.mark.parametrize("pair", [(["a"], ["б"]), (["a", "a"], ["."]), (list("abc"), ["?"] * 300)])
def test_the_pruned_aligner_s_links_lie_in_a_corpus_of_one_pair(pair):
    source, target = (batch([side]) for side in pair)
    for links in align(source, target, aligner_of("pruned")):
        assert len(links) == 1
        assert links.in_range(source.lengths, target.lengths).all()
        assert ((links.probabilities > 0) & (links.probabilities <= 1)).all()


def test_shards_are_alike_in_work_and_not_in_ids():
    assert balanced_shards([10, 0, 0, 0, 10, 10, 10], most=25) == [0, 0, 0, 0, 0, 1, 1]
    assert balanced_shards([10, 10], most=25) == [0, 0]
    assert balanced_shards([]) == []


def test_adaptive_stems_are_as_long_as_their_counts_allow():
    words = ["station"] * 15 + ["stars"] * 15 + ["statue", "starry", "stay", "사람이", "사람을"]
    stems = Stems.adaptive(Sentences.of([Sentence(words)]))
    assert [stems.texts[n] for n in stems.of_words[[0, 15, 30, 31, 32]]] == [
        "statio",
        "stars",
        "stat",
        "star",
        "sta",
    ]
    assert stems.of_words[-1] == stems.of_words[-2]


def test_without_its_extra_a_borrowed_aligner_names_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "thot", None)
    with pytest.raises(InputError, match=r"xproj\[thot\]"):
        aligner_of("quality")
