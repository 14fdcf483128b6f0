"""Flat word classes by the exchange algorithm (Martin, Liermann and Ney 1998).

Each word in turn moves to the class that most raises the likelihood of a class bigram model,
which up to a constant is  sum f(bigrams[a, b]) - 2 sum f(sizes[a])  with f(n) = n log n.
"""

from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Floats, Ints, offsets_of
from xproj.base.kernels import inline, kernel

_MOST_SWEEPS = 12
_SETTLED = 0.01  # the share of words that may still move in the last sweep


class Neighbours(NamedTuple):
    """For each word, the other words on one side of it, and how often each is there."""

    offsets: Ints
    words: Ints
    counts: Ints

    @classmethod
    def of(cls, words: Ints, others: Ints, vocabulary: int) -> "Neighbours":
        pairs, counts = np.unique(words * vocabulary + others, return_counts=True)
        words, others = np.divmod(pairs, vocabulary)
        return cls(offsets_of(np.bincount(words, minlength=vocabulary)), others, counts)


def exchange(text: Ints, classes: int) -> tuple[Ints, Ints]:
    """Each word's class, and the classes' bigram counts.

    `text` is read as a ring. Its words are numbered from the most frequent down, and there are at
    least `classes` of them.
    """
    text = text.astype(np.int64)
    following = np.roll(text, -1)
    counts = np.bincount(text)
    vocabulary = len(counts)
    of_word = np.minimum(np.arange(vocabulary), classes - 1)
    bigrams = np.bincount(of_word[text] * classes + of_word[following], minlength=classes**2)
    bigrams = bigrams.reshape(classes, classes)
    differ = text != following
    after = Neighbours.of(text[differ], following[differ], vocabulary)
    before = Neighbours.of(following[differ], text[differ], vocabulary)
    doubled = np.bincount(text[~differ], minlength=vocabulary)
    sizes, table = bigrams.sum(axis=1), n_log_n(len(text))
    for _ in range(_MOST_SWEEPS):
        moved = _sweep(of_word, counts, doubled, before, after, bigrams, sizes, table)
        if moved <= _SETTLED * vocabulary:
            break
    return of_word, bigrams


def n_log_n(most: int) -> Floats:
    numbers = np.arange(most + 1.0)
    return np.asarray(numbers * np.log(np.maximum(numbers, 1)))


@kernel
def _sweep(
    of_word: Ints,
    counts: Ints,
    doubled: Ints,
    before: Neighbours,
    after: Neighbours,
    bigrams: Ints,
    sizes: Ints,
    f: Floats,
) -> int:
    classes = len(sizes)
    left, right = np.zeros(classes, np.int64), np.zeros(classes, np.int64)
    gains = np.zeros(classes)
    columns = bigrams.T.copy()  # kept in step, so that both are read along memory
    moved = 0
    for word in range(len(of_word)):
        home = of_word[word]
        if sizes[home] == counts[word]:
            continue  # the last word of a class stays
        _count_classes(before, word, of_word, left)
        _count_classes(after, word, of_word, right)
        _shift(bigrams, home, left, right, doubled[word], -1)
        _shift(columns, home, right, left, doubled[word], -1)
        sizes[home] -= counts[word]

        for c in range(classes):
            # The loops below count the diagonal cell twice over, once from each side.
            own = bigrams[c, c]
            gains[c] = f[own + left[c] + right[c] + doubled[word]] + f[own]
            gains[c] -= f[own + left[c]] + f[own + right[c]]
            gains[c] -= 2 * (f[sizes[c] + counts[word]] - f[sizes[c]])
        for other in range(classes):
            if left[other]:
                _add_gains(gains, bigrams[other], left[other], f)
            if right[other]:
                _add_gains(gains, columns[other], right[other], f)

        best = home
        for c in range(classes):
            if gains[c] > gains[best]:
                best = c
        _shift(bigrams, best, left, right, doubled[word], 1)
        _shift(columns, best, right, left, doubled[word], 1)
        sizes[best] += counts[word]
        of_word[word] = best
        moved += best != home
    return moved


@inline
def _add_gains(gains: Floats, counts: Ints, more: int, f: Floats) -> None:
    for c in range(len(gains)):
        gains[c] += f[np.uint64(counts[c] + more)] - f[np.uint64(counts[c])]


@inline
def _count_classes(neighbours: Neighbours, word: int, of_word: Ints, counts: Ints) -> None:
    for c in range(len(counts)):
        counts[c] = 0
    for at in range(neighbours.offsets[word], neighbours.offsets[word + 1]):
        counts[of_word[neighbours.words[at]]] += neighbours.counts[at]


@inline
def _shift(bigrams: Ints, c: int, left: Ints, right: Ints, doubled: int, sign: int) -> None:
    """Add a word's bigrams to those of class `c`, or take them away."""
    for other in range(len(left)):
        if left[other]:
            bigrams[other, c] += sign * left[other]
        bigrams[c, other] += sign * right[other]
    bigrams[c, c] += sign * doubled
