"""Parser states that share their stacks and buffers, so that a move copies next to nothing.

Stack and buffer are linked lists of items that never change once written. Words are numbered
from 1. The root is word `length + 1`, whether it starts on the stack or ends the buffer.
"""

from typing import Any, NamedTuple

import numpy as np

from xproj.base.arrays import Array, Ints
from xproj.base.kernels import inline

Record = Any  # one row of a structured array

NONE = 0  # no word; also the item that ends every list

# A word with the dependents it has so far: the two outermost on each side, their number, and
# the set of their tags.
ITEM = np.dtype(
    [
        (name, np.uint32)
        for name in (
            *("word", "next", "attached"),
            *("left", "left2", "lefts", "left_tags"),
            *("right", "right2", "rights", "right_tags"),
        )
    ],
    align=True,
)
STATE = np.dtype(
    [
        ("score", np.int64),
        ("loss", np.int32),  # what its first wrong move cost; 0 for a correct hypothesis
        ("move", np.int32),
        ("parent", np.uint32),
        ("stack", np.uint32),
        ("buffer", np.uint32),
        ("dependent", np.uint32),  # of the arc that the move made, if any
        ("head", np.uint32),
        ("swaps", np.uint32),
    ],
    align=True,
)
ITEMS_A_STATE = 2  # no move writes more


class Chart(NamedTuple):
    """Every state of one search. Those of step `t` start at `t * width`."""

    states: Array
    items: Array  # each state's own, then the sentence's words
    width: int


@inline
def start(chart: Chart, length: int, root_first: bool) -> None:
    """Write state 0: every word in the buffer."""
    before_words = len(chart.states) * ITEMS_A_STATE
    for word in range(1, length + 2):
        chart.items[before_words + word] = chart.items[NONE]
        item = chart.items[before_words + word]
        item.word = word
        is_last = word > length or (root_first and word == length)
        item.next = NONE if is_last else before_words + word + 1
    state = chart.states[0]
    state.score = state.loss = state.swaps = 0
    state.stack = before_words + length + 1 if root_first else NONE
    state.buffer = before_words + 1


@inline
def add_dependent(head: Record, word: int, tag_bit: int) -> None:
    if word < head.word:
        head.left2, head.left = head.left, word
        head.lefts += 1
        head.left_tags |= tag_bit
    else:
        head.right2, head.right = head.right, word
        head.rights += 1
        head.right_tags |= tag_bit


@inline
def read_heads(chart: Chart, state: int, heads: Ints) -> None:
    """Write the arcs made on the way to `state`, numbered as in `Sentences.heads`."""
    while state != 0:
        made = chart.states[state]
        if made.dependent != NONE:
            heads[made.dependent - 1] = made.head if made.head <= len(heads) else 0
        state = made.parent
