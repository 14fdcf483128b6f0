"""Sentences with their words' vectors."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Floats
from xproj.trees.sentences import Sentences

TARGET = 0

_SAMPLED_WORDS, _LEAST_DEVIATION = 50_000, 1e-2


class Scale(NamedTuple):
    """Each language's vectors are standardised by its own, which takes out much of the language."""

    mean: Floats
    deviation: Floats

    @classmethod
    def of(cls, vectors: Sequence[Floats]) -> "Scale":
        step = sum(map(len, vectors)) // _SAMPLED_WORDS + 1
        sample = np.concatenate([each[::step] for each in vectors], dtype=np.float32)
        return cls(sample.mean(axis=0), sample.std(axis=0).clip(_LEAST_DEVIATION))

    def standardised(self, vectors: Floats) -> Floats:
        return np.asarray((vectors - self.mean) / self.deviation, np.float16)


class Embedded(NamedTuple):
    sentences: Sentences
    vectors: Floats  # [word, dimension], standardised
    treebank: int = TARGET  # the sources count from 1
    tag_weights: Floats | None = None  # as `sentences.weights` are for the arcs
