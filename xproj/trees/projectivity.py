"""Which partial trees are well formed, and which can be completed to a projective tree.

`heads` is one sentence's slice of `Sentences.heads`: word `w`, from 1, has head `heads[w - 1]`.
"""

import numpy as np

from xproj.base.arrays import Bools, Ints
from xproj.base.kernels import kernel
from xproj.trees.sentences import ROOT, UNKNOWN


@kernel
def dominates(heads: Ints, ancestor: int, word: int) -> bool:
    """Whether known arcs lead from `word` up to `ancestor`. The arcs must have no cycle."""
    while word > ROOT and word != ancestor:
        word = heads[word - 1]
    return word == ancestor


@kernel
def can_attach(heads: Ints, word: int, head: int) -> bool:
    """Whether completable `heads` stay completable when the headless `word` gets `head`.

    Completable means to a projective tree with one root. That no arcs cross is not enough:
    an arc may not span the root word, nor an ancestor of its own head.
    """
    if dominates(heads, word, head):
        return False
    left, right = min(word, head), max(word, head)
    for other in range(1, len(heads) + 1):
        other_head = heads[other - 1]
        if other_head == UNKNOWN:
            continue
        if head == ROOT and other_head == ROOT:
            return False
        start, end = min(other, other_head), max(other, other_head)
        if start < left < end < right or left < start < right < end:
            return False
    heads[word - 1] = head
    spanned = _spans_own_ancestor(heads, word)
    heads[word - 1] = UNKNOWN
    return not spanned


@kernel
def _spans_own_ancestor(heads: Ints, top: int) -> bool:
    # Where no arcs cross, an arc that spans any ancestor of its head implies one that spans
    # the very next, so only the arcs that meet at `top` or at its head need a look.
    head = heads[top - 1]
    if head > ROOT and heads[head - 1] > ROOT and _between(heads[head - 1], top, head):
        return True
    for child in range(1, len(heads) + 1):
        if heads[child - 1] == top and _between(head, child, top):
            return True
    return False


@kernel
def _between(word: int, one_end: int, other_end: int) -> bool:
    return min(one_end, other_end) < word < max(one_end, other_end)


@kernel
def is_completable(heads: Ints) -> bool:
    """Whether some projective tree with one root has all the known arcs of `heads`."""
    built = np.full(len(heads), UNKNOWN, np.int32)
    for word in range(1, len(heads) + 1):
        head = heads[word - 1]
        if head != UNKNOWN:
            if not can_attach(built, word, head):
                return False
            built[word - 1] = head
    return True


@kernel
def completable(heads: Ints, offsets: Ints) -> Bools:
    """`is_completable` for each sentence of a batch."""
    result = np.empty(len(offsets) - 1, np.bool_)
    for s in range(len(result)):
        result[s] = is_completable(heads[offsets[s] : offsets[s + 1]])
    return result


@kernel
def well_formed(heads: Ints, offsets: Ints) -> Bools:
    """For each sentence, whether its known heads are in range and make no cycle."""
    result = np.ones(len(offsets) - 1, np.bool_)
    for s in range(len(result)):
        start, length = offsets[s], offsets[s + 1] - offsets[s]
        for word in range(1, length + 1):
            above, steps = word, 0
            while ROOT < above <= length and steps <= length:
                above, steps = heads[start + above - 1], steps + 1
            if above != ROOT and above != UNKNOWN:
                result[s] = False
                break
    return result
