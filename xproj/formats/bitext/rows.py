"""What the readers of parallel text are given, and what they give."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

Cells = Iterator[tuple[int, Sequence[str]]]  # each row of a table, after its line


class Row(NamedTuple):
    """Each field has an item for each language."""

    texts: tuple[str, ...]  # empty where a language has nothing
    files: tuple[str, ...]  # their names, without the folder
    lines: tuple[int, ...]


@dataclass(frozen=True)
class Reading:
    """The keys of a [[bitext]] that say how to read it."""

    encoding: str | None = None
    format: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    versification: Mapping[str, str] = field(default_factory=dict)
