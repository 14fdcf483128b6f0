"""The best tree with one root, from a score for every arc."""

import numpy as np

from xproj.base.arrays import Floats, Ints
from xproj.trees.projective_tree import projective_tree
from xproj.trees.sentences import ROOT, UNKNOWN
from xproj.trees.spanning_tree import spanning_tree

_LONGEST_PROJECTIVE = 250  # words; that search takes cubic time
_CANDIDATES = 8  # heads a word, so that a very long sentence takes no more than square time


def best_tree(scores: Floats, given: Ints) -> Ints:
    """`scores` is [word, head], with the root at 0. A `given` head is kept unless UNKNOWN."""
    length, free = len(scores), given == UNKNOWN
    places = np.arange(length)
    if free.all() and length <= _LONGEST_PROJECTIVE:
        return projective_tree(np.ascontiguousarray(scores))
    allowed = np.zeros(scores.shape, np.bool_)
    likeliest = np.argpartition(-scores, min(_CANDIDATES, length), axis=1)[:, :_CANDIDATES]
    allowed[places[:, None], likeliest] = True
    # Every word may hang from one that can be the root, so the arcs hold a tree with one root.
    tops = given == ROOT if (given == ROOT).any() else free
    top = np.where(tops, scores[:, ROOT], -np.inf).argmax()
    allowed[:, top + 1] = allowed[top, ROOT] = True
    allowed[places, places + 1] = False
    kept = ~free & ((given != ROOT) | (places == top))  # of several given roots, only the best
    allowed[kept] = False
    allowed[kept, given[kept]] = True
    words, heads = np.nonzero(allowed)
    return heads[spanning_tree(length, words + 1, heads, scores[words, heads])]
