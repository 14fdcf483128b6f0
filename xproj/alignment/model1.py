"""IBM Model 1 in both directions, by agreement, and the links that it finds likely.

Every sweep takes one source stem at a time. That stem's weights then fit in the fastest cache, as
a row by target stem, and no table of cells is needed.
"""

from typing import NamedTuple

import numpy as np

from xproj.alignment.cells import Side
from xproj.alignment.estimation import float32
from xproj.alignment.lattice import Lattice, grouped
from xproj.base.arrays import Array, Floats, Ints
from xproj.base.kernels import kernel

# A link is kept if its two posteriors multiply to more than _LEAST. Model 1 knows nothing of word
# order, so the bar is lower near the diagonal: by _EASING on it, and not at all from _NEAR of a
# sentence away. To count such links for more as well would harm languages whose orders differ.
_LEAST, _EASING, _NEAR = 1e-3, np.float32(4), np.float32(0.2)
_SLOPE = (_EASING - 1) / _NEAR
_USUAL_CELLS = 2000  # in a longer pair, the bar falls as a link's chance does
_MANY_CELLS = 5_000_000  # and so it does in a smaller corpus, which has time for more links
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
    stems: Ints  # of each target word
    vocabulary: int  # the target's

    @classmethod
    def of(cls, source: Side, target: Side) -> "Rows":
        offsets, words = grouped(source.stems, int(source.stems.max()) + 1)
        bounds, stems = target.offsets.astype(np.uint32), target.stems.astype(np.uint32)
        starts, ends = (_by_word(source, each).take(words) for each in (bounds[:-1], bounds[1:]))
        return cls(offsets, words, starts, ends, stems, int(stems.max()) + 1)


class StemPairs(NamedTuple):
    """The stem pairs that share a sentence pair, in the order of their source stems."""

    offsets: Ints  # by source stem
    target: Ints

    @classmethod
    def of(cls, rows: Rows) -> "StemPairs":
        # Untouched pages cost nothing, so there is room for every cell to be a new pair.
        target = np.empty(int((rows.ends - rows.starts).sum()) + 1, np.int32)
        offsets = _list_pairs(rows, target)
        return cls(offsets, target[: offsets[-1]])

    def source(self) -> Ints:
        return np.repeat(np.arange(len(self.offsets) - 1, dtype=np.int32), np.diff(self.offsets))


class Factors(NamedTuple):
    """A link's two posteriors multiply to its squared weight, times the factors of its words."""

    rows: Floats  # in the order of `Rows`
    columns: Floats

    @classmethod
    def of(
        cls, rows: Rows, pairs: StemPairs, weights: Floats, source: Emitter, target: Emitter
    ) -> "Factors":
        scales = target.scales.take(rows.stems)
        by_row, by_column = _emitted(rows, pairs, weights, source.scales, scales)
        uses, lengths = np.diff(rows.offsets), np.diff(source.side.offsets).astype(np.float32)
        by_row += np.repeat(source.null, uses) * (rows.ends - rows.starts).astype(np.float32)
        by_column += target.null.take(rows.stems) * _by_word(target.side, lengths)
        return cls(np.repeat(source.scales, uses) / by_row, scales / by_column)


class _Bar(NamedTuple):
    least: Floats  # by source word
    places: Floats  # by source word: where it stands in its sentence, from 0 to 1


@kernel
def expected_counts(rows: Rows, pairs: StemPairs, weights: Floats, factors: Factors) -> Floats:
    counts, sums = np.empty_like(weights), np.zeros(rows.vocabulary, np.float32)
    for stem in range(len(rows.offsets) - 1):
        for row in range(rows.offsets[stem], rows.offsets[stem + 1]):
            factor = factors.rows[row]
            for word in range(rows.starts[row], rows.ends[row]):
                sums[rows.stems[word]] += factor * factors.columns[word]
        for pair in range(pairs.offsets[stem], pairs.offsets[stem + 1]):
            other = np.uint32(pairs.target[pair])
            counts[pair], sums[other] = sums[other] * weights[pair] * weights[pair], _ZERO
    return counts


def likely_links(
    rows: Rows, pairs: StemPairs, weights: Floats, factors: Factors, source: Side, target: Side
) -> Lattice:
    """In the order of the source's words."""
    lengths = np.diff(source.offsets)
    cells = lengths * np.diff(target.offsets)
    least = _LEAST * min(cells.sum() / _MANY_CELLS, 1) * np.minimum(_USUAL_CELLS / cells, 1)
    places = np.arange(len(source.stems)) - _by_word(source, source.offsets[:-1] - 0.5)
    # Untouched pages cost nothing, so there is room for every cell.
    found = Lattice._make(
        np.empty(cells.sum() + 1, kind) for kind in (*3 * [np.uint32], np.float32)
    )
    bar = _Bar(_by_word(source, float32(least)), float32(places / _by_word(source, lengths)))
    count = _list_links(rows, pairs, weights, factors, bar, found)
    return _in_order(found, grouped(found.source[:count], len(source.stems))[1])


@kernel
def _list_links(
    rows: Rows, pairs: StemPairs, weights: Floats, factors: Factors, bar: _Bar, found: Lattice
) -> int:
    own, entries = np.zeros(rows.vocabulary, np.float32), np.zeros(rows.vocabulary, np.uint32)
    count = np.uint64(0)
    for stem in range(len(rows.offsets) - 1):
        for pair in range(pairs.offsets[stem], pairs.offsets[stem + 1]):
            own[pairs.target[pair]], entries[pairs.target[pair]] = weights[pair] ** 2, pair
        for row in range(rows.offsets[stem], rows.offsets[stem + 1]):
            factor, least, first = factors.rows[row], bar.least[rows.words[row]], count
            step = _SLOPE / np.float32(rows.ends[row] - rows.starts[row])
            gap = _SLOPE * bar.places[rows.words[row]] - step * np.float32(0.5)
            for word in range(rows.starts[row], rows.ends[row]):
                agreed = own[rows.stems[word]] * factor * factors.columns[word]
                found.target[count], found.agreed[count] = word, agreed
                # A branch would be mispredicted.
                count += np.uint64(agreed * max(_EASING - abs(gap), _ONE) > least)
                gap -= step
            for link in range(first, count):
                found.source[link] = rows.words[row]
                found.entries[link] = entries[rows.stems[found.target[link]]]
    return int(count)


@kernel
def _emitted(
    rows: Rows, pairs: StemPairs, weights: Floats, by_stem: Floats, by_word: Floats
) -> tuple[Floats, Floats]:
    """For each row and each target word, the summed probabilities of all the ways to emit it."""
    by_row, by_column = np.empty(len(rows.words), np.float32), np.zeros_like(by_word)
    own = np.zeros(rows.vocabulary, np.float32)
    for stem, scale in enumerate(by_stem):
        for pair in range(pairs.offsets[stem], pairs.offsets[stem + 1]):
            own[np.uint32(pairs.target[pair])] = weights[pair]
        for row in range(rows.offsets[stem], rows.offsets[stem + 1]):
            total = _ZERO
            for word in range(rows.starts[row], rows.ends[row]):
                weight = own[rows.stems[word]]
                total += weight * by_word[word]
                by_column[word] += weight * scale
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


@kernel
def _in_order(links: Lattice, order: Ints) -> Lattice:
    return Lattice(
        links.source[order], links.target[order], links.entries[order], links.agreed[order]
    )


def _by_word(side: Side, by_sentence: Array) -> Array:
    return np.repeat(by_sentence, np.diff(side.offsets))
