"""Plain text, a sentence a line: cleaned of Europarl's and Moses's marks, and read in step."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, zip_longest

from xproj.errors import InputError
from xproj.formats.bitext.rows import Row
from xproj.formats.opened import Opened
from xproj.formats.text import spaced
from xproj.formats.units import Unit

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
_MOSES_ESCAPE = re.compile("|".join(_MOSES_ESCAPES))


def read_plain(file: Opened) -> Iterator[Unit]:
    name = file.name
    return (Unit(name, number, line) for number, line in enumerate(file.lines(), 1))


def is_known_markup(line: str) -> bool:
    """Europarl's tags, or a sentence in NAACL's or WMT's."""
    return any(known.fullmatch(line.strip()) for known in (_MARKUP, _WRAPPED))


def cleaned(text: str) -> str | None:
    """None for a line of markup."""
    text = spaced(text).strip()
    if text.startswith("<"):
        if wrapped := _WRAPPED.fullmatch(text):
            text = wrapped[2].strip()
        elif _MARKUP.fullmatch(text):
            return None
    if "&" in text or "@" in text:
        return _MOSES_ESCAPE.sub(lambda escape: _MOSES_ESCAPES[escape[0]], text)
    return text


def in_step(files: Mapping[str, Opened], sides: Sequence[Iterator[Unit]]) -> Iterator[Row]:
    names = tuple(file.name for file in files.values())
    rows = enumerate(zip_longest(*sides))
    for read, units in rows:
        if None not in units:
            yield Row(tuple([u.text for u in units]), names, tuple([u.line for u in units]))
            continue
        counts, only_blanks = [read] * len(sides), True
        for _, surplus in chain([(read, units)], rows):
            counts = [n + (unit is not None) for n, unit in zip(counts, surplus, strict=True)]
            only_blanks &= not any(unit and unit.text.strip() for unit in surplus)
        if not only_blanks:
            sizes = zip(files.items(), counts, strict=True)
            raise InputError(
                "the sides differ in length: "
                + ", ".join(
                    f"{os.fspath(f.path)} ({name}) has {n:,} lines" for (name, f), n in sizes
                ),
                "Line N of each file must translate line N of the others. If they are not aligned "
                'by sentence, set format = "documents".',
            )
