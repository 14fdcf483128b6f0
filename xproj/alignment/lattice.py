"""The links that are still worth a look, and an HMM's posteriors over those alone.

The model is that of `hmm`. Here a word has two or three candidate links, not one for every word of
the other sentence, and a word with none costs nothing. Place 0 lies before the other sentence.
"""

from typing import NamedTuple

import numpy as np

from xproj.alignment.cells import Side
from xproj.base.arrays import Floats, Ints
from xproj.base.kernels import inline, kernel, wide
from xproj.perceptron.lanes import LANES, filled, load, store, total

_ZERO, _ONE = np.float32(0), np.float32(1)
_FLOOR = np.float32(1e-15)  # keeps clear of subnormal numbers, which are slow
_LIKELY = np.float32(0.05)  # only jumps to such a link are counted


class Lattice(NamedTuple):
    """Candidate links. Words are places in the per-word columns."""

    source: Ints
    target: Ints
    entries: Ints  # the stem pair
    agreed: Floats  # the product of the two directions' posteriors


class Candidates(NamedTuple):
    """Links, grouped by the word that they emit."""

    offsets: Ints  # by word: where its links start in `links`
    links: Ints
    partners: Ints  # by link: its word on the other side, as a place in the per-word columns
    emissions: Floats  # by link


class Transitions(NamedTuple):
    """A row for each tag. The jump from place `p` to `q` is in column `middle + p - q`.

    The middle must be LANES + 2 columns further from either end than a sentence is long.
    """

    weights: Floats
    running: Floats  # each row's sums before each column
    counts: Floats  # expected in this pass, once multiplied by `weights`


class _Trellis(NamedTuple):
    here: Floats  # by place: the forward probability, and later the backward one
    earlier: Floats
    leaving: Floats  # a row for each word: the forward probabilities before it, over their reach
    scales: Floats


@kernel
def grouped(words: Ints, count: int) -> tuple[Ints, Ints]:
    """The `offsets` and `links` of candidates, given each link's word. A counting sort."""
    offsets, links = np.zeros(count + 2, np.uint32), np.empty(len(words), np.uint32)
    for word in words:
        offsets[word + 2] += 1
    for word in range(count):
        offsets[word + 2] += offsets[word + 1]
    for link, word in enumerate(words):
        links[offsets[word + 1]] = link
        offsets[word + 1] += 1
    return offsets[:-1], links


@kernel
def link_posteriors(
    side: Side, other: Side, candidates: Candidates, null: Floats, jumps: Transitions
) -> Floats:
    """Forward-backward, which also fills `jumps.counts`. `null` is by stem."""
    room = jumps.weights.shape[1] // 2
    rows = np.zeros((3, room), np.float32)
    trellis = _Trellis(rows[0], rows[1], np.zeros(room * room, np.float32), rows[2])
    posteriors = np.zeros(len(candidates.links), np.float32)
    for pair in range(len(side.offsets) - 1):
        words = side.offsets[pair], side.offsets[pair + 1]
        states = other.offsets[pair], other.offsets[pair + 1]
        _forward(side, words, states, candidates, null, jumps, trellis, posteriors)
        _backward(side, words, states, candidates, null, jumps, trellis, posteriors)
    return posteriors


@inline
def _forward(
    side: Side,
    words: tuple[int, int],
    states: tuple[int, int],
    candidates: Candidates,
    null: Floats,
    jumps: Transitions,
    trellis: _Trellis,
    posteriors: Floats,
) -> None:
    """Leaves the links' forward probabilities in `posteriors`."""
    here, leaving, length = trellis.here, trellis.leaving, states[1] - states[0]
    for place in range(0, length + 1, LANES):
        store(here, place, filled(_ZERO))
    here[0] = _ONE
    for word in range(words[0], words[1]):
        links = candidates.links[candidates.offsets[word] : candidates.offsets[word + 1]]
        if not len(links):
            continue
        middle, row = _middle(jumps, side.tags[word]), (word - words[0]) * len(here)
        for place in range(0, length + 1, LANES):
            store(leaving, row + place, load(here, place) / _reach(jumps, middle + place, length))
        whole = by_null = null[side.stems[word]]
        for link in links:
            column, arrived = middle - _place(candidates, link, states), filled(_ZERO)
            for place in range(0, length + 1, LANES):
                arrived = arrived + load(leaving, row + place) * load(jumps.weights, column + place)
            posteriors[link] = total(arrived) * candidates.emissions[link]
            whole += posteriors[link]
        scale = trellis.scales[word - words[0]] = _ONE / whole
        for place in range(0, length + 1, LANES):
            store(here, place, load(here, place) * (by_null * scale) + _FLOOR)
        for link in links:
            posteriors[link] *= scale
            here[np.uint64(_place(candidates, link, states))] += posteriors[link]


@inline
def _backward(
    side: Side,
    words: tuple[int, int],
    states: tuple[int, int],
    candidates: Candidates,
    null: Floats,
    jumps: Transitions,
    trellis: _Trellis,
    posteriors: Floats,
) -> None:
    here, earlier, length = trellis.here, trellis.earlier, states[1] - states[0]
    # The sentence ends with a jump to just past the last state.
    column, ending = _middle(jumps, side.tags[words[1] - 1]) - length - 1, filled(_ZERO)
    for place in range(0, length + 1, LANES):
        ending = ending + load(here, place) * load(jumps.weights, column + place)
    for place in range(0, length + 1, LANES):
        store(here, place, load(jumps.weights, column + place) / total(ending))
        store(earlier, place, filled(_ZERO))
    for word in range(words[1] - 1, words[0] - 1, -1):
        links = candidates.links[candidates.offsets[word] : candidates.offsets[word + 1]]
        if not len(links):
            continue
        middle, row = _middle(jumps, side.tags[word]), (word - words[0]) * len(here)
        scale = trellis.scales[word - words[0]]
        for link in links:
            state = _place(candidates, link, states)
            column, backward = middle - state, here[np.uint64(state)]
            arriving = candidates.emissions[link] * scale * backward
            posteriors[link] *= backward
            for place in range(0, length + 1, LANES):
                weights = load(jumps.weights, column + place)
                store(earlier, place, load(earlier, place) + weights * arriving)
            if posteriors[link] > _LIKELY:
                for place in range(0, length + 1, LANES):
                    taken = load(trellis.leaving, row + place) * arriving
                    store(jumps.counts, column + place, load(jumps.counts, column + place) + taken)
        by_null = null[side.stems[word]] * scale
        for place in range(0, length + 1, LANES):
            by_links = load(earlier, place) / _reach(jumps, middle + place, length)
            store(here, place, by_links + load(here, place) * by_null)
            store(earlier, place, filled(_ZERO))


@inline
def _middle(jumps: Transitions, tag: int) -> int:
    columns = jumps.weights.shape[1]
    return int(wide(tag) * columns + columns // 2)


@inline
def _place(candidates: Candidates, link: int, states: tuple[int, int]) -> int:
    return wide(candidates.partners[link]) - states[0] + 1


@inline
def _reach(jumps: Transitions, column: int, length: int) -> Floats:
    """For LANES places: the total weight of their jumps that stay inside the sentence."""
    reach: Floats = load(jumps.running, column) - load(jumps.running, column - length)
    return reach
