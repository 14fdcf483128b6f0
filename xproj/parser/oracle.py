"""What each move costs: the trust of the known arcs that it puts out of reach.

The dynamic oracles are Goldberg and Nivre's (2012, 2013). An unknown head costs nothing, which is
all it takes to learn from partial trees (Lacroix et al. 2016). The costs are exact when the known
arcs can be completed to a projective tree; otherwise the cheapest moves count as correct
(Aufrant et al. 2018).
"""

from typing import NamedTuple

from xproj.base.arrays import Ints
from xproj.base.kernels import inline, routine, wide
from xproj.parser.moves import EAGER, HYBRID, LEFT, MOVES, REDUCE, RIGHT, SHIFT, SWAP, System
from xproj.parser.state import NONE, Chart
from xproj.trees.sentences import ROOT, UNKNOWN

HEADLESS = -1  # a word that a partial parser should leave alone
_NEVER = 1 << 30


class Reference(NamedTuple):
    """The arcs to reach, by word, numbered as in `state`."""

    heads: Ints  # NONE where unknown
    trust: Ints
    dependents: Ints  # how many each word has
    order: Ints  # each word's place in an order that makes the tree projective


@routine
def set_reference(reference: Reference, heads: Ints, trust: Ints, unknown: int) -> None:
    """Take one sentence's arcs. `unknown` is NONE or HEADLESS."""
    root = len(heads) + 1
    reference.heads[NONE] = reference.heads[root] = NONE
    for word in range(root + 1):
        reference.dependents[word] = 0
    for word in range(1, root):
        head = heads[word - 1]
        reference.heads[word] = unknown if head == UNKNOWN else root if head == ROOT else head
        reference.trust[word] = trust[word - 1]
        if head != UNKNOWN:
            reference.dependents[reference.heads[word]] += 1


@routine
def set_projective_order(reference: Reference, length: int) -> None:
    """Number the words of a complete tree by an in-order walk."""
    node, word, place = length + 1, 1, 0
    while node <= length or word <= length:
        if word > length:
            node, word = reference.heads[node], node
        elif word == node:
            reference.order[node], place = place, place + 1
        elif reference.heads[word] == node:
            node, word = word, 0
        word += 1


@inline
def move_costs(
    system: System, chart: Chart, state: int, length: int, reference: Reference, costs: Ints
) -> None:
    """Fill `costs` for the legal moves; the other entries mean nothing."""
    if system.kind == EAGER or system.kind == HYBRID:
        _dynamic_costs(system, chart, state, length, reference, costs)
    else:
        correct = _static_move(chart, state, length, reference)
        for move in range(MOVES):
            costs[move] = 0 if move == correct else reference.trust[1]


@inline
def least_cost(costs: Ints, moves: int) -> int:
    least = _NEVER
    for move in range(MOVES):
        if moves >> move & 1:
            least = min(least, costs[move])
    return least


@inline
def _dynamic_costs(
    system: System, chart: Chart, state: int, length: int, reference: Reference, costs: Ints
) -> None:
    heads, trust, here = reference.heads, reference.trust, chart.states[state]
    top = chart.items[here.stack]
    s0, s1, n0 = top.word, chart.items[top.next].word, chart.items[here.buffer].word
    first = wide(n0) if n0 != NONE else length + 2
    last = length if system.root_first else length + 1

    # Popping s0 loses its dependents in the buffer.
    popping = 0
    for word in range(first, length + 1):
        popping += trust[word] * (heads[word] == s0)
    # Pushing n0 loses its dependents on the stack.
    pushing, n0_head_on_stack, item = 0, False, top
    while item.word != NONE:
        pushing += trust[item.word] * (heads[item.word] == n0 and not item.attached)
        n0_head_on_stack |= heads[n0] == item.word
        item = chart.items[item.next]

    s0_head_ahead, n0_head_ahead = first <= heads[s0] <= last, first <= heads[n0] <= last
    s0_headless, n0_headless = heads[s0] == HEADLESS, heads[n0] == HEADLESS
    if system.kind == EAGER:
        s0_can_get_head = s0_head_ahead and not top.attached
        n0_has_a_future = n0_head_on_stack or n0_head_ahead or n0_headless
        costs[SHIFT] = pushing + trust[n0] * n0_head_on_stack
        costs[RIGHT] = pushing + trust[n0] * (n0_has_a_future and heads[n0] != s0)
    else:
        s0_can_get_head = s0_head_ahead or (s1 != NONE and heads[s0] == s1)
        costs[SHIFT] = pushing + trust[n0] * (n0_head_on_stack and heads[n0] != s0)
        costs[RIGHT] = popping + trust[s0] * (s0_head_ahead or s0_headless)
    costs[LEFT] = popping + trust[s0] * ((s0_can_get_head or s0_headless) and heads[s0] != n0)
    costs[REDUCE] = popping + trust[s0] * s0_can_get_head


@inline
def _static_move(chart: Chart, state: int, length: int, reference: Reference) -> int:
    """Nivre's (2009) oracle. A projective tree needs no swap, so it serves arc-standard too."""
    s0 = chart.items[chart.states[state].stack]
    s1 = chart.items[s0.next]
    if s1.word == NONE:
        return SHIFT
    heads, dependents = reference.heads, reference.dependents
    if heads[s1.word] == s0.word and s1.lefts + s1.rights == dependents[s1.word]:
        return LEFT
    if heads[s0.word] == s1.word and s0.lefts + s0.rights == dependents[s0.word]:
        return RIGHT
    both_words = s0.word <= length and s1.word <= length
    return SWAP if both_words and reference.order[s0.word] < reference.order[s1.word] else SHIFT
