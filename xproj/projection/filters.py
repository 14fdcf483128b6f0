"""Which projected sentences are worth learning from, with a named reason for each drop."""

import numpy as np

from xproj.base.arrays import Floats, Ints, run_totals
from xproj.projection.reasons import Dropped
from xproj.projection.settings import FilterSettings
from xproj.trees.projectivity import completable
from xproj.trees.sentences import MAX_WORDS, UNKNOWN, Sentences


def attached(sentences: Sentences) -> Ints:
    """How many words of each sentence have a head."""
    return run_totals(sentences.heads != UNKNOWN, sentences.offsets)


def coverage(sentences: Sentences) -> Floats:
    """The share of each sentence's words that have a head."""
    return np.asarray(attached(sentences) / np.maximum(sentences.lengths, 1))


def drop_reasons(sentences: Sentences, settings: FilterSettings, faults: Ints) -> Ints:
    """The first filter that each sentence fails, as a `Dropped` code.

    `faults` has a row for each source; a sentence is lost to them only if it has one in every row.
    """
    share = coverage(sentences)
    reasons: Ints = faults.max(axis=0) * faults.all(axis=0)
    for reason, fails in (
        (Dropped.EMPTY, sentences.lengths == 0),
        (Dropped.TOO_LONG, sentences.lengths > MAX_WORDS),
        (Dropped.LOW_COVERAGE, (share < settings.min_coverage) | (share == 0)),
    ):
        reasons[fails & (reasons == Dropped.KEPT)] = reason
    if settings.projective:
        left = np.flatnonzero(reasons == Dropped.KEPT)
        trees = sentences.take(left)
        reasons[left[~completable(trees.heads, trees.offsets)]] = Dropped.NON_PROJECTIVE
    return reasons
