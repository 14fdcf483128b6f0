"""A file that is looked into before its reader is chosen. It is read once, so it may be a pipe."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import chain
from pathlib import PurePath

from xproj.base.errors import InputError
from xproj.formats.storage.files import (
    STANDARD_STREAM,
    Location,
    is_folder,
    is_stream,
    join,
    list_folder,
)
from xproj.formats.text.containers import member_bytes, read_bytes, zip_entries
from xproj.formats.text.decoding import decode_blocks, lines_of

_SAMPLE_LINES, _MANY_EMPTY = 100, 20_000
_TEXT_LINE = re.compile(r"(?m)^(?!#)[^\S\n]*+\S")
_MOST_LINES_AHEAD, _MOST_CHARACTERS_AHEAD = 1_000_000, 50_000_000


class Opened:
    """After looking, take `chunks`, `blocks` or `lines`, once."""

    def __init__(
        self, path: Location, encoding: str | None = None, member_for: str | None = None
    ) -> None:
        self.path, self.encoding, self._member_for = path, encoding, member_for
        self._zipped: tuple[Location, str] | None = None
        self._ahead: list[str] = []
        self._blocks_ahead: list[str] = []
        self._characters_ahead, self._has_text, self._waits = 0, False, True

    @property
    def name(self) -> str:
        return PurePath(os.fspath(self.path)).name

    @cached_property
    def is_folder(self) -> bool:
        return self.path != STANDARD_STREAM and is_folder(self.path)

    @cached_property
    def members(self) -> dict[str, int]:
        """The names in a folder, or in a zip archive with their sizes."""
        if self.is_folder:
            return dict.fromkeys(list_folder(self.path), 0)
        return {} if self._member_for else zip_entries(self.path)

    @cached_property
    def head(self) -> bytes:
        """The first bytes, unpacked."""
        return next(self._chunks, b"")

    @cached_property
    def start(self) -> str:
        """The first characters that are not blank, as far as ASCII shows them in any encoding."""
        plain = self.head[:8000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
        return re.sub("\r\n?", "\n", plain.decode("latin-1"))

    @cached_property
    def sample(self) -> list[str]:
        """The first lines that are not empty, however many empty ones come before."""
        wanted = _SAMPLE_LINES
        while True:
            ahead = self.ahead(wanted)
            found = [line for line in ahead if line.strip()]
            if len(found) >= _SAMPLE_LINES or len(ahead) < wanted:
                return found[:_SAMPLE_LINES]
            wanted *= 4

    def ahead(self, count: int) -> list[str]:
        """So many of the first lines, or as many as there are or memory allows."""
        while len(self._ahead) < min(count, _MOST_LINES_AHEAD):
            is_enough = self._has_text and not self._waits
            if is_enough or self._characters_ahead > _MOST_CHARACTERS_AHEAD:
                break
            if (block := next(self._blocks, None)) is None:
                break
            self._blocks_ahead.append(block)
            self._ahead += block[:-1].split("\n")
            self._characters_ahead += len(block)
            self._has_text = self._has_text or bool(_TEXT_LINE.search(block))
            # Nobody types so many empty lines. eBible's file of a New Testament begins so.
            self._waits |= len(self._ahead) > _MANY_EMPTY and not any(self._ahead[:_MANY_EMPTY])
        return self._ahead[:count]

    @contextmanager
    def not_waiting(self) -> Iterator[None]:
        """Look no further into a pipe than its first text: its writer may await our answer."""
        self._waits = not (self.path == STANDARD_STREAM or is_stream(self.path))
        try:
            yield
        finally:
            self._waits = True

    def chunks(self) -> Iterator[bytes]:
        return chain([self.head] if self.head else [], self._chunks)

    def lines(self) -> Iterator[str]:
        return chain(self._ahead, lines_of(self._blocks))

    def blocks(self) -> Iterator[str]:
        """Whole lines, each with its line feed."""
        return chain(self._blocks_ahead, self._blocks)

    def whole_text(self, most: int) -> str:
        """For a library that cannot stream."""
        blocks, size = [], 0
        for block in self.blocks():
            blocks.append(block)
            if (size := size + len(block)) > most:
                raise self.fault(f"a file of this kind may have {most:,} characters", "Split it.")
        return "".join(blocks) or "\n"

    def member(self, name: str, encoding: str | None = None) -> "Opened":
        """One of `members`."""
        inner = Opened(join(self.path, name), encoding)
        inner._zipped = None if self.is_folder else (self.path, name)
        return inner

    def fault(self, cause: str, cure: str, line: int | None = None) -> InputError:
        return InputError(cause, cure, self.path, line)

    @cached_property
    def _chunks(self) -> Iterator[bytes]:
        return (
            member_bytes(*self._zipped) if self._zipped else read_bytes(self.path, self._member_for)
        )

    @cached_property
    def _blocks(self) -> Iterator[str]:
        return decode_blocks(self.chunks(), self.path, self.encoding)
