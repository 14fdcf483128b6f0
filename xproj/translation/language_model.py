"""A trigram model over words or tags, with interpolated Kneser-Ney smoothing (Chen and Goodman)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Floats, Ints
from xproj.base.kernels import inline, kernel

# Code 0 is no word, so that n-grams of every order pack into keys of one table.
UNSEEN, BOUNDARY, _FIRST_WORD = 1, 2, 3
_BITS = 21
_LAST_WORD, _LAST_TWO = (1 << _BITS) - 1, (1 << 2 * _BITS) - 1
_DISCOUNT = 0.75


class Ngrams(NamedTuple):
    """A hash table. A negated key is a context, and holds the weight of backing off from it."""

    keys: Ints
    logs: Floats


@dataclass(frozen=True, eq=False)
class LanguageModel:
    vocabulary: pa.StringArray
    ngrams: Ngrams

    @classmethod
    def train(cls, words: pa.StringArray, offsets: Ints) -> "LanguageModel":
        """From a per-word column of some sentences, such as their forms or their tags."""
        vocabulary = pc.unique(words).drop_null()[: _LAST_WORD - _FIRST_WORD]
        first, second, third = _trigrams(_codes(words, vocabulary), offsets)
        trigrams, counts = np.unique((first << _BITS | second) << _BITS | third, return_counts=True)
        # Lower orders count the contexts that an n-gram was seen in, not its occurrences.
        bigrams, bigram_of, contexts = np.unique(
            trigrams & _LAST_TWO, return_inverse=True, return_counts=True
        )
        unigrams = np.arange(UNSEEN, len(vocabulary) + _FIRST_WORD)
        seen = np.bincount((bigrams & _LAST_WORD) - UNSEEN, minlength=len(unigrams)) + 1
        p1 = seen / seen.sum()
        p2, after_one, rest_one = _interpolate(
            bigrams, contexts, p1[(bigrams & _LAST_WORD) - UNSEEN]
        )
        p3, after_two, rest_two = _interpolate(trigrams, counts, p2[bigram_of])
        keys = np.concatenate([unigrams, bigrams, trigrams, -after_one, -after_two])
        logs = np.log(np.concatenate([p1, p2, p3, rest_one, rest_two]))
        slots = 1 << (2 * len(keys)).bit_length()
        ngrams = Ngrams(np.zeros(slots, np.int64), np.zeros(slots, np.float32))
        _fill(ngrams, keys, logs)
        return cls(vocabulary, ngrams)

    def codes(self, words: pa.StringArray) -> Ints:
        return _codes(words, self.vocabulary)

    def log_probabilities(self, first: Ints, second: Ints, third: Ints) -> Floats:
        """log P(third | first, second) over codes. A sentence has BOUNDARY twice before it."""
        return _look_up_all(self.ngrams, *(np.array(c, np.int64) for c in (first, second, third)))

    def score(self, words: pa.StringArray, offsets: Ints) -> Floats:
        """Each sentence's natural log probability, its end included."""
        logs = self.log_probabilities(*_trigrams(self.codes(words), offsets))
        return np.add.reduceat(logs, offsets[:-1] + np.arange(len(offsets) - 1))


def _codes(words: pa.StringArray, vocabulary: pa.StringArray) -> Ints:
    places = pc.index_in(words, vocabulary).fill_null(UNSEEN - _FIRST_WORD)
    return np.array(places, np.int64) + _FIRST_WORD


def _trigrams(codes: Ints, offsets: Ints) -> tuple[Ints, Ints, Ints]:
    third = np.insert(codes, offsets[1:], BOUNDARY)
    second = np.roll(third, 1)
    return np.where(second == BOUNDARY, BOUNDARY, np.roll(second, 1)), second, third


def _interpolate(ngrams: Ints, counts: Ints, lower: Floats) -> tuple[Floats, Ints, Floats]:
    """The n-grams' probabilities, their contexts, and the mass each leaves to the lower order."""
    contexts, of_ngram, kinds = np.unique(ngrams >> _BITS, return_inverse=True, return_counts=True)
    totals = np.bincount(of_ngram, counts)
    rest = _DISCOUNT * kinds / totals
    return (counts - _DISCOUNT) / totals[of_ngram] + rest[of_ngram] * lower, contexts, rest


@inline
def _slot(keys: Ints, key: int) -> int:
    mask = len(keys) - 1
    mixed = (key ^ key >> 29) * 0x2545F4914F6CDD1D
    slot = mixed >> 32 & mask
    while keys[slot] != 0 and keys[slot] != key:
        slot = (slot + 1) & mask
    return slot


@kernel
def _fill(ngrams: Ngrams, keys: Ints, logs: Floats) -> None:
    for at in range(len(keys)):
        slot = _slot(ngrams.keys, keys[at])
        ngrams.keys[slot], ngrams.logs[slot] = keys[at], logs[at]


@inline
def log_probability(ngrams: Ngrams, first: int, second: int, third: int) -> float:
    """log P(third | first, second), for kernels. Give 0 for context that is not known."""
    context, backed_off = first << _BITS | second, 0.0
    while True:
        slot = _slot(ngrams.keys, context << _BITS | third)
        if ngrams.keys[slot] != 0 or context == 0:
            return float(backed_off + ngrams.logs[slot])
        backed_off += ngrams.logs[_slot(ngrams.keys, -context)]  # an empty slot holds 0
        context = second if context > _LAST_WORD else 0


@kernel
def _look_up_all(ngrams: Ngrams, first: Ints, second: Ints, third: Ints) -> Floats:
    logs = np.empty(len(third))
    for at in range(len(logs)):
        logs[at] = log_probability(ngrams, first[at], second[at], third[at])
    return logs
