"""A trained tagger."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pyarrow as pa

from xproj.base.arrays import Ints, Stored
from xproj.perceptron.templates import compile_templates
from xproj.perceptron.threads import map_pieces
from xproj.perceptron.updates import learner_of
from xproj.perceptron.weights import Scorer, scorer_of
from xproj.perceptron.words import Vocabulary, WordTable
from xproj.tagger.decoding import choose_tags
from xproj.tagger.features import ATOMS, encode
from xproj.tagger.listed import TagList
from xproj.tagger.spellings import as_learnt
from xproj.trees.sentences import Sentences
from xproj.trees.tags import TagSet, tag_set_of


@dataclass(frozen=True, eq=False)
class Tagger:
    tags: tuple[str, ...]
    templates: tuple[str, ...]
    weights: Ints
    lexicon: WordTable  # the tags that each form had in training, as bits
    clusters: WordTable
    listed: TagList = field(default_factory=TagList)

    @property
    def tag_set(self) -> TagSet | None:
        return tag_set_of(self.tags)

    def tag(self, sentences: Sentences, threads: int = 1) -> Sentences:
        """The sentences with every tag predicted."""
        classes = np.concatenate(map_pieces(self._classes, sentences, threads))
        tags = pa.array(self.tags, pa.string()).take(classes)
        return self.listed.imposed(replace(sentences, tags=tags))

    def to_stored(self) -> Stored:
        arrays = self.lexicon.to_arrays("lexicon") | self.clusters.to_arrays("cluster")
        settings = {
            "kind": "perceptron",
            "tags": list(self.tags),
            "templates": list(self.templates),
            "listed": self.listed.entries,
        }
        return Stored(settings, {"weights": self.weights, **arrays})

    @classmethod
    def from_stored(cls, stored: Stored) -> "Tagger":
        values, arrays = stored
        lexicon, clusters = (WordTable.from_arrays(name, arrays) for name in ("lexicon", "cluster"))
        names = tuple(values["tags"]), tuple(values["templates"])
        return cls(*names, arrays["weights"], lexicon, clusters, TagList(values.get("listed", {})))

    @cached_property
    def _scorer(self) -> Scorer:
        return scorer_of(self.weights, compile_templates(self.templates, ATOMS))

    def _classes(self, piece: Sentences) -> Ints:
        vocabulary = as_learnt(Vocabulary.of(piece.forms), self.lexicon)
        words = encode(vocabulary, self.lexicon, self.clusters)
        idle, no_answers = learner_of(np.empty(0, np.int16)), np.empty(0, np.int64)
        return choose_tags(self._scorer, idle, len(self.tags), words, piece.offsets, no_answers, 0)
