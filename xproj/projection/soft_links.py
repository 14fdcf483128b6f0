"""Every link of either direction with its probability, and each word's likeliest partner."""

from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Floats, Ints
from xproj.base.kernels import inline, kernel, wide
from xproj.projection.sources import Source, faults_of
from xproj.trees.links import Links
from xproj.trees.sentences import Sentences

_Direction = tuple[Ints, Ints, Ints, Floats]  # the columns of `Links`

# The probability of another aligner's link that its two directions disagree on.
_ONE_DIRECTION = 0.3
_ONE = np.uint64(1)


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
        faults, trees = faults_of(target, source), source.sentences
        one, other = _columns(source.forward), _columns(source.reverse or source.forward)
        theirs, ours, probabilities = _merged(one, other, trees.offsets, target.offsets, faults)
        probabilities /= np.maximum(np.bincount(ours, probabilities), 1)[ours]
        return cls(
            theirs,
            ours,
            probabilities,
            Partners(*_likeliest(theirs, ours, probabilities, trees.words)),
            Partners(*_likeliest(ours, theirs, probabilities, target.words)),
            np.repeat(faults == 0, target.lengths).astype(np.float32),
            faults,
        )


def _columns(links: Links) -> _Direction:
    """Writable and contiguous, whatever their origin, since Numba wants one type for both."""
    offsets, source, target, certainties = (
        np.require(column, kind, ("C", "W"))
        for column, kind in (
            (links.offsets, np.int64),
            (links.source, np.int32),
            (links.target, np.int32),
            (links.certainties, np.float32),
        )
    )
    return offsets, source, target, certainties


@kernel
def _merged(
    forward: _Direction, reverse: _Direction, their_offsets: Ints, our_offsets: Ints, faults: Ints
) -> tuple[Ints, Ints, Floats]:
    """Each distinct link, in the source's order, with the probability that it was first given."""
    room = len(forward[1]) + len(reverse[1])
    keys, probabilities = np.empty(room, np.int64), np.empty(room, np.float32)
    theirs, ours, count = np.empty(room, np.int64), np.empty(room, np.int64), 0
    for pair in np.flatnonzero(faults == 0):
        given, end = probabilities[count:], 0
        for offsets, sources, targets, certainties in (forward, reverse):
            for link in range(offsets[pair], offsets[pair + 1]):
                _insert(
                    keys, given, end, wide(sources[link]) << 32 | targets[link], certainties[link]
                )
                end += 1
        for link in range(end):
            if link and keys[link] == keys[link - 1]:
                continue
            is_alone = link + 1 == end or keys[link] != keys[link + 1]
            probabilities[count] = _ONE_DIRECTION if is_alone and given[link] == 1 else given[link]
            theirs[count] = their_offsets[pair] + (keys[link] >> 32)
            ours[count] = our_offsets[pair] + (keys[link] & 0xFFFFFFFF)
            count += 1
    return theirs[:count], ours[:count], probabilities[:count]


@inline
def _insert(keys: Ints, values: Floats, end: int, key: int, value: float) -> None:
    """Into the sorted `keys[:end]`, after any that are equal."""
    place = np.uint64(end)
    while place and keys[place - _ONE] > key:
        keys[place], values[place] = keys[place - _ONE], values[place - _ONE]
        place -= _ONE
    keys[place], values[place] = key, value


@kernel
def _likeliest(own: Ints, other: Ints, probabilities: Floats, words: int) -> tuple[Ints, Floats]:
    partners, best = np.zeros(words, np.int64), np.zeros(words, np.float32)
    for link, word in enumerate(own):
        if probabilities[link] >= best[word]:
            partners[word], best[word] = other[link], probabilities[link]
    return partners, best
