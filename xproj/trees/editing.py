"""Moving and removing words while every other word keeps its head.

An `order` lists one sentence's words, from 1, as they are to stand.
"""

from dataclasses import replace

import numpy as np

from xproj.base.arrays import Bools, Ints, offsets_of
from xproj.base.kernels import kernel
from xproj.trees.sentences import ROOT, Sentences


def head_places(sentences: Sentences) -> Ints:
    """Where each word's head is in the batch; a word with no word for a head gets its own place."""
    places = np.repeat(sentences.offsets[:-1], sentences.lengths) + sentences.heads - 1
    return np.where(sentences.heads > ROOT, places, np.arange(sentences.words))


def original_order(sentences: Sentences) -> Ints:
    """Each sentence's `order` before any move, joined."""
    return np.arange(sentences.words) - np.repeat(sentences.offsets[:-1], sentences.lengths) + 1


def rearranged(sentences: Sentences, orders: Ints, keep: Bools | None = None) -> Sentences:
    """The words in the given orders, less those not to `keep`, which must have no dependants."""
    places = np.repeat(sentences.offsets[:-1], sentences.lengths) + orders - 1
    offsets = sentences.offsets
    if keep is not None:
        places, offsets = places[keep[places]], offsets_of(keep)[offsets]
    numbers = np.zeros(sentences.words, np.int32)
    numbers[places] = np.arange(len(places)) - np.repeat(offsets[:-1], np.diff(offsets)) + 1
    heads = np.where(sentences.heads > ROOT, numbers[head_places(sentences)], sentences.heads)
    return replace(sentences, heads=heads).take_words(places, sentences.ids, offsets)


def mirrored(sentences: Sentences) -> Sentences:
    """Each sentence from its last word to its first."""
    lengths = np.repeat(sentences.lengths, sentences.lengths)
    return rearranged(sentences, lengths + 1 - original_order(sentences))


@kernel
def branch(heads: Ints, head: int, word: int) -> int:
    """The child of `head` that `word` is or descends from; `head` for itself; else ROOT."""
    while word > ROOT and word != head and heads[word - 1] != head:
        word = heads[word - 1]
    return max(word, ROOT)


@kernel
def move_subtree(heads: Ints, order: Ints, word: int, gap: int) -> None:
    """Gather `word` and its descendants just before what now stands at `order[gap]`."""
    before = order.copy()
    filled = 0
    for place in range(len(order) + 1):
        if place == gap:
            for other in before:
                if branch(heads, word, other) != ROOT:
                    order[filled] = other
                    filled += 1
        if place < len(order) and branch(heads, word, before[place]) == ROOT:
            order[filled] = before[place]
            filled += 1


@kernel
def place_of(order: Ints, word: int) -> int:
    place = 0
    while order[place] != word:
        place += 1
    return place


def concatenated(parts: Sentences) -> Sentences:
    """One sentence of each run of parts with the same id. Only the first part keeps its root."""
    is_first = np.diff(parts.ids, prepend=-1) != 0
    offsets = np.append(parts.offsets[:-1][is_first], parts.words)
    before = np.repeat(parts.offsets[:-1] - offsets[np.cumsum(is_first) - 1], parts.lengths)
    heads = np.where(parts.heads > ROOT, parts.heads + before, parts.heads).astype(np.int32)
    whole = replace(parts, ids=parts.ids[is_first], offsets=offsets, heads=heads)
    return whole.only_arcs((heads > ROOT) | ((heads == ROOT) & (before == 0)))
