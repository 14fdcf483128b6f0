"""A verse a line: in eBible's fixed order, or after its reference."""

import re
from collections.abc import Hashable, Iterator
from functools import cache
from itertools import chain, count

from xproj.formats.scripture.references import (
    BOOKS,
    Verse,
    book_code,
    dotted_verses,
    numbered_book,
    verses,
)
from xproj.formats.scripture.versification import standard
from xproj.formats.text.opened import Opened
from xproj.formats.text.units import Unit

EBIBLE_LINES = 41_899
_CONTINUED = "<range>"  # the verse is part of the line before

_BOOK, _VERSES = (
    r"((?:[1-4] ?)?[^\W\d_]{2,}\.?(?: [^\W\d_]+){0,3})",
    r"(\d{1,3}[a-z]?(?:-\d{1,3})?)",
)
_NAMED = re.compile(rf"\[?{_BOOK}[\s|_](\d{{1,3}})[:.\t|_]{_VERSES}\]?(?:[\s|,;]+|$)")
_DOTTED = re.compile(r"((?:b\.)?[1-4]?[A-Za-z]+\.\d{1,3}\.\d[\w.-]*)(?:[\s|,;]+|$)")
_NUMBERED = re.compile(r"(\d\d?)(\d{3})(\d{3})(?:\.0)?(?:[\s|,;]+|$)")


def is_ebible(file: Opened) -> bool:
    return len(file.ahead(EBIBLE_LINES + 1)) == EBIBLE_LINES


def read_ebible(file: Opened) -> Iterator[Unit]:
    """In the original versification. Past the 66 books, a line's number is its id."""
    unit = None
    keys = chain[Hashable](_protestant_canon(), count(len(_protestant_canon())))
    for number, (text, key) in enumerate(zip(file.lines(), keys, strict=False), 1):
        if text.strip() != _CONTINUED:
            yield from [unit] if unit else []
            unit = Unit(file.name, number, text, (key,), standard("org")) if text.strip() else None
        elif unit:
            unit = unit._replace(keys=(*unit.keys, key))
    yield from [unit] if unit else []


def leading_reference(line: str) -> tuple[tuple[Verse, ...], str] | None:
    """The verses that a line starts by naming, and the rest of it."""
    if found := _NUMBERED.match(line):
        keys = verses(numbered_book(int(found[1])), int(found[2]), str(int(found[3])))
    elif found := _DOTTED.match(line):
        keys = dotted_verses(found[1])
    elif found := _NAMED.match(line):
        keys = verses(book_code(found[1]), int(found[2]), found[3])
    return (keys, line[found.end() :]) if found and keys else None


@cache
def _protestant_canon() -> list[Verse]:
    chapters = [
        (chapter, last) for chapter, last in standard("org").sizes.items() if chapter[0] in BOOKS
    ]
    return [Verse(*chapter, number + 1) for chapter, last in chapters for number in range(last)]
