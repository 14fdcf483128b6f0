"""The transition systems: when each move is legal, and what it does.

Arc-eager is Nivre's (2003), arc-standard Nivre's (2004), swap Nivre's (2009), and arc-hybrid that
of Kuhlmann, Gómez-Rodríguez and Satta (2011).
"""

from typing import NamedTuple

from xproj.base.arrays import Ints
from xproj.base.kernels import inline
from xproj.parser.settings import ParserSettings
from xproj.parser.state import ITEMS_A_STATE, NONE, Chart, add_dependent

SYSTEMS = ("arc-eager", "arc-hybrid", "arc-standard", "swap")
EAGER, HYBRID, STANDARD, SWAPPING = range(len(SYSTEMS))

MOVES = 4
SHIFT, LEFT, RIGHT, REDUCE = range(MOVES)
SWAP = REDUCE  # no system has both
WAIT = MOVES  # a finished hypothesis keeps step with the rest of the beam

SWAPS_A_WORD = 2  # bounds the search; real sentences need far fewer


class System(NamedTuple):
    kind: int
    root_first: bool
    partial: bool  # REDUCE may drop a word that has no head

    @classmethod
    def of(cls, settings: ParserSettings) -> "System":
        return cls(SYSTEMS.index(settings.system), settings.root == "first", settings.partial)

    @property
    def moves_a_word(self) -> int:
        """At most: a word is pushed and popped once, and a swap costs a second shift."""
        return 2 + 2 * SWAPS_A_WORD * (self.kind == SWAPPING)


@inline
def legal_moves(system: System, chart: Chart, state: int, length: int) -> int:
    """A bit for each legal move; none in a final state."""
    here = chart.states[state]
    top = chart.items[here.stack]
    s0, s1, n0 = top.word, chart.items[top.next].word, chart.items[here.buffer].word
    s0_is_word, n0_is_word = NONE < s0 <= length, NONE < n0 <= length
    if system.kind == EAGER:
        shift = n0_is_word
        left = s0_is_word and n0 != NONE and not top.attached
        right = n0_is_word and s0 != NONE
        fourth = s0_is_word and (top.attached != 0 or system.partial or n0 == NONE)
    elif system.kind == HYBRID:
        shift = n0_is_word
        left = s0_is_word and n0 != NONE
        right = s0_is_word and s1 != NONE
        fourth = s0_is_word and system.partial
    else:
        shift = n0 != NONE
        left = NONE < s1 <= length
        right = s0_is_word and s1 != NONE
        may_swap = system.kind == SWAPPING and here.swaps < SWAPS_A_WORD * length
        fourth = may_swap and s0_is_word and NONE < s1 < s0
    return int(shift) << SHIFT | int(left) << LEFT | int(right) << RIGHT | int(fourth) << REDUCE


@inline
def make_move(system: System, chart: Chart, state: int, tag_bits: Ints) -> None:
    """Complete `state`, whose `parent` and `move` are set."""
    items, new = chart.items, chart.states[state]
    old = chart.states[new.parent]
    new.stack, new.buffer, new.swaps, new.dependent = old.stack, old.buffer, old.swaps, NONE
    s0, n0 = items[old.stack], items[old.buffer]
    first = state * ITEMS_A_STATE
    second = first + 1
    if new.move == SHIFT:
        items[first] = n0
        items[first].next, new.stack, new.buffer = old.stack, first, n0.next
    elif new.move == LEFT and system.kind <= HYBRID:  # n0 takes s0
        items[first] = n0
        new.dependent, new.stack, new.buffer = s0.word, s0.next, first
    elif new.move == LEFT:  # s0 takes s1
        items[first] = s0
        new.dependent, new.stack = items[s0.next].word, first
        items[first].next = items[s0.next].next
    elif new.move == RIGHT and system.kind == EAGER:  # s0 takes n0, which is pushed
        items[first] = s0
        items[second] = n0
        items[second].next, items[second].attached = first, 1
        new.dependent, new.stack, new.buffer = n0.word, second, n0.next
    elif new.move == RIGHT:  # s1 takes s0
        items[first] = items[s0.next]
        new.dependent, new.stack = s0.word, first
    elif new.move == SWAP and system.kind == SWAPPING:  # s1 goes back to the buffer
        items[first] = s0
        items[second] = items[s0.next]
        items[first].next, items[second].next = items[s0.next].next, old.buffer
        new.stack, new.buffer, new.swaps = first, second, old.swaps + 1
    elif new.move == REDUCE:
        new.stack = s0.next
    if new.dependent != NONE:
        new.head = items[first].word
        add_dependent(items[first], new.dependent, tag_bits[new.dependent])
