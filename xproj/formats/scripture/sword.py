"""What SWORD's `diatheke` and `mod2imp` print, as lines that start with a reference."""

import re
from collections.abc import Iterable, Iterator

from xproj.formats.scripture.verse_lines import leading_reference
from xproj.formats.text.opened import Opened

_VERSE = re.compile(r"(?m)(?:^|>) *((?:I+ )?[A-Z][a-z]+(?: of [A-Z][a-z]+)? \d+:\d+: )")
_MODULE = re.compile(r"\(\w+\)\s*")  # named on the last line
_NOTE = re.compile(r'<(note|title)\b[^<>]*(?<!/)>.{0,5000}?</\1>|<div [^<>]*eID[^<>]*type="book".*')
_BLOCK = re.compile(r"</?(?:lb|lg?|div|p|chapter|milestone|br|list|item|cell|row)\b[^<>]*>")
_SPAN = re.compile(r" ?<[GH]\d+>|</?[A-Za-z][^<>]*>")  # Strong's numbers too


def is_sword(file: Opened) -> bool:
    start = file.start.replace("\xc2\xa0", " ")
    first = _VERSE.search(start)
    is_diatheke = first and start.count("\n", 0, first.start()) < 3  # after any heading
    return start.startswith("$$$") or bool(
        first and is_diatheke and _VERSE.search(start, first.end())
    )


def without_markup(lines: Iterable[str]) -> Iterator[str]:
    """Line for line, with an empty one for what is no verse text."""
    held, is_verse = list[str](), True  # `held` has a line that may be the next verse's heading
    for line in lines:
        is_indented = line.startswith(" ")
        if "<" in line:
            line = re.sub("  +", " ", _SPAN.sub("", _BLOCK.sub(" ", _NOTE.sub(" ", line))))
        reference = leading_reference(line)
        if line.startswith("$$$"):  # verse 0 is a chapter's or a book's introduction
            is_verse = reference is not None and reference[0][0].number > 0
        yield from [""] * len(held) if reference and is_indented else held
        held = ["" if _MODULE.fullmatch(line) or not is_verse else line]
        if reference:
            yield held.pop()
    yield from held
