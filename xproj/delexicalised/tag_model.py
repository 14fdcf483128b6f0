"""Adapting a source treebank with a language model of the target's tags.

Selection is Søgaard's (2011); reordering follows Aufrant, Wisniewski and Yvon (2016).
"""

import numpy as np

from xproj.base.arrays import Ints
from xproj.base.kernels import kernel
from xproj.translation.language_model import BOUNDARY, LanguageModel, Ngrams, log_probability
from xproj.trees.editing import branch, move_subtree, original_order, place_of, rearranged
from xproj.trees.projectivity import completable
from xproj.trees.sentences import ROOT, Sentences

SELECTED_SHARE = 0.9
_REACH = 2  # a subtree passes at most this many of its siblings and head: a window of three
_LEAST_GAIN = 1e-6


def select(source: Sentences, model: LanguageModel) -> Sentences:
    """The sentences that look most like the target's, by log probability per word."""
    per_word = model.score(source.tags, source.offsets) / (source.lengths + 1)
    best = np.argsort(-per_word, kind="stable")[: int(np.ceil(SELECTED_SHARE * len(source)))]
    return source.take(np.sort(best))


def reorder(source: Sentences, model: LanguageModel) -> Sentences:
    """Move each subtree to the nearby place among its siblings that the model likes best.

    Trees stay projective; those that are not are left as they are.
    """
    orders, codes = original_order(source), model.codes(source.tags)
    for s in np.flatnonzero(completable(source.heads, source.offsets)):
        words = slice(source.offsets[s], source.offsets[s + 1])
        _reorder(source.heads[words], codes[words], model.ngrams, orders[words])
    return rearranged(source, orders)


@kernel
def _reorder(heads: Ints, codes: Ints, ngrams: Ngrams, order: Ints) -> None:
    best_score = _score(codes, ngrams, order)
    for word in range(1, len(order) + 1):
        if heads[word - 1] <= ROOT:
            continue
        start = order.copy()
        for step in (-1, 1):
            edge = _far_end(heads, start, heads[word - 1], place_of(start, word), step)
            for _ in range(_REACH):
                inside = 0 <= edge + step < len(start)
                if not inside or branch(heads, heads[word - 1], start[edge + step]) == ROOT:
                    break
                edge = _far_end(heads, start, heads[word - 1], edge + step, step)
                moved = start.copy()
                move_subtree(heads, moved, word, edge + max(step, 0))
                score = _score(codes, ngrams, moved)
                if score > best_score + _LEAST_GAIN:
                    best_score = score
                    for place in range(len(order)):
                        order[place] = moved[place]


@kernel
def _far_end(heads: Ints, order: Ints, head: int, place: int, step: int) -> int:
    """The last place, going by `step`, in the same branch of `head` as `place`."""
    own = branch(heads, head, order[place])
    while 0 <= place + step < len(order) and branch(heads, head, order[place + step]) == own:
        place += step
    return place


@kernel
def _score(codes: Ints, ngrams: Ngrams, order: Ints) -> float:
    first, second, total = BOUNDARY, BOUNDARY, 0.0
    for word in order:
        total += log_probability(ngrams, first, second, codes[word - 1])
        first, second = second, codes[word - 1]
    return total + log_probability(ngrams, first, second, BOUNDARY)
