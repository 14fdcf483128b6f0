"""Merge the links of the two alignment directions (Koehn, Och and Marcu 2003)."""

import numpy as np

from xproj.base.arrays import Bools, Ints
from xproj.base.kernels import inline, kernel
from xproj.projection.settings import Heuristic
from xproj.trees.links import Links

_FORWARD, _REVERSE, _BOTH = 1, 2, 3


def symmetrise(forward: Links, reverse: Links | None, heuristic: Heuristic) -> Links:
    """The merged links, sorted and without repeats. Both inputs name the source word first.

    With no `reverse`, `forward` is taken as already merged.
    """
    if reverse is None:
        reverse = forward
    if len(forward) != len(reverse):
        raise ValueError("the two directions must cover the same sentence pairs")
    offsets, source, target, seen = _union(
        forward.offsets, _keys(forward), reverse.offsets, _keys(reverse)
    )
    union = Links(offsets, source, target)
    if heuristic == "union":
        return union
    chosen = seen == _BOTH
    if heuristic != "intersection":
        _grow(offsets, source, target, seen, chosen, heuristic == "grow-diag-final-and")
    return union.only(chosen)


def _keys(links: Links) -> Ints:
    return np.asarray(links.source.astype(np.int64) << 32 | links.target.astype(np.uint32))


@kernel
def _union(
    forward_offsets: Ints, forward: Ints, reverse_offsets: Ints, reverse: Ints
) -> tuple[Ints, Ints, Ints, Ints]:
    offsets = np.zeros(len(forward_offsets), np.int64)
    source = np.empty(len(forward) + len(reverse), np.int32)
    target = np.empty(len(source), np.int32)
    seen = np.zeros(len(source), np.uint8)
    count = 0
    for pair in range(len(offsets) - 1):
        f, f_end = forward_offsets[pair], forward_offsets[pair + 1]
        r, r_end = reverse_offsets[pair], reverse_offsets[pair + 1]
        _sort(forward, f, f_end)
        _sort(reverse, r, r_end)
        while f < f_end or r < r_end:
            key = (
                forward[f] if r == r_end or (f < f_end and forward[f] < reverse[r]) else reverse[r]
            )
            while f < f_end and forward[f] == key:
                seen[count] |= _FORWARD
                f += 1
            while r < r_end and reverse[r] == key:
                seen[count] |= _REVERSE
                r += 1
            source[count], target[count] = key >> 32, key & 0xFFFFFFFF
            count += 1
        offsets[pair + 1] = count
    return offsets, source[:count], target[:count], seen[:count]


@inline
def _sort(keys: Ints, start: int, end: int) -> None:
    # By insertion: aligners write links nearly in order.
    for last in range(start + 1, end):
        key, place = keys[last], last
        while place > start and keys[place - 1] > key:
            keys[place] = keys[place - 1]
            place -= 1
        keys[place] = key


@kernel
def _grow(
    offsets: Ints, source: Ints, target: Ints, seen: Ints, chosen: Bools, final_and: bool
) -> None:
    for pair in range(len(offsets) - 1):
        start, end = offsets[pair], offsets[pair + 1]
        growing = True
        while growing:
            growing = False
            for link in range(start, end):
                if not chosen[link]:
                    free_ends, touches = _surroundings(source, target, chosen, start, end, link)
                    if free_ends > 0 and touches:
                        chosen[link] = growing = True
        if not final_and:
            continue
        for direction in (_FORWARD, _REVERSE):
            for link in range(start, end):
                if seen[link] == direction and not chosen[link]:
                    chosen[link] = _surroundings(source, target, chosen, start, end, link)[0] == 2


@inline
def _surroundings(
    source: Ints, target: Ints, chosen: Bools, start: int, end: int, link: int
) -> tuple[int, bool]:
    """How many of the link's words have no chosen link, and whether one lies next to it."""
    source_free, target_free, touches = 1, 1, False
    for other in range(start, end):
        if chosen[other]:
            across, down = abs(source[other] - source[link]), abs(target[other] - target[link])
            source_free &= across != 0
            target_free &= down != 0
            touches |= across <= 1 and down <= 1
    return source_free + target_free, touches
