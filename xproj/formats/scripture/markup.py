"""Verses from the XML formats: USX, USFX, OSIS, Zefania and CES.

Each is a function that says what an element means; `verses_of` does the rest.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from enum import Enum, auto
from itertools import chain
from typing import NamedTuple

from xproj.formats.scripture.references import (
    Verse,
    book_code,
    dotted_verses,
    numbered_book,
    verses,
)
from xproj.formats.text.opened import Opened
from xproj.formats.text.units import Unit
from xproj.formats.text.xml_events import End, Event, Start, xml_events

# USFM's paragraphs that are no verse text: identification, introductions, titles and headings.
_HEADING = re.compile(
    r"(i[a-z]+|h|toca?|rem|sts|restore|usfm|mte?|ms|mr|s|sr|r|d|sp|sd|cl|cp|cd|qa|lit|periph)\d*"
)
_NOT_TEXT = frozenset(("rq", "va", "vp", "ca", "fm", "xt", "fig", "cat", "ndx", "pro"))
_USFX_NOTES = _NOT_TEXT | {
    "f",
    "fe",
    "ef",
    "x",
    "ex",
    "id",
    "ide",
    "h",
    "toc",
    "rem",
    "cl",
    "cp",
    "periph",
}
_OSIS_NOTES = frozenset(("note", "header", "figure", "rdg", "speaker", "index"))
_OSIS_FRONT_MATTER = ("introduction", "colophon", "titlePage", "preface", "summary", "outline")
_ZEFANIA_NOTES = frozenset(
    ("NOTE", "XREF", "DIV", "CAPTION", "REMARK", "PROLOG", "MEDIA", "INFORMATION")
)

# Converted files have HTML as text, often around a cross-reference.
_LEFT_OVER = re.compile(
    r"<font[^<>]*>\s*\([^<>]*\)\s*</font>|</?(font|span|sup|br|em|[ib])\b( [^<>]*)?/?>"
)


class Kind(Enum):
    INLINE = auto()
    BLOCK = auto()  # parts the words on either side
    HEADING = auto()  # left out, unless a verse starts inside it, as in a psalm's title
    NOTE = auto()  # left out
    VERSE_END = auto()


class Book(NamedTuple):
    code: str


class Chapter(NamedTuple):
    number: str


class VerseStart(NamedTuple):
    verses: str | tuple[Verse, ...]  # its number as printed, or its whole reference
    holds_text: bool = False  # or else it is a milestone


Meaning = Kind | Book | Chapter | VerseStart | str  # a string is text that the element stands for
Dialect = Callable[[str, dict[str, str]], Meaning]


def usx(name: str, attributes: dict[str, str]) -> Meaning:
    style = attributes.get("style", "")
    if name == "book":
        return Book(attributes.get("code", ""))
    if name in ("chapter", "verse"):
        number = attributes.get("number")
        return (
            Kind.VERSE_END
            if not number
            else Chapter(number)
            if name == "chapter"
            else VerseStart(number)
        )
    if name in ("note", "figure", "sidebar", "periph") or (name == "char" and style in _NOT_TEXT):
        return Kind.NOTE
    if name == "para" and _HEADING.fullmatch(style):
        return Kind.HEADING
    return Kind.BLOCK if name in ("para", "cell", "optbreak") else Kind.INLINE


def usfx(name: str, attributes: dict[str, str]) -> Meaning:
    own, style = attributes.get("id", ""), attributes.get("sfm") or attributes.get("style", "")
    if name in ("book", "c", "v"):
        return Book(own) if name == "book" else Chapter(own) if name == "c" else VerseStart(own)
    if name == "ve":
        return Kind.VERSE_END
    if name in _USFX_NOTES or (name == "cs" and style in _NOT_TEXT):
        return Kind.NOTE
    if name in ("s", "d") or (name in ("p", "q") and _HEADING.fullmatch(style)):
        return Kind.HEADING
    return (
        Kind.BLOCK
        if name in ("p", "q", "b", "tc", "tcr", "th", "thr", "optionalLineBreak")
        else Kind.INLINE
    )


def osis(name: str, attributes: dict[str, str]) -> Meaning:
    if name == "verse" and "eID" not in attributes:
        found = dotted_verses(attributes.get("osisID") or attributes.get("sID", ""))
        return VerseStart(found, "sID" not in attributes)
    if name in ("verse", "chapter"):
        return Kind.VERSE_END
    if name in _OSIS_NOTES or (name == "div" and attributes.get("type") in _OSIS_FRONT_MATTER):
        return Kind.NOTE
    if name == "title":
        return Kind.HEADING
    if name in ("q", "milestone") and "marker" in attributes and attributes.get("type") != "x-p":
        return attributes["marker"]
    return Kind.BLOCK if name in ("p", "l", "lg", "lb", "div", "item", "cell") else Kind.INLINE


def zefania(name: str, attributes: dict[str, str]) -> Meaning:
    name, number = name.upper(), attributes.get("bnumber", "")
    if name == "BIBLEBOOK":
        is_standard = number.isdecimal() and not numbered_book(int(number[:3])).isdecimal()
        return Book(
            numbered_book(int(number[:3])) if is_standard else attributes.get("bname", number)
        )
    if name == "CHAPTER":
        return Chapter(attributes.get("cnumber", ""))
    if name == "VERS":
        return VerseStart(attributes.get("vnumber", ""), holds_text=True)
    return Kind.NOTE if name in _ZEFANIA_NOTES else Kind.BLOCK if name == "BR" else Kind.INLINE


def ces(name: str, attributes: dict[str, str]) -> Meaning:
    if name == "seg":
        return VerseStart(dotted_verses(attributes.get("id", "")), holds_text=True)
    return Kind.NOTE if name in ("note", "head") else Kind.INLINE


def read_xml_verses(dialect: Dialect, file: Opened) -> Iterator[Unit]:
    events = xml_events(file.chunks(), file.path, ("verse", "v", "VERS", "vers", "seg"))
    return verses_of(dialect, events, file)


def verses_of(dialect: Dialect, events: Iterable[Event], file: Opened) -> Iterator[Unit]:
    book, chapter, line = "", 1, 0
    keys: tuple[Verse, ...] = ()
    pieces: list[str] = []
    open_elements: list[Meaning] = []
    notes, in_heading = 0, False
    for event in chain(events, [Start("", {}, 0)]):
        if isinstance(event, str):
            pieces += [event] * bool(keys and not notes and not in_heading)
            continue
        if isinstance(event, End):
            meaning, step = open_elements.pop(), -1
        else:
            meaning = (
                Kind.VERSE_END
                if not event.name
                else Kind.NOTE
                if notes
                else dialect(event.name, event.attributes)
            )
            open_elements.append(meaning)
            step = 1
        if meaning is Kind.NOTE:
            notes += step
        elif meaning is Kind.HEADING:
            in_heading = step > 0
        elif meaning is Kind.BLOCK or isinstance(meaning, str):
            pieces.append(" " if meaning is Kind.BLOCK else meaning * (step > 0 and not in_heading))
        elif meaning is not Kind.INLINE and (step > 0 or _closes(meaning)):
            if keys:
                yield Unit(file.name, line, _tidied(pieces), keys)
            keys, pieces = (), []
            if isinstance(meaning, Book):
                book, chapter = book_code(meaning.code), 1
            elif isinstance(meaning, Chapter):
                chapter = int(number[0]) if (number := re.match(r"\d{1,3}", meaning.number)) else 0
            elif isinstance(meaning, VerseStart) and isinstance(event, Start):
                given, line, in_heading = meaning.verses, event.line, False
                keys = verses(book, chapter, given) if isinstance(given, str) else given
                if not keys or not keys[0].book:
                    cure = "Give it a number, inside a book that is named (\\id in USFM)."
                    raise file.fault("this verse has no reference that can be read", cure, line)


def _closes(meaning: Meaning) -> bool:
    return isinstance(meaning, VerseStart) and meaning.holds_text


def _tidied(pieces: list[str]) -> str:
    return unicodedata.normalize(
        "NFC", re.sub(r"[ \t\r\n]+", " ", _LEFT_OVER.sub("", "".join(pieces))).strip()
    )
