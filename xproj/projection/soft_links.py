"""Every link of either direction with its probability, and each word's likeliest partner."""

from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Floats, Ints
from xproj.projection.sources import Source, usable_links
from xproj.trees.sentences import Sentences

_ONE_DIRECTION = (
    0.3  # the probability of another aligner's link that its two directions disagree on
)


class Partners(NamedTuple):
    words: Ints  # places in the other side's per-word columns
    probabilities: Floats  # 0 for a word with no link


class SoftLinks(NamedTuple):
    """Words are places in the per-word columns."""

    source: Ints
    target: Ints
    probabilities: Floats
    of_source: Partners
    of_target: Partners
    present: Floats  # for each target word, 1 if the source has its sentence
    faults: Ints  # a `Dropped` code for each sentence

    @classmethod
    def of(cls, target: Sentences, source: Source) -> "SoftLinks":
        _, faults = usable_links(target, source, "intersection")
        trees, pairs, given = source.sentences, [], []
        directions = source.forward, source.forward if source.reverse is None else source.reverse
        for links in directions:
            links = links.only(np.repeat(faults == 0, links.lengths))
            theirs, ours = links.words(trees.offsets, target.offsets)
            pairs.append(theirs * target.words + ours)
            given.append(links.certainties)
        distinct, first, times = np.unique(
            np.concatenate(pairs), return_index=True, return_counts=True
        )
        probabilities = np.concatenate(given)[first]
        probabilities[(times == 1) & (probabilities == 1)] = _ONE_DIRECTION
        theirs, ours = np.divmod(distinct, max(target.words, 1))
        probabilities /= np.maximum(np.bincount(ours, probabilities), 1)[ours]
        return cls(
            theirs,
            ours,
            probabilities,
            _likeliest(theirs, ours, probabilities, trees.words),
            _likeliest(ours, theirs, probabilities, target.words),
            np.repeat(faults == 0, target.lengths).astype(np.float32),
            faults,
        )


def _likeliest(own: Ints, other: Ints, probabilities: Floats, words: int) -> Partners:
    best = Partners(np.zeros(words, np.int64), np.zeros(words, np.float32))
    np.maximum.at(best.probabilities, own, probabilities)
    chosen = probabilities == best.probabilities[own]
    best.words[own[chosen]] = other[chosen]
    return best
