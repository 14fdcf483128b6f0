"""Lemmas and morphological features, which go beside a batch of sentences."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from xproj.base.arrays import Bools, Floats
from xproj.trees.sentences import Sentence, Sentences


class Morphology(NamedTuple):
    """For each word; null where there is none."""

    lemmas: pa.StringArray
    features: pa.StringArray  # as CoNLL-U writes them

    @classmethod
    def unknown(cls, words: int) -> "Morphology":
        return cls(pa.nulls(words, pa.string()), pa.nulls(words, pa.string()))

    @classmethod
    def of(cls, sentences: Sequence[Sentence]) -> "Morphology":
        def column(name: str) -> pa.StringArray:
            lists = (getattr(s, name) or [None] * len(s.forms) for s in sentences)
            return pa.array([value for each in lists for value in each], pa.string())

        return cls(*map(column, cls._fields))

    @classmethod
    def concat(cls, parts: Sequence["Morphology"]) -> "Morphology":
        return cls(*map(pa.concat_arrays, zip(cls.unknown(0), *parts, strict=True)))

    @property
    def is_empty(self) -> bool:
        return all(column.null_count == len(column) for column in self)


class Analysis(NamedTuple):
    """All that a model says of a batch."""

    trees: Sentences
    morphology: Morphology
    confidences: Floats | None = None

    @classmethod
    def of(cls, trees: Sentences) -> "Analysis":
        return cls(trees, Morphology.unknown(trees.words))

    @classmethod
    def concat(cls, parts: Sequence["Analysis"]) -> "Analysis":
        """Without confidences."""
        trees = Sentences.concat([part.trees for part in parts])
        return cls(trees, Morphology.concat([part.morphology for part in parts]))

    def take(self, kept: Bools) -> "Analysis":
        """These sentences, without confidences."""
        words = np.repeat(kept, self.trees.lengths)
        return Analysis(
            self.trees.take(kept), Morphology(*(c.filter(words) for c in self.morphology))
        )

    def sentences(self) -> Iterator[Sentence]:
        """A column that no word of a sentence has is None."""
        columns = {name: each.to_pylist() for name, each in self.morphology._asdict().items()}
        if self.confidences is not None:
            columns["confidences"] = self.confidences.tolist()
        spans = pairwise(self.trees.offsets.tolist())
        for sentence, (start, end) in zip(self.trees, spans, strict=True):
            own = {name: column[start:end] for name, column in columns.items()}
            yield Sentence(
                *sentence, **{n: v for n, v in own.items() if v.count(None) < end - start}
            )
