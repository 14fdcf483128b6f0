"""The heaviest tree among weighted arcs (Chu and Liu 1965; Edmonds 1967).

The arcs are a list, not a matrix: a vote proposes only a few heads for each word.
"""

import numpy as np

from xproj.base.arrays import Floats, Ints
from xproj.base.kernels import kernel
from xproj.trees.sentences import ROOT

_NONE = -1


@kernel
def spanning_tree(length: int, words: Ints, heads: Ints, weights: Floats) -> Ints:
    """For each word, which arc attaches it in the heaviest tree that has the fewest roots.

    Arc `a` gives `words[a]`, from 1, the head `heads[a]`. The arcs must hold at least one tree.
    """
    gain = weights.astype(np.float64)
    root_toll = 1 + 2 * np.abs(gain).sum()
    for arc in range(len(gain)):
        if heads[arc] == ROOT:
            gain[arc] -= root_toll

    # A node is a word or, past `length`, a cycle of nodes contracted into one.
    entering = np.full(2 * length + 1, _NONE)
    cycle_of = np.full(2 * length + 1, _NONE)
    outermost = np.arange(length + 1)
    node, nodes = 1, length + 1
    while node < nodes:
        best = _NONE
        for arc in range(len(gain)):
            enters = outermost[words[arc]] == node and outermost[heads[arc]] != node
            if enters and (best == _NONE or gain[arc] > gain[best]):
                best = arc
        entering[node], best_gain = best, gain[best]
        for arc in range(len(gain)):
            if outermost[words[arc]] == node:
                gain[arc] -= best_gain

        above = outermost[heads[best]]
        while above != node and entering[above] != _NONE:
            above = outermost[heads[entering[above]]]
        if above == node:
            while cycle_of[above] == _NONE:
                cycle_of[above] = nodes
                above = outermost[heads[entering[above]]]
            for word in range(1, length + 1):
                if cycle_of[outermost[word]] == nodes:
                    outermost[word] = nodes
            nodes += 1
        node += 1

    # The arc that enters a cycle displaces the arcs of the nodes that it passes through.
    chosen = np.empty(length, np.int64)
    for node in range(nodes - 1, 0, -1):
        arc = entering[node]
        if arc != _NONE:
            chosen[words[arc] - 1] = arc
            inner = words[arc]
            while inner != node:
                entering[inner], inner = _NONE, cycle_of[inner]
    return chosen
