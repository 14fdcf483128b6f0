"""A binary tree over word classes, by the merging of Brown et al. (1992)."""

import numpy as np

from xproj.base.arrays import Floats, Ints
from xproj.clusters.exchange import n_log_n


def bit_strings(bigrams: Ints) -> list[str]:
    """Each class's path from the top; the pair that costs the least likelihood merges first."""
    classes = len(bigrams)
    bigrams, f = bigrams.copy(), n_log_n(2 * int(bigrams.sum()))
    members = {c: [c] for c in range(classes)}
    paths = [""] * classes
    # For each pair, what pooling their counts gains, summed over the contexts on both sides.
    pooled = np.zeros((classes, classes))
    for c in range(classes):
        pooled += _pooling_gain(bigrams, c, f)
    while len(members) > 1:
        alive = np.array(list(members))
        gains = pooled[np.ix_(alive, alive)] + _own_gain(bigrams[np.ix_(alive, alive)], f)
        gains[np.tril_indices(len(alive))] = -np.inf
        kept, gone = alive[list(np.unravel_index(gains.argmax(), gains.shape))]
        for bit, side in (("0", kept), ("1", gone)):
            for c in members[side]:
                paths[c] = bit + paths[c]
        members[kept] += members.pop(gone)

        pooled -= _pooling_gain(bigrams, kept, f) + _pooling_gain(bigrams, gone, f)
        bigrams[kept, :] += bigrams[gone, :]
        bigrams[:, kept] += bigrams[:, gone]
        bigrams[gone, :] = bigrams[:, gone] = 0
        pooled += _pooling_gain(bigrams, kept, f)
        pooled[kept, :] = pooled[:, kept] = (
            _joined(bigrams[kept], bigrams, f) + _joined(bigrams[:, kept], bigrams.T, f)
        ).sum(axis=1)
    return [path or "0" for path in paths]


def _joined(one: Ints, other: Ints, f: Floats) -> Floats:
    return np.asarray(f[one + other] - f[one] - f[other])


def _pooling_gain(bigrams: Ints, context: int, f: Floats) -> Floats:
    gains = np.zeros(bigrams.shape)
    for counts in (bigrams[context], bigrams[:, context]):
        seen = np.flatnonzero(counts)  # to pool with nothing gains nothing
        gains[np.ix_(seen, seen)] += _joined(counts[seen, None], counts[seen], f)
    return gains


def _own_gain(bigrams: Ints, f: Floats) -> Floats:
    """The rest of a merger's gain: the classes' sizes, and their four cells that become one."""
    sizes, bb = bigrams.sum(axis=1), bigrams.diagonal()
    aa, ab, ba = bb[:, None], bigrams, bigrams.T
    last = len(f) - 1  # a class paired with itself counts its cell four times, and is never chosen
    block = f[np.minimum(aa + ab + ba + bb, last)] - f[aa] - f[ab] - f[ba] - f[bb]
    in_pooled = _joined(aa, ba, f) + _joined(ab, bb, f) + _joined(aa, ab, f) + _joined(ba, bb, f)
    return np.asarray(block - in_pooled - 2 * _joined(sizes[:, None], sizes, f))
