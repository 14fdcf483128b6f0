"""The `pruned` aligner: the model of `adaptive`, in a fraction of the time.

Model 1 looks at every pair of words, and leaves a lattice of the links that have a chance. The
HMMs see only those, and each of their passes prunes the lattice further.
"""

from typing import NamedTuple

import numpy as np

from xproj.alignment import estimation
from xproj.alignment.cells import Side
from xproj.alignment.estimation import emissions, float32, summed
from xproj.alignment.joint import LEAST_CONFIDENCE, side_of, tag_count
from xproj.alignment.lattice import Candidates, Lattice, Transitions, grouped, link_posteriors
from xproj.alignment.model1 import Emitter, Factors, Rows, StemPairs, expected_counts, likely_links
from xproj.alignment.stems import Stems
from xproj.base.arrays import Floats, Ints
from xproj.base.kernels import kernel
from xproj.perceptron.lanes import LANES
from xproj.trees.links import Links
from xproj.trees.sentences import Sentences

_HMM_PASSES = 4
_LEAST_KEPT = 1e-3  # for a link to stay in the lattice


class _Counts(NamedTuple):
    pairs: Floats
    tags: Floats
    source: Floats  # by stem
    target: Floats


def align_pruned(source: Sentences, target: Sentences) -> tuple[Links, Links]:
    """Forward links, at most one for each target word, and reverse, one for each source word."""
    stems = Stems.adaptive(source), Stems.adaptive(target)
    rows, columns = side_of(source, stems[0]), side_of(target, stems[1])
    lattice, prior = _first_lattice(rows, columns, stems)
    row_jumps, column_jumps = _no_jumps(rows, columns), _no_jumps(columns, rows)
    shapes = len(prior), (tag_count(rows), tag_count(columns)), *(len(s.texts) for s in stems)
    for _ in range(_HMM_PASSES):
        counts = _Counts._make(np.zeros(shape, np.float32) for shape in shapes)
        _count(lattice, rows, columns, counts)
        by_row = Emitter(rows, *emissions(stems[0], counts.source))
        by_column = Emitter(columns, *emissions(stems[1], counts.target))
        weights = counts.pairs + prior, estimation.affinities(counts.tags)
        ours, theirs = _link_emissions(lattice, by_row, by_column, *weights)
        one, row_jumps = _hmm_pass(by_row, columns, lattice.source, lattice.target, ours, row_jumps)
        other, column_jumps = _hmm_pass(
            by_column, rows, lattice.target, lattice.source, theirs, column_jumps
        )
        lattice = _above(lattice._replace(agreed=one * other), _LEAST_KEPT)
    lattice = _above(lattice, LEAST_CONFIDENCE)
    forward = _best_links(columns, lattice.target, rows, lattice.source, lattice.agreed)
    reverse = _best_links(rows, lattice.source, columns, lattice.target, lattice.agreed)
    return forward, reverse.flipped()


def _first_lattice(rows: Side, columns: Side, stems: tuple[Stems, Stems]) -> tuple[Lattice, Floats]:
    """With the prior counts of its stem pairs."""
    by_stem = Rows.of(rows, columns)
    pairs = StemPairs.of(by_stem)
    ends = pairs.source(), pairs.target
    prior = estimation.prior_counts(ends, *stems, rare_only=True)
    source = Emitter(rows, *estimation.first_emissions(stems[0]))
    target = Emitter(columns, *estimation.first_emissions(stems[1]))
    weights = prior + estimation.FIRST_WEIGHT
    factors = Factors.of(by_stem, pairs, weights, source, target)
    counts = expected_counts(by_stem, pairs, weights, factors)
    source, target = (
        Emitter(side, *emissions(own, summed(end, counts, len(own.texts))))
        for side, own, end in zip((rows, columns), stems, ends, strict=True)
    )
    weights = counts + prior
    factors = Factors.of(by_stem, pairs, weights, source, target)
    lattice = likely_links(by_stem, pairs, weights, factors, rows, columns)
    return lattice, _renumber(lattice.entries, prior)


@kernel
def _renumber(entries: Ints, prior: Floats) -> Floats:
    """Number only the stem pairs that are left, so that their tables stay in the cache."""
    numbers, left, count = np.zeros(len(prior), np.uint32), np.empty_like(prior), np.uint32(0)
    for entry in entries:
        numbers[entry] = 1
    for entry, is_used in enumerate(numbers):
        numbers[entry], left[count] = count, prior[entry]
        count += is_used
    for link, entry in enumerate(entries):
        entries[link] = numbers[entry]
    return left[:count]


@kernel
def _count(lattice: Lattice, rows: Side, columns: Side, counts: _Counts) -> None:
    for link, agreed in enumerate(lattice.agreed):
        row, column = lattice.source[link], lattice.target[link]
        counts.pairs[lattice.entries[link]] += agreed
        counts.tags[rows.tags[row], columns.tags[column]] += agreed
        counts.source[rows.stems[row]] += agreed
        counts.target[columns.stems[column]] += agreed


@kernel
def _link_emissions(
    lattice: Lattice, source: Emitter, target: Emitter, pairs: Floats, tags: Floats
) -> tuple[Floats, Floats]:
    """For each link, the probability of its source word given the other; and the reverse."""
    ours, theirs = np.empty_like(lattice.agreed), np.empty_like(lattice.agreed)
    for link, entry in enumerate(lattice.entries):
        row, column = lattice.source[link], lattice.target[link]
        weight = pairs[entry] * tags[source.side.tags[row], target.side.tags[column]]
        ours[link] = weight * target.scales[target.side.stems[column]]
        theirs[link] = weight * source.scales[source.side.stems[row]]
    return ours, theirs


def _no_jumps(side: Side, other: Side) -> Floats:
    longest = max(int(np.diff(each.offsets).max()) for each in (side, other))
    return np.zeros((tag_count(side), 2 * (longest + LANES + 2) + 1), np.float32)


def _hmm_pass(
    own: Emitter, other: Side, words: Ints, partners: Ints, emitted: Floats, jumps: Floats
) -> tuple[Floats, Floats]:
    """Each link's posterior, and the next counts of jumps, in the direction that emits `words`."""
    mirrored = float32(estimation.jump_weights(jumps, estimation.ANY_JUMP_IF_ADAPTIVE)[:, ::-1])
    moves = Transitions(mirrored, mirrored.cumsum(axis=1) - mirrored, np.zeros_like(mirrored))
    candidates = Candidates(*grouped(words, len(own.side.stems)), partners, emitted)
    posteriors = link_posteriors(own.side, other, candidates, own.null, moves)
    return posteriors, (moves.counts * mirrored)[:, ::-1]


@kernel
def _above(lattice: Lattice, least: float) -> Lattice:
    """In place."""
    (source, target, entries, agreed), count = lattice, np.uint64(0)
    for link in range(len(agreed)):
        source[count], target[count] = source[link], target[link]
        entries[count], agreed[count] = entries[link], agreed[link]
        count += np.uint64(agreed[link] > least)
    return Lattice(source[:count], target[:count], entries[:count], agreed[:count])


def _best_links(side: Side, words: Ints, other: Side, partners: Ints, agreed: Floats) -> Links:
    """From each linked word's likeliest partner to that word."""
    best = _best_of_each(words, agreed, len(side.stems))
    linked = np.flatnonzero(best >= 0)
    offsets, best = np.searchsorted(linked, side.offsets), best[linked]
    ends = (
        (places - np.repeat(starts[:-1], np.diff(offsets))).astype(np.int32)
        for places, starts in ((partners[best], other.offsets), (linked, side.offsets))
    )
    return Links(offsets, next(ends), next(ends), agreed[best].clip(max=1))


@kernel
def _best_of_each(words: Ints, agreed: Floats, count: int) -> Ints:
    best = np.full(count, -1, np.int64)
    for link, word in enumerate(words):
        if best[word] < 0 or agreed[link] > agreed[best[word]]:
            best[word] = link
    return best
