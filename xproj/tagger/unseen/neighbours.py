"""The tags of the known words that are nearest to an unseen one, in spelling or in use."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist

from xproj.base.arrays import Floats, Ints
from xproj.tagger.unseen.tag_counts import TagCounts, shares
from xproj.trees.sentences import Sentences

_NEAREST, _AT_ONCE, _SPELLING_COST = 12, 500, 10.0
_EDIT_COST, _ANY_CONTEXT = 1.5, 20


def spelt_alike(words: pa.StringArray, known: TagCounts) -> Floats:
    """[word, tag]: the nearest forms' votes, which are small if even those are far."""
    votes, theirs = shares(known.counts) * known.uses[:, None] ** 0.25, _bare(known.words)
    ours, found = _bare(words), []
    for first in range(0, len(ours), _AT_ONCE):
        distances = _distances(some := ours[first : first + _AT_ONCE], theirs)
        nearest = np.argsort(distances, axis=1, kind="stable")[:, :_NEAREST]
        costs = np.take_along_axis(distances, nearest, 1) / [[len(word) + 1] for word in some]
        found.append((np.exp(-_SPELLING_COST * costs)[:, :, None] * votes[nearest]).sum(axis=1))
    return np.concatenate(found)


def used_alike(
    unseen: TagCounts, contexts: Floats, known: TagCounts, known_contexts: Floats, scale: float
) -> Floats:
    """[word, tag]: if each word stood for a known one, with like neighbours, frequency and letters.

    This finds a dialect's function words, which by their spelling would pass for nouns and verbs.
    `scale` is the size of the text over that of the corpus.
    """
    usual, uses = shares(known_contexts.sum(axis=0) + 1), unseen.uses[:, None] + 1
    odds = np.log(shares(known_contexts + _ANY_CONTEXT * usual) / usual)
    scores = contexts @ odds.T / np.sqrt(uses)  # a word's uses are far from independent
    scores -= 0.5 * np.log(uses / (scale * known.uses + 1)) ** 2
    scores -= _EDIT_COST * _distances(_bare(unseen.words), _bare(known.words))
    return shares(np.exp(scores - scores.max(axis=1, keepdims=True)) @ shares(known.counts))


def context_counts(words: TagCounts, text: Sentences, classes: Ints, size: int) -> Floats:
    """[word, class]: of the words before it, then of those after. Class 0 is a sentence's edge."""
    before, after, starts = np.roll(classes, 1), np.roll(classes, -1), text.offsets[:-1]
    before[starts[text.lengths > 0]] = after[starts - 1] = 0
    places, counts = words.places(text.forms), np.zeros((len(words.words) + 1, 2 * size))
    np.add.at(counts, (np.tile(places, 2), np.concatenate([before, size + after])), 1)
    return counts[:-1]


def _distances(ours: list[str], theirs: list[str]) -> Ints:
    return np.asarray(cdist(ours, theirs, scorer=Levenshtein.distance, dtype=np.uint8))


def _bare(words: pa.StringArray) -> list[str]:
    """Without accents, and cut to what a byte can count."""
    letters = pc.replace_substring_regex(pc.utf8_normalize(words, "NFD"), "[\u0300-\u036f]", "")
    return list(pc.utf8_slice_codeunits(letters, 0, 64).to_pylist())
