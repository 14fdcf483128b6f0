"""A head with the name of its encoder: a tagger and parser of words. It starts torch when used."""

import threading
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from xproj.base.arrays import Floats, Stored
from xproj.encoder.embedded import Embedded, Scale
from xproj.encoder.identity import EncoderId, folder_of
from xproj.trees.corpus import in_memory
from xproj.trees.protocols import Epoch
from xproj.trees.sentences import Sentences
from xproj.trees.tags import TagSet, tag_set_of

if TYPE_CHECKING:
    from xproj.encoder.head import Head

_SENTENCES_AT_ONCE = 1000
# torch's number of threads belongs to the process, and a tokenizer is not for two threads at once.
_ONE_AT_A_TIME = threading.Lock()


class EncoderParser:
    history: Sequence[Epoch] = ()
    leaves_gaps = False

    def __init__(self, stored: Stored) -> None:
        self._stored = stored
        self.encoder = EncoderId(**stored.settings["encoder"])
        self.precision: str = stored.settings["precision"]
        self.labels: Sequence[str] = tuple(stored.settings["labels"])
        self.tag_set: TagSet | None = tag_set_of(stored.settings["tags"])
        self._scale = Scale(*(stored.arrays[name] for name in Scale._fields))

    @classmethod
    def of(cls, head: Stored, scale: Scale, encoder: EncoderId, precision: str) -> "EncoderParser":
        settings = {"kind": "encoder", "encoder": encoder._asdict(), "precision": precision}
        return cls(Stored(settings | head.settings, head.arrays | scale._asdict()))

    def tag(self, sentences: Sentences, threads: int = 1) -> Sentences:
        return replace(sentences, tags=self.parse(sentences.without_tags(), threads=threads).tags)

    def parse(
        self,
        sentences: Sentences,
        *,
        beam: int | None = None,
        threads: int = 1,
        constrained: bool = False,
    ) -> Sentences:
        """It also tags the words that have no tag. The search is exact, so there is no beam."""
        return _unweighted(self.weighted_parse(sentences, threads=threads, constrained=constrained))

    def weighted_parse(
        self, sentences: Sentences, *, threads: int = 1, constrained: bool = False
    ) -> Sentences:
        """An arc's weight is the probability of its head and label."""
        folder = self.require_encoder()
        from xproj.encoder.backbone import backbone_in

        parts = []
        for shard in in_memory(sentences, _SENTENCES_AT_ONCE):
            part = shard.load()
            with _ONE_AT_A_TIME:
                backbone = backbone_in(folder, self.encoder.digest, self.precision)
                vectors = backbone.vectors(part, threads)
                parts.append(self._predicted(part, vectors, threads, constrained))
        return Sentences.concat(parts)

    def parse_vectors(
        self, sentences: Sentences, vectors: Floats, *, threads: int = 1, constrained: bool = False
    ) -> Sentences:
        """As `parse`, for words that are already encoded."""
        return _unweighted(self._predicted(sentences, vectors, threads, constrained))

    def _predicted(
        self, sentences: Sentences, vectors: Floats, threads: int, constrained: bool
    ) -> Sentences:
        text = Embedded(sentences.take(sentences.lengths > 0), self._scale.standardised(vectors))
        trees = self._head.predict(text, constrained=constrained, threads=threads).trees
        return replace(trees, ids=sentences.ids, offsets=sentences.offsets)

    def describe(self) -> dict[str, Any]:
        return {"encoder": self.encoder._asdict()}

    def to_stored(self) -> Stored:
        return self._stored

    def require_encoder(self) -> str:
        """Its folder. It is an error if another encoder has its name."""
        return folder_of(self.encoder)

    @cached_property
    def _head(self) -> "Head":
        from xproj.encoder.head import Head

        return Head.from_stored(self._stored)


def _unweighted(trees: Sentences) -> Sentences:
    return replace(trees, weights=np.ones(trees.words, np.float32))
