"""IBM Model 1 in both directions, by agreement, with a fixed preference for the diagonal.

Every sweep takes one source stem at a time. That stem's weights then fit in the fastest cache, as
a row by target stem, and no table of cells is needed.
"""

from typing import NamedTuple

import numpy as np

from xproj.alignment.cells import Side
from xproj.alignment.lattice import Lattice, grouped
from xproj.base.arrays import Floats, Ints
from xproj.base.kernels import inline, kernel

# A link's odds fall from 1 on the diagonal to _FAR, at _NEAR of a sentence's length from it.
_FAR, _NEAR = 0.25, 0.4
_ZERO, _ONE = np.float32(0), np.float32(1)


class Emitter(NamedTuple):
    """One direction's parameters, by stem."""

    side: Side
    scales: Floats  # what turns a pair's weight into a probability given this stem
    null: Floats  # its probability of coming from no word


class Rows(NamedTuple):
    """The source's words in the order of their stems, each with the target words that it faces."""

    offsets: Ints  # by stem
    words: Ints
    starts: Ints
    ends: Ints
    places: Floats  # in the word's sentence, from 0 to 1
    stems: Ints  # of each target word
    their_places: Floats
    vocabulary: int  # the target's
    far: np.float32

    @classmethod
    def of(cls, source: Side, target: Side) -> "Rows":
        offsets, words = grouped(source.stems, int(source.stems.max()) + 1)
        pairs = np.repeat(np.arange(len(source.offsets) - 1), np.diff(source.offsets))[words]
        bounds, stems = target.offsets.astype(np.uint32), target.stems.astype(np.uint32)
        facing = bounds[pairs], bounds[pairs + 1], _places(source)[words], stems, _places(target)
        return cls(offsets, words, *facing, int(stems.max()) + 1, np.float32(_FAR))


class Pairs(NamedTuple):
    """The stem pairs that share a sentence pair, in the order of their source stems."""

    offsets: Ints  # by source stem
    target: Ints

    @classmethod
    def of(cls, rows: Rows) -> "Pairs":
        # Untouched pages cost nothing, so there is room for every cell to be a new pair.
        target = np.empty(int((rows.ends - rows.starts).sum()) + 1, np.int32)
        offsets = _list_pairs(rows, target)
        return cls(offsets, target[: offsets[-1]])

    def source(self) -> Ints:
        return np.repeat(np.arange(len(self.offsets) - 1, dtype=np.int32), np.diff(self.offsets))


class Factors(NamedTuple):
    """A link's two posteriors multiply to its squared odds, times the factors of its words."""

    rows: Floats  # in the order of `Rows`
    columns: Floats

    @classmethod
    def of(
        cls, rows: Rows, pairs: Pairs, weights: Floats, source: Emitter, target: Emitter
    ) -> "Factors":
        scales = target.scales.take(rows.stems)
        by_row, by_column = _emitted(rows, pairs, weights, source.scales, scales)
        mean_odds = np.float32(_FAR + (1 - _FAR) * _NEAR)
        uses, faced = np.diff(rows.offsets), (rows.ends - rows.starts).astype(np.float32)
        by_row += np.repeat(source.null * mean_odds, uses) * faced
        faced = np.repeat(np.diff(source.side.offsets), np.diff(target.side.offsets))
        by_column += (target.null * mean_odds).take(rows.stems) * faced.astype(np.float32)
        return cls(np.repeat(source.scales, uses) / by_row, scales / by_column)


@kernel
def expected_counts(rows: Rows, pairs: Pairs, weights: Floats, factors: Factors) -> Floats:
    counts, sums = np.empty_like(weights), np.zeros(rows.vocabulary, np.float32)
    for stem in range(len(rows.offsets) - 1):
        for row in range(rows.offsets[stem], rows.offsets[stem + 1]):
            factor, place = factors.rows[row], rows.places[row]
            for word in range(rows.starts[row], rows.ends[row]):
                odds = _odds(rows, place, word)
                sums[rows.stems[word]] += odds * odds * factor * factors.columns[word]
        for pair in range(pairs.offsets[stem], pairs.offsets[stem + 1]):
            other = np.uint32(pairs.target[pair])
            counts[pair], sums[other] = sums[other] * weights[pair] * weights[pair], _ZERO
    return counts


@kernel
def list_links(
    rows: Rows, pairs: Pairs, weights: Floats, factors: Factors, least: Floats, found: Lattice
) -> int:
    """Write the links above their row's `least` to `found`, and give their number."""
    own, entries = np.zeros(rows.vocabulary, np.float32), np.zeros(rows.vocabulary, np.uint32)
    count = np.uint64(0)
    for stem in range(len(rows.offsets) - 1):
        for pair in range(pairs.offsets[stem], pairs.offsets[stem + 1]):
            own[pairs.target[pair]], entries[pairs.target[pair]] = weights[pair], pair
        for row in range(rows.offsets[stem], rows.offsets[stem + 1]):
            factor, place, first, enough = factors.rows[row], rows.places[row], count, least[row]
            for word in range(rows.starts[row], rows.ends[row]):
                odds = own[rows.stems[word]] * _odds(rows, place, word)
                agreed = odds * odds * factor * factors.columns[word]
                found.target[count], found.agreed[count] = word, agreed
                count += np.uint64(agreed > enough)  # a branch would be mispredicted
            for link in range(first, count):
                found.source[link] = rows.words[row]
                found.entries[link] = entries[rows.stems[found.target[link]]]
    return int(count)


@kernel
def _emitted(
    rows: Rows, pairs: Pairs, weights: Floats, by_stem: Floats, by_word: Floats
) -> tuple[Floats, Floats]:
    """For each row and each target word, the sum of its links' probabilities given the other end."""
    by_row, by_column = np.empty(len(rows.words), np.float32), np.zeros_like(by_word)
    own = np.zeros(rows.vocabulary, np.float32)
    for stem, scale in enumerate(by_stem):
        for pair in range(pairs.offsets[stem], pairs.offsets[stem + 1]):
            own[np.uint32(pairs.target[pair])] = weights[pair]
        for row in range(rows.offsets[stem], rows.offsets[stem + 1]):
            total, place = _ZERO, rows.places[row]
            for word in range(rows.starts[row], rows.ends[row]):
                odds = own[rows.stems[word]] * _odds(rows, place, word)
                total += odds * by_word[word]
                by_column[word] += odds * scale
            by_row[row] = total
    return by_row, by_column


@kernel
def _list_pairs(rows: Rows, target: Ints) -> Ints:
    offsets, latest = np.zeros(len(rows.offsets), np.uint32), np.full(rows.vocabulary, -1, np.int32)
    count = np.uint64(0)
    for stem in range(len(rows.offsets) - 1):
        for row in range(rows.offsets[stem], rows.offsets[stem + 1]):
            for word in range(rows.starts[row], rows.ends[row]):
                target[count] = other = rows.stems[word]
                count += np.uint64(latest[other] != stem)
                latest[other] = stem
        offsets[stem + 1] = count
    return offsets


@inline
def _odds(rows: Rows, place: np.float32, word: int) -> np.float32:
    odds: np.float32 = max(_ONE - abs(place - rows.their_places[word]), rows.far)
    return odds


def _places(side: Side) -> Floats:
    """Scaled so that the odds fall by their difference."""
    lengths = np.diff(side.offsets)
    places = np.arange(len(side.stems)) - np.repeat(side.offsets[:-1] - 0.5, lengths)
    return np.asarray(places * np.repeat((1 - _FAR) / _NEAR / lengths, lengths), np.float32)
