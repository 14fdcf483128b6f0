"""Which sentences to encode, when only so many words can be."""

from collections.abc import Sequence

import numpy as np

from xproj.base.arrays import Array
from xproj.perceptron.words import fold
from xproj.trees.sentences import Sentences

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)  # its multiples are evenly spread, however many are taken
_SMOOTHING_WORDS = 5  # so that a heading of one rare word is not the best sentence


def shared_out(sizes: Sequence[int], words: int) -> int:
    """The most that each may have, so that what the small ones leave goes to the others."""
    for done, size in enumerate(sorted(sizes)):
        if size * (len(sizes) - done) > words:
            return words // (len(sizes) - done)
        words -= size
    return max(sizes, default=0)


def spread(sentences: Sentences, words: int) -> Sentences:
    """From all along the text."""
    return _first(sentences, np.arange(len(sentences), dtype=np.uint64) * _GOLDEN, words)


def most_varied(sentences: Sentences, words: int) -> Sentences:
    """Those with the rarest words: the news before a Bible's formulas."""
    forms = np.asarray(fold(sentences.forms).dictionary_encode().indices)
    rarity = np.append(0, np.cumsum(np.bincount(forms)[forms] ** -0.5))
    mean_rarity = np.diff(rarity[sentences.offsets]) / (sentences.lengths + _SMOOTHING_WORDS)
    return _first(sentences, -mean_rarity, words)


def _first(sentences: Sentences, ranks: Array, words: int) -> Sentences:
    order = np.argsort(ranks, kind="stable")
    fitting = np.searchsorted(np.cumsum(sentences.lengths[order]), words, "right")
    return sentences.take(np.sort(order[: max(fitting, 1)]))
