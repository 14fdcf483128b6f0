"""The heaviest projective tree with one root (Eisner 1996)."""

import numpy as np

from xproj.base.arrays import Floats, Ints
from xproj.base.kernels import kernel
from xproj.trees.sentences import ROOT

_LEFT, _RIGHT = 0, 1  # the end of a span at which its head stands
_OPEN, _COMPLETE = 0, 1  # an open span's far end may still take dependants beyond it


@kernel
def projective_tree(scores: Floats) -> Ints:
    """Each word's head. `scores` is [word, head], with the root at 0."""
    length = len(scores)
    best = np.full((length, length, 2, 2), -np.inf)
    splits = np.zeros((length, length, 2, 2), np.int32)
    for word in range(length):
        best[word, word] = 0
    for width in range(1, length):
        for first in range(length - width):
            last = first + width
            span, split = best[first, last], splits[first, last]
            for at in range(first, last):
                halves = best[first, at, _COMPLETE, _LEFT] + best[at + 1, last, _COMPLETE, _RIGHT]
                if halves > span[_OPEN, _LEFT]:
                    span[_OPEN], split[_OPEN] = halves, at
            span[_OPEN, _LEFT] += scores[last, first + 1]
            span[_OPEN, _RIGHT] += scores[first, last + 1]
            for at in range(first, last):
                left = best[first, at + 1, _OPEN, _LEFT] + best[at + 1, last, _COMPLETE, _LEFT]
                if left > span[_COMPLETE, _LEFT]:
                    span[_COMPLETE, _LEFT], split[_COMPLETE, _LEFT] = left, at + 1
                right = best[first, at, _COMPLETE, _RIGHT] + best[at, last, _OPEN, _RIGHT]
                if right > span[_COMPLETE, _RIGHT]:
                    span[_COMPLETE, _RIGHT], split[_COMPLETE, _RIGHT] = right, at

    sides = best[0, :, _COMPLETE, _RIGHT] + best[:, length - 1, _COMPLETE, _LEFT]
    top, heads = int(np.argmax(sides + scores[:, ROOT])), np.full(length, ROOT, np.int64)
    spans = [(0, top, _COMPLETE, _RIGHT), (top, length - 1, _COMPLETE, _LEFT)]
    while spans:
        first, last, kind, end = spans.pop()
        if first == last:
            continue
        at = int(splits[first, last, kind, end])
        if kind == _OPEN:
            heads[last if end == _LEFT else first] = 1 + (first if end == _LEFT else last)
            spans += [(first, at, _COMPLETE, _LEFT), (at + 1, last, _COMPLETE, _RIGHT)]
        elif end == _LEFT:
            spans += [(first, at, _OPEN, _LEFT), (at, last, _COMPLETE, _LEFT)]
        else:
            spans += [(first, at, _COMPLETE, _RIGHT), (at, last, _OPEN, _RIGHT)]
    return heads
