"""The cheapest way to pair two documents' sentences, within a band (Gale and Church 1993)."""

from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Array, Floats, Ints, offsets_of
from xproj.base.kernels import inline, kernel

# How many sentences of each side a bead takes, and its prior. Merges have less than their true
# share, since neighbouring sentences share words that make any merge look good.
_BEADS = {(1, 1): 0.87, (1, 0): 0.025, (0, 1): 0.025, (2, 1): 4e-3, (1, 2): 4e-3, (2, 2): 2e-4}
_BEADS |= {(3, 1): 5e-5, (1, 3): 5e-5, (3, 2): 2e-6, (2, 3): 2e-6}
_SIZES, _PRICES = np.array(list(_BEADS)), -np.log(list(_BEADS.values()))
_SPREAD, _SHORT = 0.17, 12.0  # of a translation's log length; characters added to each length
_UNRELATED_SPREAD = 0.8
_FREE_SHARE = 0.03  # of translations, whose length tells nothing
_NEXT_GAP = 0.7  # the price of a further unmatched sentence, since they come in runs


class Band(NamedTuple):
    """After `i` sentences of the first side, `starts[i]` or more of the second are done."""

    starts: Ints
    width: int

    @classmethod
    def around(cls, path: Array, reach: int) -> "Band":
        """`path` has a place in the second side for each in the first, and for its end."""
        steepest = int(np.diff(path).max(initial=0))
        return cls(
            np.maximum(path.astype(np.int64) - reach - steepest, 0), 2 * (reach + steepest) + 1
        )


class WordOdds(NamedTuple):
    """Log odds that the words give."""

    gains: Floats  # [i, place in the band]: for the words that two sentences share
    first: Floats  # for a sentence's words, if it is paired at all
    second: Floats


def best_beads(
    first: Ints, second: Ints, ratio: float, band: Band, words: WordOdds | None = None
) -> Ints:
    """The corners of the path, as pairs of sentence counts. The sides are given as lengths."""
    none = WordOdds(
        np.zeros((0, 0), np.float32), *(np.zeros(len(s), np.float32) for s in (first, second))
    )
    moves = _search(
        offsets_of(first) * ratio, offsets_of(second) * 1.0, band, words or none, _SIZES, _PRICES
    )
    corners = [(len(first), len(second))]
    while corners[-1] != (0, 0):
        i, j = corners[-1]
        down, across = _SIZES[moves[i, j - band.starts[i]]].tolist()
        corners.append((i - down, j - across))
    return np.array(corners[::-1])


@kernel
def _search(
    first: Floats, second: Floats, band: Band, words: WordOdds, sizes: Ints, prices: Floats
) -> Ints:
    moves = np.zeros((len(first), band.width), np.int8)
    costs = np.full((4, band.width), np.inf)  # the last rows, in turn
    for i in range(len(first)):
        for place in range(band.width):
            j, best = band.starts[i] + place, np.inf
            for move in range(len(sizes) if j < len(second) else 0):
                top, left = i - sizes[move, 0], j - sizes[move, 1]
                if top < 0 or not 0 <= left - band.starts[top] < band.width:
                    continue
                before = left - band.starts[top]
                cost = costs[top % 4, before] + prices[move]
                if top == i or left == j:
                    cost += _NEXT_GAP - prices[move] if moves[top, before] == move else 0
                elif cost < np.inf:
                    cost -= _length_odds(first[i] - first[top], second[j] - second[left])
                    cost -= _word_odds(words, band, top, i, left, j)
                if cost < best:
                    best, moves[i, place] = cost, move
            costs[i % 4, place] = best if i or j else 0
    return moves


@inline
def _length_odds(one: float, other: float) -> float:
    misfit = np.log((one + _SHORT) / (other + _SHORT)) ** 2 / 2
    odds = _UNRELATED_SPREAD / _SPREAD * np.exp(misfit / _UNRELATED_SPREAD**2 - misfit / _SPREAD**2)
    return float(np.log((1 - _FREE_SHARE) * odds + _FREE_SHARE * np.exp(-misfit)))


@inline
def _word_odds(words: WordOdds, band: Band, top: int, bottom: int, left: int, right: int) -> float:
    odds = 0.0
    for j in range(left, right):
        odds += words.second[j]
    for i in range(top, bottom if len(words.gains) else top):
        odds += words.first[i]
        for j in range(max(left, band.starts[i]), min(right, band.starts[i] + band.width)):
            odds += words.gains[i, j - band.starts[i]]
    return odds
