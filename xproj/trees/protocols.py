"""What tags, what parses and what aligns. Stages, voters and `Model` know no more than this."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

from xproj.base.arrays import Stored
from xproj.trees.links import Links
from xproj.trees.sentences import Sentences
from xproj.trees.tags import TagSet


class Epoch(NamedTuple):
    number: int
    sentences: int
    words: int
    updates: int
    dev_uas: float | None
    dev_las: float | None


class AnyTagger(Protocol):
    @property
    def tag_set(self) -> TagSet | None: ...

    def tag(self, sentences: Sentences, threads: int = 1) -> Sentences:
        """The sentences with every tag predicted."""

    def to_stored(self) -> Stored:
        """With the `kind` under which `xproj.model.kinds` finds its loader."""


class AnyParser(Protocol):
    @property
    def tag_set(self) -> TagSet | None: ...

    @property
    def labels(self) -> Sequence[str]: ...

    @property
    def history(self) -> Sequence[Epoch]: ...

    @property
    def leaves_gaps(self) -> bool:
        """Whether it may leave a word without a head."""

    def parse(
        self,
        sentences: Sentences,
        *,
        beam: int | None = None,
        threads: int = 1,
        constrained: bool = False,
    ) -> Sentences:
        """A labelled tree for each tagged sentence. `constrained` keeps the arcs it has."""

    def describe(self) -> dict[str, Any]:
        """JSON values for `xproj info`."""

    def to_stored(self) -> Stored:
        """With the `kind` under which `xproj.model.kinds` finds its loader."""


class AnyAligner(Protocol):
    def __call__(self, source: Sentences, target: Sentences, /) -> tuple[Links, Links]:
        """Forward links, at most one for each target word, and reverse, one for each source word.

        Both run from source to target. No sentence is empty or longer than `MAX_WORDS`.
        """
