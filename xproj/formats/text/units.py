"""A piece of one language's text, as its reader finds it."""

from collections.abc import Hashable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from xproj.formats.scripture.versification import Versification


class Unit(NamedTuple):
    file: str  # its name, without the folder
    line: int
    text: str
    keys: tuple[Hashable, ...] = ()  # its id, or each verse that it covers; none: its place counts
    versification: "Versification | None" = None  # if the file says
