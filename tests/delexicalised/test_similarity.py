from collections import Counter
from math import log

import pytest

from xproj.delexicalised.similarity import klcpos3, rank_sources, tag_trigrams
from xproj.trees.sentences import Sentence, Sentences


def counts(*lines):
    tags = [[None if tag == "_" else tag for tag in line.split()] for line in lines]
    return tag_trigrams([Sentences.of([Sentence(["w"] * len(row), row) for row in tags])])


def plain_klcpos3(target, source):
    def trigrams(lines):
        padded = [["#", *line.split(), "#"] for line in lines]
        return Counter(tuple(row[i : i + 3]) for row in padded for i in range(len(row) - 2))

    target, source = trigrams(target), trigrams(source)
    source.update(trigram for trigram in target if trigram not in source)
    shares = [(n / target.total(), source[t] / source.total()) for t, n in target.items()]
    return sum(p * log(p / q) for p, q in shares)


TARGET = ["DET NOUN ADJ VERB", "NOUN VERB", "VERB", "DET NOUN VERB"]
NEAR = ["DET NOUN ADJ VERB", "DET NOUN VERB", "DET NOUN VERB DET NOUN"]
FAR = ["VERB ADJ NOUN DET", "VERB NOUN"] * 9


@pytest.mark.parametrize("source", [TARGET, NEAR, FAR])
def test_klcpos3_is_the_papers_formula(source):
    assert klcpos3(counts(*TARGET), counts(*source)) == pytest.approx(plain_klcpos3(TARGET, source))


def test_the_closest_source_comes_first_and_weighs_by_the_fourth_power():
    near, far = rank_sources(counts(*TARGET), {"far": counts(*FAR), "near": counts(*NEAR)})
    assert (near.name, far.name) == ("near", "far")
    assert near.weight / far.weight == pytest.approx((far.divergence / near.divergence) ** 4)
    assert near.weight + far.weight == pytest.approx(1)


def test_a_source_identical_to_the_target_takes_all_the_weight():
    same, _ = rank_sources(counts(*TARGET), {"same": counts(*TARGET), "far": counts(*FAR)})
    assert same.weight == pytest.approx(1)


def test_untagged_words_and_empty_sentences_count_for_nothing():
    assert counts("", "DET NOUN _ VERB", "").sum() == 1
