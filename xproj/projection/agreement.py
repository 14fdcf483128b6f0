"""Choose among a parser's best trees by agreement with the sources (McDonald et al. 2011)."""

from collections.abc import Sequence

import numpy as np

from xproj.base.arrays import Floats, Ints
from xproj.projection.arcs import NO_PARTNER, SourceArcs
from xproj.trees.sentences import ROOT, UNKNOWN


def agreement(candidates: Ints, source: SourceArcs) -> Ints:
    """The paper's ALIGN score for each candidate and sentence; `candidates` is [k, words] heads.

    An arc that the source has too counts 1. An arc of either side that joins two linked words,
    and that the other side lacks, counts -1.
    """
    projected = source.sentences
    linked = source.partners != NO_PARTNER
    starts = np.repeat(projected.offsets[:-1], projected.lengths)
    known = projected.heads != UNKNOWN
    between_linked = linked & ((candidates == ROOT) | linked[starts + (candidates - 1).clip(0)])
    points = np.where(known & (candidates == projected.heads), 1, -1 * between_linked - known)
    totals = np.pad(points.cumsum(axis=1), ((0, 0), (1, 0)))
    return np.diff(totals[:, projected.offsets])


def most_agreeing(candidates: Ints, scores: Floats, sources: Sequence[SourceArcs]) -> Ints:
    """Each word's head in its sentence's chosen candidate. A tie goes to the earlier candidate."""
    total = sum(agreement(candidates, source) for source in sources)
    chosen = np.where(np.isfinite(scores), total, -np.inf).argmax(axis=0)
    of_word = np.repeat(chosen, sources[0].sentences.lengths)
    return np.asarray(candidates[of_word, np.arange(len(of_word))])
