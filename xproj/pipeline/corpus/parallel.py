"""A parallel corpus that is ready for projection, however it was made."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import pyarrow as pa

from xproj.formats.contracts.alignments import links_of
from xproj.formats.tables.table import Table
from xproj.pipeline.models.files import ModelFile
from xproj.projection.sources import Source
from xproj.trees.sentences import Sentences
from xproj.trees.tags import TagSet


class Linked(NamedTuple):
    """The links of one source to the target."""

    table: Table
    flipped: bool  # the table's first language is the target


@dataclass(frozen=True)
class Parallel:
    """Every table has the target's ids."""

    language: str
    words: Table  # the target's
    sources: dict[str, Table]
    links: dict[str, Linked]
    tag_set: TagSet | None
    text: Table | None = None  # all of the target's as it was written, translated or not
    given: Table | None = None  # the target's sentences that came annotated
    tagged: Table | None = None  # `words` with their tags, if they had none
    tagger: ModelFile | None = None
    tokeniser: ModelFile | None = None
    rejects: tuple[Table, ...] = ()
    set_aside: dict[str, int] = field(default_factory=dict)  # never reached `words`, by reason
    monolingual: Table | None = None
    has_projected_tags: bool = False
    speller: ModelFile | None = None  # `monolingual` has been through it
    monolingual_as_written: Table | None = None
    relatives: Sequence[Table] = ()  # their gold trees, in the target's spelling

    @property
    def target(self) -> Table:
        return self.tagged or self.words

    @property
    def texts(self) -> list[Table]:
        """All the target's words."""
        return [self.words, *filter(None, [self.monolingual])]

    @property
    def aligned(self) -> dict[str, object]:
        """What a stage depends on that reads the words, the sources and the links."""
        return {"target": self.words, "sources": self.sources, "links": self.links}

    def source_tables(self, *columns: str) -> dict[str, Table]:
        """For a shard's `sources_in`."""
        tables = {f"{code} trees": trees.only(*columns) for code, trees in self.sources.items()}
        return tables | {f"{code} links": links.table for code, links in self.links.items()}

    @property
    def flipped(self) -> dict[str, bool]:
        return {code: links.flipped for code, links in self.links.items()}


def sources_in(rows: dict[str, pa.Table], flipped: dict[str, bool]) -> dict[str, Source]:
    return {
        code: Source(
            Sentences.from_arrow(rows[f"{code} trees"]), *links_of(rows[f"{code} links"], flip)
        )
        for code, flip in flipped.items()
    }
