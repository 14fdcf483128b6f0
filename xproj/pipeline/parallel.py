"""A parallel corpus that is ready for projection, however it was made."""

from dataclasses import dataclass, field
from typing import NamedTuple

from xproj.formats.tables.table import Table
from xproj.spark.models import ModelFile
from xproj.trees.tags import TagSet


class Linked(NamedTuple):
    """The links of one source to the target. One table serves whichever of its pair is target."""

    table: Table
    flipped: bool  # the table's first language is the target


@dataclass(frozen=True)
class Parallel:
    target: Table
    sources: dict[str, Table]
    links: dict[str, Linked]
    tag_set: TagSet | None
    tagger: ModelFile | None = None
    tokeniser: ModelFile | None = None
    rejects: tuple[Table, ...] = ()
    set_aside: dict[str, int] = field(default_factory=dict)  # never reached `target`, by reason
    words: Table | None = None  # the target's, before they were tagged
    monolingual: Table | None = None
    has_projected_tags: bool = False

    @property
    def texts(self) -> list[Table]:
        """All the target's text."""
        return [self.words or self.target, *filter(None, [self.monolingual])]
