"""A trained CRF tagger."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pyarrow as pa

from xproj.base.arrays import Floats, Ints, Stored
from xproj.perceptron.templates import compile_templates
from xproj.perceptron.threads import map_pieces
from xproj.perceptron.words import WordTable
from xproj.tagger.crf.chain import FeatureTable, marginals_of, new_chain, table_of
from xproj.tagger.crf.features import ATOMS, encode
from xproj.tagger.listed import TagList
from xproj.trees.sentences import Sentences
from xproj.trees.tags import TagSet, tag_set_of

_CLUSTERS = ("coarse", "fine")


@dataclass(frozen=True, eq=False)
class CrfTagger:
    tags: tuple[str, ...]
    templates: tuple[str, ...]
    weights: Ints  # int16
    scale: float
    transitions: Floats
    clusters: tuple[WordTable, ...]
    listed: TagList = field(default_factory=TagList)

    @property
    def tag_set(self) -> TagSet | None:
        return tag_set_of(self.tags)

    def tag(self, sentences: Sentences, threads: int = 1) -> Sentences:
        """Each word gets its likeliest tag."""
        classes = map_pieces(lambda piece: self.marginals(piece).argmax(axis=1), sentences, threads)
        return replace(
            sentences, tags=pa.array(self.tags, pa.string()).take(np.concatenate(classes))
        )

    def marginals(self, sentences: Sentences) -> Floats:
        """[word, tag]."""
        chain = new_chain(int(sentences.lengths.max(initial=0)), len(self.templates))
        words = encode(sentences, self.tags, self.clusters, self.listed)
        return marginals_of(self._table, np.exp(self.transitions), words, chain)[
            :, : len(self.tags)
        ]

    def to_stored(self) -> Stored:
        arrays = {"weights": self.weights, "transitions": self.transitions}
        for name, table in zip(_CLUSTERS, self.clusters, strict=True):
            arrays |= table.to_arrays(name)
        settings = {"tags": list(self.tags), "templates": list(self.templates), "scale": self.scale}
        return Stored({"kind": "crf", **settings, "listed": self.listed.entries}, arrays)

    @classmethod
    def from_stored(cls, stored: Stored) -> "CrfTagger":
        values, arrays = stored
        names = tuple(values["tags"]), tuple(values["templates"])
        clusters = tuple(WordTable.from_arrays(name, arrays) for name in _CLUSTERS)
        weights, listed = arrays["weights"], TagList(values.get("listed", {}))
        return cls(*names, weights, values["scale"], arrays["transitions"], clusters, listed)

    @cached_property
    def _table(self) -> FeatureTable:
        return table_of(self.weights, self.scale, compile_templates(self.templates, ATOMS))
