"""The one reading layer: any text file, however stored, as lines of composed (NFC) Unicode.

Only a line feed ends a line. `str.splitlines` and `str.split` also break at characters that real
sentences hold, which would shift every later pair or link.
"""

import codecs
import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import chain

from xproj.base.errors import InputError
from xproj.base.progress import say
from xproj.formats.storage.files import Location
from xproj.formats.storage.input_path import encoding_of
from xproj.formats.text.containers import read_bytes
from xproj.tokeniser.roles import ZERO_WIDTH_SPACE
from xproj.tokeniser.scripts import may_be_unspaced

MAX_LINE_CHARACTERS = 10_000_000

_MARKS = (  # UTF-32's begins as UTF-16's does
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CARRIAGE_RETURNS = re.compile(r"(?<!\r)\r+\n")
_CONTROLS = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_CONTROLS_IN_LINES = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029]")
_TOKEN = re.compile(r"\S(?:[^ \t]*\S)?")


def read_lines(
    path: Location, encoding: str | None = None, *, language: str | None = None
) -> Iterator[str]:
    """The lines of a file, without their ends. `language` picks the member of an archive."""
    return lines_of(read_blocks(path, encoding, language=language))


def lines_of(blocks: Iterable[str]) -> Iterator[str]:
    return chain.from_iterable(block[:-1].split("\n") for block in blocks)


def read_blocks(
    path: Location, encoding: str | None = None, *, language: str | None = None
) -> Iterator[str]:
    """The text of a file in blocks of whole lines, each line ending in one line feed."""
    return decode_blocks(read_bytes(path, language), path, encoding)


def decode_blocks(chunks: Iterator[bytes], path: Location, encoding: str | None) -> Iterator[str]:
    """`read_blocks` for a caller that has already looked at the first bytes."""
    first = next(chunks, b"")
    encoding = _encoding_of(first, encoding or encoding_of(path), path)
    decoder = codecs.getincrementaldecoder(encoding)()
    line, unfinished, ends_in_cr = 1, "", False
    for chunk in chain([first], chunks, [b""]):
        try:
            text = unfinished + decoder.decode(chunk, final=not chunk)
        except UnicodeDecodeError as error:
            raise _undecodable(error, encoding, path, line) from None
        # The old Macintosh ended lines so. Beside line feeds, a lone one is part of its sentence.
        ends_in_cr |= (
            line == 1 and "\n" not in text and text.count("\r") > 1 and "\r" in text.rstrip("\r")
        )
        text = text.replace("\r", "\n") if ends_in_cr else text
        end = text.rfind("\n") + 1
        unfinished = text[end:]
        if len(unfinished) > MAX_LINE_CHARACTERS:
            cause = f"a line is longer than {MAX_LINE_CHARACTERS:,} characters"
            raise InputError(cause, "Give text with a line feed after each line.", path, line)
        if end:
            yield _tidied(text[:end])
            line += text.count("\n")
    if unfinished.strip("\ufeff\x1a"):  # DOS ends a file with Ctrl-Z
        yield _tidied(unfinished + "\n")


def split_tokens(line: str) -> list[str]:
    """The tokens of pre-tokenised text. A no-break or thin space inside one is part of it."""
    if ZERO_WIDTH_SPACE in line and may_be_unspaced(line):
        line = line.replace(ZERO_WIDTH_SPACE, " ")
    return _TOKEN.findall(line)


def spaced(line: str) -> str:
    """With a space for each control character, colour code and Unicode line separator."""
    return line if line.isprintable() else _CONTROLS.sub(" ", line)


def spaced_lines(block: str) -> str:
    """As `spaced`, for each line."""
    return _CONTROLS_IN_LINES.sub(" ", block)


def _tidied(block: str) -> str:
    if "\r" in block:
        block = _CARRIAGE_RETURNS.sub("\n", block)
    if block.isascii():
        return block
    # Files joined with `cat` have a byte-order mark at each seam.
    block = block.removeprefix("\ufeff").replace("\n\ufeff", "\n")
    return unicodedata.normalize("NFC", block)


def _encoding_of(head: bytes, given: str | None, path: Location) -> str:
    try:
        "".encode(given or "utf-8")
        name = codecs.lookup(given or "utf-8").name
    except LookupError:
        cure = "Set `encoding` to a name such as utf-8, latin-1 or windows-1252."
        raise InputError(f"there is no encoding called {given!r}", cure, path) from None
    for mark, marked in _MARKS:
        if head.startswith(mark):
            return marked
    even, odd = head[0:2000:2].count(0), head[1:2000:2].count(0)
    if abs(even - odd) > max(2, len(head[:2000]) // 25):
        return "utf-16-le" if odd > even else "utf-16-be"
    if not name.startswith("utf") and _is_accented_utf8(head):
        # One setting covers all sides of a bitext, and other text is almost never valid UTF-8.
        say(f"warning: {path} is UTF-8, and is read as such although `encoding` is {given}")
        return "utf-8"
    return {"utf-16": "utf-16-le", "utf-32": "utf-32-le"}.get(name, name)


def _is_accented_utf8(head: bytes) -> bool:
    try:
        return not codecs.getincrementaldecoder("utf-8")().decode(head).isascii()
    except UnicodeDecodeError:
        return False


def _undecodable(error: UnicodeDecodeError, encoding: str, path: Location, line: int) -> InputError:
    line += error.object[: error.start].decode(encoding, "replace").count("\n")
    return InputError(
        f"byte 0x{error.object[error.start]:02X} is not {encoding.upper()} text",
        "Convert the file to UTF-8, or name its `encoding`, such as windows-1252 or latin-1 "
        "(a key of the config or of one file in it; --encoding for train, parse and eval).",
        path,
        line,
    )
