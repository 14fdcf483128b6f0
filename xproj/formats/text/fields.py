"""Toolbox's standard format: each field is a backslash, its marker and its text."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from xproj.formats.text.decoding import MAX_LINE_CHARACTERS
from xproj.formats.text.opened import Opened

_FIELD = re.compile(r"\s*\\([^\s\\]+)\s?")
_INSIDE = re.compile(r"(?<=\S) \\(\w+) ")


class Field(NamedTuple):
    line: int
    marker: str  # in lower case
    text: str  # with its spaces, by which an interlinear text's words are aligned


def markers_at_start(file: Opened) -> set[str]:
    """Told from the first bytes, so in any encoding."""
    start = file.head[:100_000].replace(b"\0", b"").decode("latin-1").lstrip("ï»¿ÿþ")
    return set(re.findall(r"(?:^|[\r\n])[ \t]*\\([^\s\\]+)", start.lower()))


def _a_field_a_line(file: Opened) -> Iterator[tuple[int, str]]:
    """Where a line break was lost, one of the file's own markers stands inside a line."""
    known = markers_at_start(file)
    for number, line in enumerate(file.lines(), 1):
        cuts = [found.start() for found in _INSIDE.finditer(line) if found[1].lower() in known]
        yield from ((number, line[start:end]) for start, end in pairwise([0, *cuts, len(line)]))


def read_fields(file: Opened) -> Iterator[Field]:
    """A line with no marker goes on with the field before."""
    first, marker, lines, size = 0, "", list[str](), 0
    for number, line in _a_field_a_line(file):
        if found := _FIELD.match(line):
            yield from [Field(first, marker, " ".join(lines))] if marker else []
            first, marker, lines, size = number, found[1].lower(), [line[found.end() :]], 0
        elif marker and line.strip():
            lines.append(line)
            if (size := size + len(line)) > MAX_LINE_CHARACTERS:
                cause = f"a field may have {MAX_LINE_CHARACTERS:,} characters"
                raise file.fault(cause, "Begin each field with its marker.", first)
    yield from [Field(first, marker, " ".join(lines))] if marker else []
