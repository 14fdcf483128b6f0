from itertools import product

import numpy as np
import pytest

from xproj.alignment.hmm import JUMPS, STAY, Jumps, hmm_posteriors, new_grids
from xproj.base.kernels import kernel


@kernel
def posteriors(grids, tags, states, jumps):
    hmm_posteriors(grids, tags, states, jumps)


def by_enumeration(emission, null, tags, weights):
    """Sum over every alignment; null (None) keeps the place, which starts at the first state."""
    words, states = emission.shape
    totals, whole = np.zeros((words, states)), 0
    for path in product([None, *range(states)], repeat=words):
        chance, place = 1, 0
        for j, state in enumerate(path):
            if state is None:
                chance *= null[j]
                continue
            row = weights[tags[j], STAY - (place if j else -1) :][:states]
            chance, place = chance * row[state] / row.sum() * emission[j, state], state
        chance *= weights[tags[-1], STAY + states - place]
        whole += chance
        for j, state in enumerate(path):
            if state is not None:
                totals[j, state] += chance
    return totals / whole


@pytest.mark.parametrize(("words", "states"), [(1, 1), (1, 3), (3, 1), (4, 3), (3, 5)])
def test_posteriors_are_those_of_all_alignments(words, states):
    random = np.random.default_rng(words + states)
    emission, null = random.random((words, states)), random.random(words) / 4
    tags, weights = random.integers(2, size=words), random.random((2, JUMPS)) + 0.1
    running = np.pad(weights.cumsum(axis=1), ((0, 0), (1, 0)))
    tables = weights, weights[:, ::-1], running, np.zeros_like(weights)
    grids = new_grids()
    grids.emission[: words * states], grids.null[:words] = emission.ravel(), null
    posteriors(grids, tags, states, Jumps(*(np.ascontiguousarray(t, np.float32) for t in tables)))
    expected = by_enumeration(emission, null, tags, weights)
    assert grids.posterior[: words * states] == pytest.approx(expected.ravel(), abs=2e-3)
