"""The parameters of xproj's own aligners, from a pass's expected counts and from priors."""

import numpy as np

from xproj.alignment.stems import Stems
from xproj.base.arrays import Array, Floats, Ints
from xproj.base.kernels import inline, kernel

FIRST_WEIGHT = np.float32(0.1)  # of every pair, in the first pass
ANY_JUMP, ANY_JUMP_IF_ADAPTIVE = 0.001, 0.01

_NULL_ODDS = 0.15
_PAIR_COUNT, _COGNATE_COUNT, _LEAST_LIKENESS = 0.001, 1.0, 0.55
_STEM_COUNT = 10.0  # added to each stem's total, so that a rare one cannot collect stray words
_TAG_POWER = 0.5  # below 1, since a stem's own counts already say much about its tag
_JUMP_COUNT = 200.0
_MOST_COGNATE_USES = 40
_BITS = 64  # of a spelling


def first_emissions(stems: Stems) -> tuple[Floats, Floats]:
    """As `emissions`, before there are counts."""
    count = len(stems.texts)
    return np.ones(count, np.float32), np.full(count, 0.1 * _NULL_ODDS, np.float32)


def emissions(stems: Stems, linked: Floats) -> tuple[Floats, Floats]:
    """From each stem's expected links: what turns a pair's weight into a probability given it;
    and its probability of coming from null, which emits what the directions did not agree on."""
    unlinked = np.maximum(stems.uses - linked, 0) + 0.1
    return float32(1 / (linked + _STEM_COUNT)), float32(_NULL_ODDS * unlinked / unlinked.sum())


def prior_counts(
    pairs: tuple[Ints, Ints], source: Stems, target: Stems, rare_only: bool = False
) -> Floats:
    """A little for every pair, and more by the Dice coefficient of the stems' letter pairs."""
    shared, both = np.arange(_BITS + 1, dtype=np.float32), np.arange(2 * _BITS + 1, dtype=np.uint8)
    likeness = 2 * shared[:, None] / np.maximum(both, 1)
    excess = np.maximum(likeness - _LEAST_LIKENESS, 0) / (1 - _LEAST_LIKENESS)
    ours, theirs = (_rare_spellings(s) if rare_only else s.spellings() for s in (source, target))
    return _by_likeness(*pairs, ours, theirs, float32(_PAIR_COUNT + _COGNATE_COUNT * excess))


def affinities(counts: Floats) -> Floats:
    """How much more often than by chance two tags are linked; 1 if a side has no tags."""
    chance = np.outer(counts.sum(axis=1), counts.sum(axis=0)) / max(counts.sum(), 1)
    return float32(((counts + 1) / (chance + 1)) ** _TAG_POWER)


def jump_weights(counts: Floats, any_jump: float) -> Floats:
    """Each tag's jumps, smoothed towards all tags', and those towards a step to the right.

    The middle column is a jump of zero.
    """
    start = 1 / (1 + np.abs(np.arange(counts.shape[1]) - counts.shape[1] // 2 - 1)) ** 1.5
    pooled = counts.sum(axis=0) + _JUMP_COUNT * start / start.sum()
    weights = counts + _JUMP_COUNT * pooled / pooled.sum()
    return np.asarray(weights / weights.sum(axis=1, keepdims=True) + any_jump)


def float32(values: Array) -> Floats:
    return np.ascontiguousarray(values, np.float32)


@kernel
def summed(groups: Ints, values: Floats, count: int) -> Floats:
    """As `np.bincount`, without its copies of both arrays at twice the width."""
    sums = np.zeros(count)
    for place in range(len(groups)):
        sums[np.uint32(groups[place])] += values[place]
    return sums


def _rare_spellings(stems: Stems) -> Ints:
    """Common words are alike only by chance, as Hungarian a is to Spanish a."""
    is_sign = np.array(
        [not (text.isalpha() or any(map(str.isalpha, text))) for text in stems.texts]
    )
    is_rare = stems.uses <= _MOST_COGNATE_USES
    return np.asarray(stems.spellings() * (is_sign | is_rare))


@kernel
def _by_likeness(source: Ints, target: Ints, ours: Ints, theirs: Ints, table: Floats) -> Floats:
    """`table` is by the bits that two spellings share, and the bits that they have in all."""
    result = np.empty(len(source), np.float32)
    for pair in range(len(result)):
        one, other = ours[source[pair]], theirs[target[pair]]
        result[pair] = table[_bit_count(one & other), _bit_count(one) + _bit_count(other)]
    return result


@inline
def _bit_count(bits: np.uint64) -> int:
    count = 0
    while bits:  # the compiler makes one instruction of this
        bits &= bits - np.uint64(1)
        count += 1
    return count
