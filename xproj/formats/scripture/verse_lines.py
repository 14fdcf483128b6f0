"""A verse a line: in eBible's fixed order, or after its reference."""

import re
from collections.abc import Hashable, Iterable, Iterator
from functools import cache

import regex

from xproj.formats.scripture.references import (
    BOOKS,
    ORDINAL,
    Verse,
    book_code,
    dotted_verses,
    verses,
)
from xproj.formats.scripture.versification import standard
from xproj.formats.text.opened import Opened
from xproj.formats.text.units import Unit

EBIBLE_LINES = 41_899
CONTINUED = "<range>"  # the verse is part of the line before
_OLD, _NEW = 23_213, 7_957  # the lines of each Testament
# By its number of lines, how many of eBible's come before a file that was cut from one.
_CUTS = {EBIBLE_LINES: 0, _OLD + _NEW: 0, _OLD: 0, _NEW: _OLD, EBIBLE_LINES - _OLD: _OLD}

_WORD = r"\pL[\pL\pM'’-]*"
_BOOK = rf"((?:[1-4]\.? ?|(?i:{ORDINAL})[._])?{_WORD}\.?(?: {_WORD}){{0,3}})"
_VERSES = r"(\d{1,3}[a-f]?(?:[-–]\d{1,3}[a-f]?|(?:,\d{1,3})+(?= ))?)"
_END = r"(?:[\]):.]?(?:[\s|,;]+|$)|[\]):]?(?=[\p{Lu}\p{Pi}]))"
# A comma parts chapter and verse only where one stands before the chapter too: not in 10,000.
_CHAPTER = r"[\s|_,;]?\s*(\d{1,3})(?:: ?|[.\t|_]|(?<=[,;]\d+)[,;])"
_NAMED = regex.compile(rf"(?:\$\$\$|[\[(]|\s*){_BOOK}{_CHAPTER}{_VERSES}{_END}")
_IN_COLUMNS = regex.compile(rf"(\d\d?[ON]?)(?:[\t|]|:(?=\d{{3}}:))(\d{{1,3}})[\t|:]{_VERSES}{_END}")
_NUMBERED = re.compile(r"(\d\d?)(\d{3})(\d{3})(?:\.0)?(?:[\s|,;]+|$)")
_DOTTED = re.compile(r"((?:b\.)?[1-4]?[A-Za-z]+\.\d{1,3}\.\d[\w.-]*):?(?:[\s|,;]+|$)")
_MORE_NUMBERS = re.compile(r"(?:\d+\t+)+")  # such as the order of the verses


def is_ebible(file: Opened) -> bool:
    lines = file.ahead(EBIBLE_LINES + 1)
    return len(lines) == EBIBLE_LINES or (len(lines) < EBIBLE_LINES and CONTINUED in lines)


def read_ebible(file: Opened) -> Iterator[Unit]:
    """In the original versification. Where a line's verse cannot be told, as past the 66 books or
    in a part that is not a whole Testament, its number is its key."""
    known, name, table = (
        verses_of_lines(len(file.ahead(EBIBLE_LINES + 1))),
        file.name,
        standard("org"),
    )
    units = (
        # `//` is USFM's optional line break.
        Unit(name, number, " ".join(text.split("//")), (key,), table)
        for number, text in enumerate(file.lines(), 1)
        for key in list[Hashable](known[number - 1 : number]) or [number]
    )
    return (unit for unit in with_ranges_merged(units) if unit.text.strip())


def verses_of_lines(count: int) -> list[Verse]:
    """The verse of each line, if eBible's file or a Testament cut from it has so many."""
    return _protestant_canon()[_CUTS[count] :][:count] if count in _CUTS else []


def with_ranges_merged(units: Iterable[Unit]) -> Iterator[Unit]:
    last: Unit | None = None
    more: list[Hashable] = []
    for unit in units:
        is_continued = unit.text.strip() == CONTINUED
        if is_continued and unit.keys and last and len(more) < EBIBLE_LINES:
            more += unit.keys
            continue
        if last:
            yield last._replace(keys=(*last.keys, *more)) if more else last
        last, more = unit._replace(text="") if is_continued else unit, []
    if last:
        yield last._replace(keys=(*last.keys, *more))


def leading_reference(line: str) -> tuple[tuple[Verse, ...], str] | None:
    """The verses that a line starts by naming, and the rest of it."""
    if found := _DOTTED.match(line):
        keys = dotted_verses(found[1])
    elif (
        found := _NUMBERED.match(line)
        or _IN_COLUMNS.match(line)
        or _NAMED.match(line[:200].replace("\xa0", " "))
    ):
        keys = verses(book_code(found[1]), int(found[2]), found[3])
    if not (found and keys):
        return None
    more = _MORE_NUMBERS.match(line, found.end())
    return keys, line[(more or found).end() :]


@cache
def _protestant_canon() -> list[Verse]:
    chapters = [
        (chapter, last) for chapter, last in standard("org").sizes.items() if chapter[0] in BOOKS
    ]
    return [Verse(*chapter, number + 1) for chapter, last in chapters for number in range(last)]
