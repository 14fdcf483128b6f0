import numpy as np
import pytest

from benchmarks.accuracy.gold_links import gold_sets
from xproj.evaluation.links import aer
from xproj.trees.links import Links


def test_och_and_ney_s_formula():
    sure, possible = Links.of([[(0, 0), (1, 1)], [(0, 0)]]), Links.of([[(2, 2)], []])
    system = Links.of([[(0, 0), (0, 0), (2, 2), (3, 3)], [(1, 1)]])
    assert aer(sure, possible, system) == pytest.approx((100 * (1 - 3 / 7), 50, 100 / 3))


def test_all_five_gold_sets_are_read(data):
    sets = gold_sets(data)
    pairs = {"de-en": 508, "en-es": 245, "en-fr": 447, "en-it": 243, "en-sv": 192}
    assert {name: len(gold.first) for name, gold in sets.items()} == pairs
    assert [len(links.source) for links in sets["en-fr"][2:]] == [4038, 17438]
    for first, second, sure, possible in sets.values():
        lengths = (np.array([len(words) for words in side]) for side in (first, second))
        assert possible.in_range(*lengths).all()
        assert aer(sure, possible, possible).aer == 0
