"""The head that parses from an encoder's vectors, as it learns from the sources' treebanks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from xproj.base.arrays import Stored
from xproj.encoder.budget import shared_out
from xproj.encoder.embedded import Embedded
from xproj.encoder.settings import Schedule
from xproj.formats.model_file import read_parts
from xproj.pipeline.encoder.choice import ChosenEncoder
from xproj.pipeline.encoder.vectors import EncodedText, encoded
from xproj.pipeline.models.files import ModelFile, learnt_part
from xproj.pipeline.store import Store
from xproj.tagger.listed import TagList
from xproj.trees.corpus import spread_words
from xproj.trees.sentences import Sentences
from xproj.trees.tags import UD_TAGS, UDT_TAGS, TagSet

if TYPE_CHECKING:
    from xproj.encoder.head import Head

_READ_OWN_TAGS = 0.7


@dataclass(frozen=True)
class TrainedHead:
    """A head, with the gold trees and the schedule that later training goes on with."""

    file: ModelFile
    sources: Sequence[EncodedText]
    schedule: Schedule
    sample: EncodedText | None = None
    listed: TagList = field(default_factory=TagList)

    def stored(self) -> Stored:
        settings, arrays = read_parts(self.file.path)["head"]
        return Stored(settings | {"listed": self.listed.entries}, arrays)

    def head(self) -> "Head":
        from xproj.encoder.head import Head

        return Head.from_stored(self.stored())


def source_head(
    store: Store,
    encoder: ChosenEncoder,
    treebanks: Mapping[str, Sentences],
    tag_set: TagSet | None,
    seed: int,
    has_own_tags: bool = False,
) -> TrainedHead:
    """It is not told the target, so that targets with the same sources share it."""
    each = shared_out([t.words for t in treebanks.values()], encoder.settings.treebank_words)
    sources = [
        encoded(store, encoder, f"treebank-{code}", spread_words(trees, each))
        for code, trees in treebanks.items()
    ]
    tags, schedule = UDT_TAGS if tag_set == "udt" else UD_TAGS, Schedule(seed, store.threads)
    schedule = schedule._replace(read_tags=_READ_OWN_TAGS) if has_own_tags else schedule

    def learn() -> Stored:
        from xproj.encoder.training import train_head

        return train_head(embedded_sources(sources), tags, schedule, "head-sources").to_stored()

    file = learnt_part(store, "head", "sources", learn, sources=sources, settings=(tags, schedule))
    return TrainedHead(file, sources, schedule)


def embedded_sources(sources: Sequence[EncodedText]) -> list[Embedded]:
    return [source.embedded(treebank=number) for number, source in enumerate(sources, 1)]
