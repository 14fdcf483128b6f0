"""Which sentences to encode, when only so many words can be."""

from collections.abc import Sequence

import numpy as np

from xproj.perceptron.words import fold
from xproj.trees.sentences import Sentences

_SMOOTHING_WORDS = 5  # so that a heading of one rare word is not the best sentence


def shared_out(sizes: Sequence[int], words: int) -> int:
    """The most that each may have, so that what the small ones leave goes to the others."""
    for done, size in enumerate(sorted(sizes)):
        if size * (len(sizes) - done) > words:
            return words // (len(sizes) - done)
        words -= size
    return max(sizes, default=0)


def most_varied(sentences: Sentences, words: int) -> Sentences:
    """Those with the rarest words: the news before a Bible's formulas."""
    forms = np.asarray(fold(sentences.forms).dictionary_encode().indices)
    rarity = np.append(0, np.cumsum(np.bincount(forms)[forms] ** -0.5))
    mean_rarity = np.diff(rarity[sentences.offsets]) / (sentences.lengths + _SMOOTHING_WORDS)
    order = np.argsort(-mean_rarity, kind="stable")
    fitting = np.searchsorted(np.cumsum(sentences.lengths[order]), words, "right")
    return sentences.take(np.sort(order[: max(fitting, 1)]))
