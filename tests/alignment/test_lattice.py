from itertools import product

import numpy as np
import pytest

from xproj.alignment.cells import Side
from xproj.alignment.lattice import Candidates, Transitions, grouped, link_posteriors

MIDDLE = 24


def by_enumeration(emission, null, tags, weights):
    """Posteriors and expected jumps over every alignment. Null (0) keeps the place."""
    words, states = emission.shape
    totals, counts, whole = np.zeros((words, states + 1)), np.zeros(weights.shape), 0
    for path in product(range(states + 1), repeat=words):
        chance, place, jumps = 1, 0, []
        for j, state in enumerate(path):
            if not state:
                chance *= null[j]
                continue
            row = weights[tags[j], MIDDLE + place - np.arange(1, states + 1)]
            jumps.append((tags[j], MIDDLE + place - state))
            chance, place = chance * row[state - 1] / row.sum() * emission[j, state - 1], state
        chance *= weights[tags[-1], MIDDLE + place - states - 1]
        whole += chance
        totals[range(words), path] += chance
        for jump in jumps:
            counts[jump] += chance
    return totals[:, 1:] / whole, counts / whole


@pytest.mark.parametrize(("words", "states"), [(1, 1), (1, 3), (3, 1), (4, 3), (3, 8), (2, 11)])
def test_posteriors_are_those_of_all_alignments_within_the_lattice(words, states):
    random = np.random.default_rng(words + states)
    emission = random.random((words, states)) * (random.random((words, states)) < 0.6)
    null, tags = random.random(words, np.float32) / 4, random.integers(2, size=words, dtype="u1")
    weights = random.random((2, 2 * MIDDLE + 1), np.float32) + 0.1
    jumps = Transitions(weights, weights.cumsum(axis=1) - weights, np.zeros_like(weights))
    own, partners = (each.astype(np.uint32) for each in np.nonzero(emission))
    side, other = (
        Side(np.array([0, length]), np.arange(length, dtype=np.int32), tags)
        for length in (words, states)
    )
    links = Candidates(*grouped(own, words), partners, emission[own, partners].astype(np.float32))
    found = link_posteriors(side, other, links, null, jumps)
    posteriors, counts = by_enumeration(emission, null, tags, weights)
    assert found == pytest.approx(posteriors[own, partners], abs=1e-4)
    unlikely = found[found <= 0.05].sum()  # jumps to these are not counted
    assert np.abs(jumps.counts * weights - counts).sum() == pytest.approx(unlikely, abs=1e-4)
