"""The sentences that teach most within a budget of words.

A correction teaches the parser about the word's form and its ending, wherever else they occur. So
each is worth the doubt summed over all its uses in the text, and much less once it is covered.
Sentences are taken greedily by worth per word (Lin and Bilmes 2011).
"""

import numpy as np
import pyarrow.compute as pc

from xproj.base.arrays import Bools, Floats, Ints
from xproj.evaluation.attachment import is_punctuation
from xproj.tagger.listed import headwords
from xproj.trees.sentences import Sentences
from xproj.trees.tags import TAGS

_ENDING_LETTERS, _ENDING_WORTH, _LEFT_WHEN_COVERED = 2, 0.5, 0.3
_COST_POWER = 0.85  # below 1, or fragments would be favoured over whole sentences


def most_useful(parsed: Sentences, confidences: Floats, is_done: Bools, budget: int) -> Ints:
    """Places in `parsed`, best first. Those that are done are covered, and never chosen."""
    doubts = (1 - confidences) * ~is_punctuation(parsed)
    items = _items(parsed)
    count = int(items.max(initial=0)) + 1
    at_first = np.bincount(items.ravel(), np.append(doubts, _ENDING_WORTH * doubts), count)
    sentence_of = np.repeat(np.arange(len(parsed)), parsed.lengths)
    holders, held = np.divmod(np.unique(sentence_of * count + items), count)
    worth = at_first * _LEFT_WHEN_COVERED ** np.bincount(held[is_done[holders]], minlength=count)
    chosen, is_open = [], ~is_done & (parsed.lengths > 0)
    costs = np.maximum(parsed.lengths, 1) ** _COST_POWER
    while (is_open := is_open & (parsed.lengths <= budget)).any():
        gains = np.bincount(holders, worth[held], len(parsed)) / costs
        chosen.append(best := int(np.where(is_open, gains, -1).argmax()))
        is_open[best], budget = False, budget - int(parsed.lengths[best])
        worth[held[holders == best]] *= _LEFT_WHEN_COVERED
    return np.array(chosen, np.int64)


def _items(parsed: Sentences) -> Ints:
    """Two rows that number each word's form, and its ending with its tag."""
    words = headwords(parsed.forms)
    forms, endings = (
        np.asarray(each.dictionary_encode().indices, np.int64)
        for each in (words, pc.utf8_slice_codeunits(words, -_ENDING_LETTERS))
    )
    return np.stack([forms, parsed.words + endings * len(TAGS) + parsed.tag_codes])
