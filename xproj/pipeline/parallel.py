"""A parallel corpus that is ready for projection, however it was made."""

from dataclasses import dataclass, field
from typing import NamedTuple

from xproj.formats.tables import Table
from xproj.protocols import AnyTagger
from xproj.tokeniser.tokeniser import Tokeniser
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
    tagger: AnyTagger | None = None
    tokeniser: Tokeniser | None = None
    rejects: tuple[Table, ...] = ()
    set_aside: dict[str, int] = field(default_factory=dict)  # never reached `target`, by reason
