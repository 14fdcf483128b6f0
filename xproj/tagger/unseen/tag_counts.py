"""How often a text has each word with each tag."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Floats, Ints
from xproj.tagger.listed import headwords
from xproj.trees.sentences import Sentences
from xproj.trees.tags import one_hot


class TagCounts(NamedTuple):
    words: pa.StringArray  # headwords, the commonest first; no signs or numbers
    counts: Floats  # [word, tag]

    @classmethod
    def of(cls, forms: pa.StringArray, marginals: Floats) -> "TagCounts":
        distinct = forms.dictionary_encode()
        encoded = headwords(distinct.dictionary).dictionary_encode()
        of_word = np.asarray(encoded.indices)[np.asarray(distinct.indices)]
        counts = np.stack([np.bincount(of_word, column) for column in marginals.T], axis=1)
        order = np.argsort(-np.bincount(of_word), kind="stable")
        order = order[np.asarray(pc.match_substring_regex(encoded.dictionary, r"\pL"))[order]]
        return cls(encoded.dictionary.take(order), counts[order])

    @classmethod
    def of_tagged(cls, text: Sentences, tags: Sequence[str]) -> "TagCounts":
        return cls.of(text.forms, one_hot(text.tags, tags))

    @property
    def uses(self) -> Floats:
        return np.asarray(self.counts.sum(axis=1))

    def take(self, places: Ints) -> "TagCounts":
        return TagCounts(self.words.take(places), self.counts[places])

    def commonest(self, count: int) -> "TagCounts":
        return TagCounts(self.words[:count], self.counts[:count])

    def places(self, forms: pa.StringArray) -> Ints:
        """Each form's place among the words; -1 if it has none."""
        distinct = forms.dictionary_encode()
        places = pc.index_in(headwords(distinct.dictionary), self.words).fill_null(-1)
        return np.asarray(np.asarray(places)[np.asarray(distinct.indices)])

    def counts_of(self, forms: pa.StringArray) -> Floats:
        return np.asarray(np.pad(self.counts, ((0, 1), (0, 0)))[self.places(forms)])


def shares(counts: Floats) -> Floats:
    """Each row sums to 1, or stays 0."""
    return np.asarray(counts / counts.sum(axis=-1, keepdims=True).clip(1e-300))
