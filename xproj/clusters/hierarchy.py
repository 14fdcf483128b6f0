"""A binary tree over word classes, by the merging of Brown et al. (1992)."""

import numpy as np

from xproj.base.arrays import Floats, Ints
from xproj.base.kernels import inline, kernel
from xproj.clusters.exchange import n_log_n


def bit_strings(bigrams: Ints) -> list[str]:
    """Each class's path from the top; the pair that costs the least likelihood merges first."""
    classes = len(bigrams)
    bigrams, f = bigrams.copy(), n_log_n(2 * int(bigrams.sum()))
    members = {c: [c] for c in range(classes)}
    paths = [""] * classes
    # For each pair, what pooling their counts gains, summed over the contexts on both sides.
    # Only the upper triangle is kept up.
    pooled = np.zeros((classes, classes))
    for c in range(classes):
        pooled += _pooling_gain(bigrams, c, f)
    while len(members) > 1:
        kept, gone = _cheapest_merger(np.array(list(members)), pooled, bigrams, f)
        for bit, side in (("0", kept), ("1", gone)):
            for c in members[side]:
                paths[c] = bit + paths[c]
        members[kept] += members.pop(gone)

        pooled -= _pooling_gain(bigrams, kept, f) + _pooling_gain(bigrams, gone, f)
        bigrams[kept, :] += bigrams[gone, :]
        bigrams[:, kept] += bigrams[:, gone]
        bigrams[gone, :] = bigrams[:, gone] = 0
        pooled += _pooling_gain(bigrams, kept, f)
        pooled[kept, :] = pooled[:, kept] = _pooling_terms(bigrams, kept, f).sum(axis=1)
    return [path or "0" for path in paths]


@inline
def _joined(one: int, other: int, f: Floats) -> float:
    gain: float = f[np.uint64(one + other)] - f[np.uint64(one)] - f[np.uint64(other)]
    return gain


@kernel
def _pooling_gain(bigrams: Ints, context: int, f: Floats) -> Floats:
    """For each pair of classes, in one context."""
    gains = np.zeros(bigrams.shape)
    for counts in (bigrams[context].copy(), bigrams[:, context].copy()):
        seen = np.flatnonzero(counts)  # to pool with nothing gains nothing
        for place, a in enumerate(seen):
            for b in seen[place + 1 :]:
                gains[a, b] += _joined(counts[a], counts[b], f)
    return gains


@kernel
def _pooling_terms(bigrams: Ints, a: int, f: Floats) -> Floats:
    """[class, context]: the gain of pooling it with `a`."""
    terms = np.zeros(bigrams.shape)
    for context in range(len(bigrams)):
        after, before = bigrams[a, context], bigrams[context, a]
        for b in range(len(bigrams) if after or before else 0):
            as_first = _joined(after, bigrams[b, context], f)
            terms[b, context] = as_first + _joined(before, bigrams[context, b], f)
    return terms


@kernel
def _cheapest_merger(alive: Ints, pooled: Floats, bigrams: Ints, f: Floats) -> tuple[int, int]:
    """The rest of a merger's gain is in the classes' sizes, and four cells that become one."""
    sizes, best, highest = bigrams.sum(axis=1), (alive[0], alive[1]), -np.inf
    for place, a in enumerate(alive):
        for b in alive[place + 1 :]:
            aa, ab, ba, bb = bigrams[a, a], bigrams[a, b], bigrams[b, a], bigrams[b, b]
            block = f[aa + ab + ba + bb] - f[aa] - f[ab] - f[ba] - f[bb]
            in_pooled = _joined(aa, ba, f) + _joined(ab, bb, f)
            in_pooled = in_pooled + _joined(aa, ab, f) + _joined(ba, bb, f)
            gain = pooled[a, b] + (block - in_pooled - 2 * _joined(sizes[a], sizes[b], f))
            if gain > highest:
                best, highest = (a, b), gain
    return best
