"""Verse numbers that were mistyped, or whose chapter's marker is missing."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from xproj.formats.scripture.references import BOOKS, Verse
from xproj.formats.scripture.verse_text import without_html
from xproj.formats.scripture.versification import standard
from xproj.formats.text.decoding import MAX_LINE_CHARACTERS
from xproj.formats.text.faults import Faults
from xproj.formats.text.opened import Opened
from xproj.formats.text.units import Unit

MOST_VERSES = 200_000  # of one file; a Bible with every deuterocanonical book has 42,000


class Numbered(NamedTuple):
    line: int
    text: str
    verses: tuple[Verse, ...]
    part: str = ""  # the letter of `3a`

    @property
    def first(self) -> int:
        return self.verses[0].number

    @property
    def last(self) -> int:
        return self.verses[-1].number


def in_sequence(found: Iterable[Numbered], file: Opened, faults: Faults) -> Iterator[Unit]:
    """The verses whose numbers can be trusted. Each of the others has its line in `faults`."""
    seen: set[Verse] = set()
    count, name, previous = 0, file.name, None
    for _, run in groupby((each for each in found if each.text), lambda each: each.verses[0][:2]):
        chapter, size = [], 0
        for each in run:
            chapter.append(each)
            size, count = size + len(each.text), count + len(each.verses)
            if size > MAX_LINE_CHARACTERS or count > MOST_VERSES:
                cause = f"a chapter may have {MAX_LINE_CHARACTERS:,} characters, "
                cause += f"and a file {MOST_VERSES:,} verses"
                raise file.fault(cause, "Give one translation in each file.", each.line)
        _check_chapter(chapter[0], previous, faults)
        previous = chapter[0]
        for each in _trusted(chapter, seen, faults):
            yield Unit(name, each.line, each.text, each.verses)


def first_of_each(units: Iterable[Unit], faults: Faults) -> Iterator[Unit]:
    """For files that give each verse its whole reference, in any order. A verse may go on in the
    next line, but one that comes again later is another text, or has a wrong reference."""
    seen, last = set[Verse](), set[Verse]()
    for unit in units:
        if not (own := {key for key in unit.keys if isinstance(key, Verse) and unit.text.strip()}):
            yield unit
        elif repeated := (own - last) & seen:
            faults.add(unit.line, "{} {}:{} comes again; it is set aside".format(*min(repeated)))
            last = set()
        else:
            seen |= (last := own)
            yield unit._replace(text=without_html(unit.text))


def _check_chapter(first: Numbered, previous: Numbered | None, faults: Faults) -> None:
    book, chapter, _ = first.verses[0]
    # The Old Testament's books have more chapters in some canons.
    if book in BOOKS[39:] and chapter and (book, chapter) not in standard("eng").sizes:
        faults.add(first.line, f"{book} has no chapter {chapter}")
    elif previous and (other := previous.verses[0]).book == book and other.chapter > chapter:
        cause = f"{book} {chapter} comes after chapter {other.chapter}, on line {previous.line}"
        faults.add(first.line, cause)


def _trusted(chapter: list[Numbered], seen: set[Verse], faults: Faults) -> list[Numbered]:
    kept: dict[int, Numbered] = {}  # by place
    places: dict[Verse, int] = {}
    uses, top = Counter(verse for each in chapter for verse in each.verses), 0
    for place, (before, own, after) in enumerate(
        zip([None, *chapter], chapter, [*chapter[1:], None], strict=False)
    ):
        name = "{} {}:{}".format(*own.verses[0])
        twin = places.get(own.verses[0])
        is_repeat = own.verses[0] in seen and not (
            own.part if twin is None else own.part != chapter[twin].part
        )
        if before and (before.verses, before.text) == (own.verses, own.text):
            faults.add(own.line, f"{name} is there twice, and is read once")
            continue
        if _starts_again(own, after, is_repeat, top, seen):
            cause = f"the numbers start again at {name}, so a chapter's number is missing or wrong"
            faults.add(own.line, f"{cause}; set aside as far as line {chapter[-1].line}")
            break
        if is_repeat and not _is_in_two_pieces(chapter, place):
            other = kept.pop(twin, None) if twin is not None else None
            also = f", and so is the one on line {other.line}" if other else ""
            faults.add(own.line, f"{name} comes again; it is set aside{also}")
            continue
        if is_repeat:
            faults.add(own.line, f"{name} comes again, and is read as the rest of that verse")
        elif own.part and uses[own.verses[0]] == uses[own.verses[-1]] == 1:
            faults.add(own.line, f"`{own.part}` is taken for a part of {name}, not for a word")
        elif before and own.first < before.first and not (own.part or before.part):
            faults.add(own.line, f"{name} comes after verse {before.first}, on line {before.line}")
        lacking = own.last + 1
        if (not after or after.first > lacking) and _holds_number(own, lacking, bool(after)):
            faults.add(own.line, f"{name} seems to hold verse {lacking}, which has no marker")
        kept[place], top = own, max(top, own.last)
        places |= dict.fromkeys(own.verses, place)
        seen.update(own.verses)
    return list(kept.values())


def _starts_again(
    own: Numbered, after: Numbered | None, is_repeat: bool, top: int, seen: set[Verse]
) -> bool:
    """One wrong number is followed by the right one; a new chapter goes on from its own."""
    if own.first == 1 and (is_repeat or (top > 2 and not own.part)):
        return after is None or after.first <= max(top, own.last + 1)
    return is_repeat and after is not None and after.verses[0] in seen


def _is_in_two_pieces(chapter: list[Numbered], place: int) -> bool:
    """The number is given again straight away, and none is missing before or after."""
    if not 2 <= place < len(chapter) - 1:
        return False
    earlier, before, own, after = chapter[place - 2 : place + 2]
    return (earlier.last + 1, before.last, own.last + 1) == (before.first, own.first, after.first)


def _holds_number(verse: Numbered, number: int, is_missing: bool) -> bool:
    """At a chapter's end no gap shows, so the number must follow a stop or a `v`."""
    sign = r"(?<![\d,.:])" if is_missing else r"(?:\b[vV] ?|[.!?।][^\w\s]* [/\\]?)"
    return bool(re.search(rf"{sign}{number}(?![\d,.:]?\d)", verse.text))
