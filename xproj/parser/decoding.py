"""Parsing: beam search to the end, then one tree with one root."""

import numpy as np

from xproj.base.arrays import Floats, Ints
from xproj.base.kernels import kernel, routine, wide
from xproj.parser.beam import Search, Task, begin, complete, expand, next_row
from xproj.parser.moves import HYBRID
from xproj.parser.state import read_heads
from xproj.perceptron.weights import Scorer
from xproj.trees.sentences import ROOT, UNKNOWN


@kernel
def decode(
    search: Search,
    scorer: Scorer,
    words: Ints,
    offsets: Ints,
    given: Ints,
    trust: Ints,
    arc_bonus: int,
    heads: Ints,
    scores: Floats,
) -> None:
    """Fill row `k` of `heads` and `scores` with each sentence's `k`th best hypothesis.

    The `given` arcs are kept; or, with an `arc_bonus`, only favoured.
    """
    sizes = np.empty(len(search.sentence), np.int32)
    for s in range(len(offsets) - 1):
        start, end = offsets[s], offsets[s + 1]
        if start == end:
            continue
        has_given = begin(search, words[start:end], given[start:end], trust[start:end])
        guided = has_given and search.system.kind <= HYBRID
        task = Task(end - start, guided, False, wide(0), arc_bonus * guided)
        first, count = wide(0), wide(1)
        while True:
            kept, _, moved = expand(search, scorer, task, first, count, search.beam, wide(0))
            if not moved:
                break
            first, count = next_row(search.chart, first), kept
            complete(search, first, count)
        for rank in range(min(count, len(heads))):
            tree = heads[rank, start:end]
            read_heads(search.chart, first + rank, tree)
            if has_given and not arc_bonus:
                _impose(tree, given[start:end])
            _keep_one_root(tree, given[start:end], search.system.partial, sizes)
            scores[rank, s] = search.chart.states[first + rank].score


@routine
def _impose(heads: Ints, given: Ints) -> None:
    """Add the given arcs that the search could not make, such as crossing ones."""
    for word in range(1, len(heads) + 1):
        if given[word - 1] != UNKNOWN and heads[word - 1] != given[word - 1]:
            heads[word - 1] = UNKNOWN
    for word in range(1, len(heads) + 1):
        if given[word - 1] != UNKNOWN and heads[word - 1] == UNKNOWN:
            above, guessed = given[word - 1], ROOT
            while above > ROOT and above != word:
                guessed = above if given[above - 1] == UNKNOWN else guessed
                above = heads[above - 1]
            if above == word:  # the arc would close a cycle, so one of the parser's own goes
                heads[guessed - 1] = UNKNOWN
            heads[word - 1] = given[word - 1]


@routine
def _keep_one_root(heads: Ints, given: Ints, partial: bool, sizes: Ints) -> None:
    """The root is the given one, or the one with most words under it; it takes the others."""
    length = len(heads)
    for word in range(1, length + 1):
        sizes[word] = 0
    for word in range(1, length + 1):
        top = word
        while heads[top - 1] > ROOT:
            top = heads[top - 1]
        sizes[top] += 1
    root, best = UNKNOWN, 0
    for word in range(1, length + 1):
        if heads[word - 1] == ROOT or (heads[word - 1] == UNKNOWN and not partial):
            claim = sizes[word] + length * (
                int(heads[word - 1] == ROOT) + (given[word - 1] == ROOT)
            )
            if claim > best:
                root, best = word, claim
    for word in range(1, length + 1):
        if word == root:
            heads[word - 1] = ROOT
        elif heads[word - 1] <= ROOT:
            heads[word - 1] = UNKNOWN if partial else root
