"""The `pruned` aligner: the model of `adaptive`, in a fraction of the time.

Model 1 looks at every pair of words, and leaves a lattice of the links that have a chance. The
HMMs see only those, and each of their passes prunes the lattice further.
"""

import numpy as np

from xproj.alignment import estimation
from xproj.alignment.cells import Side
from xproj.alignment.estimation import emissions, float32, summed
from xproj.alignment.joint import LEAST_CONFIDENCE, side_of, tag_count
from xproj.alignment.lanes import LANES
from xproj.alignment.lattice import Candidates, Lattice, Transitions, grouped, link_posteriors
from xproj.alignment.model1 import Emitter, Factors, Pairs, Rows, expected_counts, list_links
from xproj.alignment.stems import Stems
from xproj.base.arrays import Floats, Ints
from xproj.base.kernels import kernel
from xproj.trees.links import Links
from xproj.trees.sentences import Sentences

_MODEL1_PASSES, _HMM_PASSES = 2, 4
_LEAST_IN_MODEL1, _LEAST_IN_HMM = 1e-3, 1e-3  # for a link to stay in the lattice


def align_pruned(source: Sentences, target: Sentences) -> tuple[Links, Links]:
    """Forward links, at most one for each target word, and reverse, one for each source word."""
    stems = Stems.adaptive(source), Stems.adaptive(target)
    rows, columns = side_of(source, stems[0], True), side_of(target, stems[1], True)
    lattice, prior = _likely_links(rows, columns, stems)
    row_jumps, column_jumps = _no_jumps(rows, columns), _no_jumps(columns, rows)
    for _ in range(_HMM_PASSES):
        ours, theirs = lattice.source, lattice.target
        by_row = Emitter(rows, *emissions(rows, rows.stems.take(ours), lattice.agreed))
        by_column = Emitter(columns, *emissions(columns, columns.stems.take(theirs), lattice.agreed))
        weights = _weights(lattice, prior, rows, columns)
        one, row_jumps = _hmm_pass(by_row, ours, by_column, theirs, weights, row_jumps)
        other, column_jumps = _hmm_pass(by_column, theirs, by_row, ours, weights, column_jumps)
        lattice = lattice._replace(agreed=one * other).above(_LEAST_IN_HMM)
    lattice = lattice.above(LEAST_CONFIDENCE)
    forward = _best_links(columns, lattice.target, rows, lattice.source, lattice.agreed)
    reverse = _best_links(rows, lattice.source, columns, lattice.target, lattice.agreed)
    return forward, reverse.flipped()


def _likely_links(rows: Side, columns: Side, stems: tuple[Stems, Stems]) -> tuple[Lattice, Floats]:
    """With the prior counts of the lattice's stem pairs."""
    by_stem = Rows.of(rows, columns)
    pairs = Pairs.of(by_stem)
    ours = pairs.source()
    prior = estimation.prior_counts((ours, pairs.target), *stems, rare_only=True)
    source = Emitter(rows, *estimation.first_emissions(stems[0]))
    target = Emitter(columns, *estimation.first_emissions(stems[1]))
    weights = prior + estimation.FIRST_WEIGHT
    for _ in range(_MODEL1_PASSES - 1):
        factors = Factors.of(by_stem, pairs, weights, source, target)
        counts = expected_counts(by_stem, pairs, weights, factors)
        source = Emitter(rows, *emissions(rows, ours, counts))
        target = Emitter(columns, *emissions(columns, pairs.target, counts))
        weights = counts + prior
    factors = Factors.of(by_stem, pairs, weights, source, target)
    # Untouched pages cost nothing, so there is room for every cell.
    room = int(np.diff(rows.offsets) @ np.diff(columns.offsets)) + 1
    found = Lattice._make(np.empty(room, kind) for kind in (*[np.uint32] * 3, np.float32))
    least = np.full(len(by_stem.words), _LEAST_IN_MODEL1, np.float32)
    count = list_links(by_stem, pairs, weights, factors, least, found)
    lattice = found.take(grouped(found.source[:count], len(rows.stems))[1])
    is_used = np.zeros(len(prior), np.bool_)
    is_used[lattice.entries] = True
    numbers = is_used.cumsum(dtype=np.uint32) - np.uint32(1)
    return lattice._replace(entries=numbers.take(lattice.entries)), prior[is_used]


def _weights(lattice: Lattice, prior: Floats, rows: Side, columns: Side) -> Floats:
    """Of each link: its stem pair's count times its tags' affinity."""
    pairs = float32(summed(lattice.entries, lattice.agreed, len(prior))) + prior
    shape = tag_count(rows), tag_count(columns)
    tags = rows.tags.take(lattice.source) * np.int32(shape[1]) + columns.tags.take(lattice.target)
    counts = summed(tags, lattice.agreed, shape[0] * shape[1]).reshape(shape)
    return np.asarray(pairs.take(lattice.entries) * estimation.affinities(counts).take(tags))


def _no_jumps(side: Side, other: Side) -> Floats:
    longest = max(int(np.diff(each.offsets).max()) for each in (side, other))
    return np.zeros((tag_count(side), 2 * (longest + LANES + 2) + 1), np.float32)


def _hmm_pass(
    own: Emitter, words: Ints, other: Emitter, partners: Ints, weights: Floats, jumps: Floats
) -> tuple[Floats, Floats]:
    """Each link's posterior, and the next counts of jumps, in the direction that emits `words`."""
    mirrored = float32(estimation.jump_weights(jumps, estimation.ANY_JUMP_IF_ADAPTIVE)[:, ::-1])
    moves = Transitions(mirrored, mirrored.cumsum(axis=1) - mirrored, np.zeros_like(mirrored))
    emitted = weights * other.scales.take(other.side.stems).take(partners)
    candidates = Candidates(*grouped(words, len(own.side.stems)), partners, emitted)
    posteriors = link_posteriors(own.side, other.side, candidates, own.null, moves)
    return posteriors, (moves.counts * mirrored)[:, ::-1]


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
