"""How densely a sentence is annotated (Rasooli and Collins 2015), and a budget of the best."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Array, Bools, Floats, Ints
from xproj.projection.filters import coverage
from xproj.trees.sentences import UNKNOWN, Sentences


def longest_span(sentences: Sentences) -> Ints:
    """Each sentence's longest run of words that all have a head."""
    places = np.arange(1, sentences.words + 1)
    starts = np.repeat(sentences.offsets[:-1], sentences.lengths)
    last_gap = np.maximum.accumulate(np.where(sentences.heads == UNKNOWN, places, starts))
    longest = np.zeros(len(sentences), np.int64)
    np.maximum.at(
        longest, np.repeat(np.arange(len(sentences)), sentences.lengths), places - last_gap
    )
    return longest


def dense(sentences: Sentences, min_coverage: float, min_span: int) -> Bools:
    """The paper's P80 together with P>=k, less the complete trees, P100."""
    share = coverage(sentences)
    return ((share >= min_coverage) | (longest_span(sentences) >= min_span)) & (share < 1)


class Cut(NamedTuple):
    """The first sentence left out, when the best scores go first and then the lowest ids."""

    score: float
    sentence_id: int

    def admits(self, scores: Floats, ids: Ints) -> Bools:
        tied = (scores == self.score) & (ids < self.sentence_id)
        return np.asarray((scores > self.score) | tied)


def cut_at(budget: int, batches: Iterable[tuple[Floats, Ints, Ints]]) -> Cut:
    """From batches of scores, ids and costs, holding no more of them than the budget buys."""
    scores: Array = np.zeros(0)
    ids: Array = np.zeros(0, np.int64)
    costs: Array = np.zeros(0, np.int64)
    for batch in batches:
        scores, ids, costs = map(np.concatenate, zip((scores, ids, costs), batch, strict=True))
        order = np.lexsort((ids, -scores))
        # The first sentence that does not fit stays, to keep out the cheaper ones behind it.
        order = order[: np.searchsorted(np.cumsum(costs[order]), budget, "right") + 1]
        scores, ids, costs = scores[order], ids[order], costs[order]
    return Cut(float(scores[-1]), int(ids[-1])) if costs.sum() > budget else Cut(-np.inf, 0)
