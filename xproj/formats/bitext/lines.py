"""Plain text, a sentence a line: cleaned of Europarl's and Moses's marks, and read in step."""

import os
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, zip_longest

from xproj.base.errors import InputError
from xproj.formats.bitext.rows import Row
from xproj.formats.storage.files import Location
from xproj.formats.text.decoding import spaced
from xproj.formats.text.opened import Opened
from xproj.formats.text.units import Unit

_MARKUP = re.compile(r"</?(CHAPTER|SPEAKER|P|doc|srcset|refset|tstset)\b[^<]*>|<\?xml[^<]*>")
_WRAPPED = re.compile(r"<(s|seg)\b[^<>]*>(.*)</\1>")
_MOSES_ESCAPES = {
    "&amp;": "&",
    "&apos;": "'",
    "&quot;": '"',
    "&lt;": "<",
    "&gt;": ">",
    "&#91;": "[",
    "&#93;": "]",
    "&#124;": "|",
    "@-@": "-",
}
# What databases, spreadsheets and the TED corpus write for no text.
_NOTHING = frozenset(
    "__NULL__|_ _ NULL _ _|NULL|\\N|NaN|<NA>|#N/A|N/A|#VALUE!|#REF!|<range>".split("|")
)
_MOSES_ESCAPE = re.compile("|".join(_MOSES_ESCAPES))


def read_plain(file: Opened) -> Iterator[Unit]:
    name = file.name
    return (Unit(name, number, line) for number, line in enumerate(file.lines(), 1))


def is_known_markup(line: str) -> bool:
    """Europarl's tags or eBible's, or a sentence in NAACL's or WMT's."""
    return line.strip() == "<range>" or any(
        known.fullmatch(line.strip()) for known in (_MARKUP, _WRAPPED)
    )


def cleaned(text: str) -> str | None:
    """None for a line of markup."""
    text = spaced(text).strip()
    if text in _NOTHING:
        return ""
    if text.startswith("<"):
        if wrapped := _WRAPPED.fullmatch(text):
            text = wrapped[2].strip()
        elif _MARKUP.fullmatch(text):
            return None
    if "&" in text or "@" in text:
        return _MOSES_ESCAPE.sub(lambda escape: _MOSES_ESCAPES[escape[0]], text)
    return text


def composed_and_cleaned(text: str) -> str | None:
    return cleaned(text if text.isascii() else unicodedata.normalize("NFC", text))


def in_step(files: Mapping[str, Opened], sides: Sequence[Iterator[Unit]]) -> Iterator[Row]:
    names = tuple(file.name for file in files.values())
    for read, units in enumerate(zip_longest(*sides)):
        if None in units:
            rest = [chain([u] if u else [], side) for u, side in zip(units, sides, strict=True)]
            _require_blank(files, read, [(unit.text for unit in side) for side in rest])
            return
        yield Row(tuple([u.text for u in units]), names, tuple([u.line for u in units]))


def _require_blank(files: Mapping[str, Opened], read: int, rest: Sequence[Iterable[str]]) -> None:
    """`rest` is what each side has left when the shortest has ended."""
    surplus = [Counter(bool(line.strip()) for line in lines) for lines in rest]
    if any(lines[True] for lines in surplus):
        counts = (read + lines.total() for lines in surplus)
        raise unequal_sides(zip(files, (file.path for file in files.values()), counts, strict=True))


def unequal_sides(sides: Iterable[tuple[str, Location, int]]) -> InputError:
    """From each side's language, file and number of lines."""
    sizes = ", ".join(f"{os.fspath(path)} ({name}) has {n:,} lines" for name, path, n in sides)
    return InputError(
        f"the sides differ in length: {sizes}",
        "Line N of each file must translate line N of the others. If they are not aligned "
        'by sentence, set format = "documents".',
    )
