"""Link posteriors for one direction of one sentence pair.

Each word is emitted by a state, which is a word of the other sentence, or by null. The HMM is that
of Vogel, Ney & Tillmann (1996), with Och & Ney's (2003) null states, which remember their place.
Grids have a row for each word and a column for each state, so that inner loops run along memory.
"""

from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Floats, Ints
from xproj.base.kernels import inline, routine, wide
from xproj.perceptron.lanes import LANES, load, store
from xproj.trees.sentences import MAX_WORDS

STAY = MAX_WORDS + 1  # the place of a jump of zero in a row of jump weights
JUMPS = 2 * STAY + 1
_NEGLIGIBLE = np.float32(1e-4)  # states this unlikely are skipped, and most are
_LIKELY = np.float32(0.05)  # only jumps to such a state are counted
_ZERO, _ONE = np.float32(0), np.float32(1)


class Jumps(NamedTuple):
    """A row for each tag of the emitted word, since a verb moves otherwise than an article."""

    weights: Floats  # with a spare last row, for `_add` to read into
    mirrored: Floats  # each row backwards
    running: Floats  # each row's running sums, from 0
    counts: Floats  # expected in this pass


class Grids(NamedTuple):
    """Flat working space for one direction."""

    emission: Floats
    null: Floats  # one a word: its emission by null
    posterior: Floats
    leaving: Floats  # forward probability of each place before a word, null states included
    scales: Floats  # one a word
    backward: Floats  # one a state
    earlier: Floats  # one a state
    reach: Floats  # one a state: the total weight of its jumps that stay inside the sentence
    origins: Ints  # the states before a word that are not negligible
    arrivals: Ints  # and those at it


def new_grids() -> Grids:
    grid, row = (MAX_WORDS + 1) ** 2 + LANES, MAX_WORDS + 1 + LANES
    floats = [np.zeros(size, np.float32) for size in (grid, row, grid, grid, row, row, row, row)]
    return Grids._make([*floats, *np.zeros((2, row), np.uint32)])


@routine
def model1_posteriors(grids: Grids, words: int, states: int) -> None:
    """IBM Model 1, for which every state is as likely as any other."""
    for j in range(words):
        emission, posterior = grids.emission[_row(j, states)], grids.posterior[_row(j, states)]
        null = grids.null[j] * np.float32(states)
        scale = _ONE / (null + _sum(emission))
        for i in range(states):
            posterior[i] = emission[i] * scale


@routine
def hmm_posteriors(grids: Grids, tags: Ints, states: int, jumps: Jumps) -> None:
    """Forward-backward, which also adds the expected jumps to `jumps.counts`."""
    _forward(grids, tags, states, jumps)
    backward, earlier, reach = grids.backward[:states], grids.earlier[:states], grids.reach[:states]
    # The sentence ends with a jump to just past the last state.
    last = grids.leaving[_row(len(tags), states)]
    total = _ZERO
    for i in range(states):
        backward[i] = jumps.weights[tags[-1], STAY + states - i]
        total += backward[i] * last[i]
    for i in range(states):
        backward[i] /= total
    for j in range(len(tags) - 1, -1, -1):
        tag, scale = tags[j], grids.scales[j]
        emission, posterior = grids.emission[_row(j, states)], grids.posterior[_row(j, states)]
        before = grids.leaving[_row(j, states)]
        for i in range(states):
            posterior[i] *= backward[i]
            earlier[i] = _ZERO
        _fill_reach(jumps.running[tag], reach)
        origins = grids.origins[: _worth_following(before, grids.origins)]
        weights, mirrored, counts = jumps.weights[tag], jumps.mirrored[tag], jumps.counts[tag]
        for i in grids.arrivals[: _worth_following(posterior, grids.arrivals)]:
            arriving = emission[i] * backward[i] * scale
            _add(earlier, mirrored, STAY - wide(i), arriving)
            if posterior[i] > _LIKELY and j > 0:
                for origin in origins:
                    jump = np.uint64(STAY + wide(i) - wide(origin))
                    counts[jump] += before[origin] / reach[origin] * weights[jump] * arriving
        null = grids.null[j] * scale
        for i in range(states):
            backward[i] = earlier[i] / reach[i] + null * backward[i]


@inline
def _forward(grids: Grids, tags: Ints, states: int, jumps: Jumps) -> None:
    """Leaves the word states' forward probabilities in `posterior`."""
    start = grids.leaving[_row(0, states)]
    for i in range(states):
        start[i] = _ZERO
    start[0] = _ONE
    for j, tag in enumerate(tags):
        emission, arrived = grids.emission[_row(j, states)], grids.posterior[_row(j, states)]
        before, after = grids.leaving[_row(j, states)], grids.leaving[_row(j + 1, states)]
        for i in range(states):
            arrived[i] = _ZERO
        weights, running = jumps.weights[tag], jumps.running[tag]
        for i in grids.origins[: _worth_following(before, grids.origins)]:
            place = wide(i) if j else -1  # the first word jumps from before the first state
            _add(arrived, weights, STAY - place, before[i] / _reach(running, place, states))
        for i in range(states):
            arrived[i] *= emission[i]
        null = grids.null[j]
        scale = grids.scales[j] = _ONE / (_sum(arrived) + null)
        for i in range(states):
            arrived[i] *= scale
            after[i] = arrived[i] + before[i] * null * scale


@inline
def _worth_following(probabilities: Floats, places: Ints) -> int:
    """List them with no branch, which would be mispredicted; give their number."""
    count = np.uint64(0)
    for i in range(len(probabilities)):
        places[count] = i
        count += np.uint64(probabilities[i] > _NEGLIGIBLE)
    return wide(count)


@inline
def _fill_reach(running: Floats, reach: Floats) -> None:
    for place in range(len(reach)):
        reach[place] = _reach(running, place, len(reach))


@inline
def _reach(running: Floats, place: int, states: int) -> float:
    total: float = running[np.uint64(STAY + states - place)] - running[np.uint64(STAY - place)]
    return total


@inline
def _row(row: int, width: int) -> slice:
    return slice(row * width, (row + 1) * width)


@inline
def _add(total: Floats, values: Floats, start: int, factor: float) -> None:
    """In whole lanes, so it spills over the end of `total` into room that is not yet in use."""
    for i in range(0, len(total), LANES):
        store(total, i, load(total, i) + load(values, start + i) * factor)


@inline
def _sum(values: Floats) -> float:
    total = _ZERO
    for i in range(len(values)):
        total += values[i]
    return total  # type: ignore[return-value]
