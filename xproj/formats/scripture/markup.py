"""Verses from the XML formats: USX, USFX, OSIS, Zefania, CES, and plain numbered books.

Each is a function that says what an element means; `read_xml_verses` does the rest.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from enum import Enum, auto
from itertools import chain
from typing import NamedTuple

from xproj.formats.scripture.books import with_known_books
from xproj.formats.scripture.references import Verse, book_code, dotted_verses, verses
from xproj.formats.scripture.sequence import Numbered, first_of_each, in_sequence
from xproj.formats.scripture.styles import ASIDES, HEADING, NOTES
from xproj.formats.scripture.verse_text import NOTE, SPAN, verse_text
from xproj.formats.text.faults import Faults
from xproj.formats.text.opened import Opened
from xproj.formats.text.units import Unit
from xproj.formats.text.xml_events import End, Event, Start, root_name, xml_events

_USFX_NOTES = ASIDES | NOTES | {"id", "ide", "h", "toc", "rem", "cl", "cp", "periph"}
_OSIS_NOTES = frozenset(("note", "header", "figure", "rdg", "speaker", "index"))
_OSIS_FRONT_MATTER = ("introduction", "colophon", "titlePage", "preface", "summary", "outline")
_ZEFANIA_NOTES = frozenset(
    ("NOTE", "XREF", "DIV", "CAPTION", "REMARK", "PROLOG", "MEDIA", "INFORMATION")
)
_PLAIN_NOTES = frozenset(
    ("note", "footnote", "fn", "f", "xref", "crossref", "title", "heading", "caption", "header")
)
_PLAIN_VERSE = re.compile(r"(?is)<(chapter|c) [^<>]*\d.{0,500}?<(verse?|v) |<verse [^<>]*chapter=")
_WORD = re.compile(r"\w")
_PLAIN_NUMBERS = ("number", "num", "n", "no", "nr", "bnumber", "cnumber", "vnumber", "id", "name")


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
    if name in ("note", "figure", "sidebar", "periph") or (name == "char" and style in ASIDES):
        return Kind.NOTE
    if name == "para" and HEADING.fullmatch(style):
        return Kind.HEADING
    return Kind.BLOCK if name in ("para", "cell", "optbreak") else Kind.INLINE


def usfx(name: str, attributes: dict[str, str]) -> Meaning:
    own, style = attributes.get("id", ""), attributes.get("sfm") or attributes.get("style", "")
    if name in ("book", "c", "v"):
        return Book(own) if name == "book" else Chapter(own) if name == "c" else VerseStart(own)
    if name == "ve":
        return Kind.VERSE_END
    if name in _USFX_NOTES or (name == "cs" and style in ASIDES):
        return Kind.NOTE
    if name in ("s", "d") or (name in ("p", "q") and HEADING.fullmatch(style)):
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
        return Book(attributes.get("bname", number) if book_code(number) == number else number)
    if name == "CHAPTER":
        return Chapter(attributes.get("cnumber", ""))
    if name == "VERS":
        return VerseStart(
            attributes.get("vnumber", "") + attributes.get("aix", ""), holds_text=True
        )
    return Kind.NOTE if name in _ZEFANIA_NOTES else Kind.BLOCK if name == "BR" else Kind.INLINE


def ces(name: str, attributes: dict[str, str]) -> Meaning:
    if name == "seg":
        return VerseStart(dotted_verses(attributes.get("id", "")), holds_text=True)
    return Kind.NOTE if name in ("note", "head") else Kind.INLINE


def is_numbered(file: Opened) -> bool:
    root = root_name(file.start)
    return root in ("bible", "versefile") or bool(root and _PLAIN_VERSE.search(file.start))


def numbered(name: str, attributes: dict[str, str]) -> Meaning:
    """Books that hold chapters that hold verses, as Beblia and OpenSong have them."""
    name, given = name.lower(), {key.lower(): value for key, value in attributes.items()}
    own = next((given[key] for key in _PLAIN_NUMBERS if given.get(key)), "")
    last_number = re.split(r"[.:\s]", own.strip())[-1]  # of an id such as Mark.1.2
    if name == "book" or (name == "b" and own):
        return Book(own)
    if name in ("chapter", "c"):
        return Chapter(last_number)
    if name in ("verse", "vers", "v"):
        book, chapter = (given.get(key) or given.get(key[0], "") for key in ("book", "chapter"))
        if book and chapter.isdecimal():  # each has its whole reference, as in eBible's VPL
            number = given.get("verse") or given.get("v") or last_number
            return VerseStart(verses(book_code(book), int(chapter[:3]), number), holds_text=True)
        return VerseStart(last_number, holds_text=True)
    if name in _PLAIN_NOTES:
        return Kind.NOTE
    return Kind.BLOCK if name in ("br", "p", "l", "line") else Kind.INLINE


def read_xml_verses(dialect: Dialect, file: Opened) -> Iterator[Unit]:
    events = xml_events(file.chunks(), file.path, ("verse", "v", "vers", "seg"))
    with Faults(file.path) as faults:
        found = _verses(dialect, events, file, faults)
        if dialect in (osis, ces):  # each verse has its whole reference
            units = (Unit(file.name, each.line, each.text, each.verses) for each in found)
            yield from first_of_each(units, faults)
        elif dialect in (usx, usfx):
            yield from in_sequence(found, file, faults)
        else:
            yield from with_known_books(in_sequence(found, file, faults), file.path)


def _verses(
    dialect: Dialect, events: Iterable[Event], file: Opened, faults: Faults
) -> Iterator[Numbered]:
    book, chapter, verse = "", 1, Numbered(0, "", ())
    pieces: list[str] = []
    open_elements: list[Meaning] = []
    notes, line, in_heading, in_chapter = 0, 0, False, False
    for event in chain(events, [Start("", {}, 0)]):
        is_text = bool(verse.verses and not notes and not in_heading)
        if isinstance(event, str):
            pieces += [event] * is_text
            if in_chapter and not (is_text or notes or in_heading) and _WORD.search(event):
                faults.add(line, "the text after this tag is in no verse, and is left out")
                in_chapter = False  # once for each gap
            continue
        if isinstance(event, End):
            meaning, step = open_elements.pop(), -1
        else:
            meaning, step = (
                dialect(event.name, event.attributes) if event.name else Kind.VERSE_END,
                1,
            )
            line = event.line
            if notes and isinstance(meaning, VerseStart):
                faults.add(event.line, "this verse is inside a note, and is left out with it")
            open_elements.append(meaning := Kind.NOTE if notes else meaning)
        if meaning is Kind.NOTE:
            pieces += [NOTE] * is_text
            notes += step
        elif meaning is Kind.INLINE:
            pieces += [SPAN] * (is_text and step > 0)
        elif meaning is Kind.HEADING or meaning is Kind.BLOCK:
            pieces += [" "] * is_text
            in_heading = step > 0 if meaning is Kind.HEADING else in_heading
        elif isinstance(meaning, str):
            pieces += [meaning] * (is_text and step > 0)
        elif step > 0 or (isinstance(meaning, VerseStart) and meaning.holds_text):
            if verse.verses:
                yield verse._replace(text=verse_text(pieces, verse.line, faults))
            verse, pieces = Numbered(0, "", ()), []
            if meaning is not Kind.VERSE_END:
                in_chapter = not isinstance(meaning, Book)
            if isinstance(meaning, Book):
                book, chapter = book_code(meaning.code), 1
            elif isinstance(meaning, Chapter):
                chapter = int(number[0]) if (number := re.match(r"\d{1,3}", meaning.number)) else 0
            elif isinstance(meaning, VerseStart) and isinstance(event, Start):
                verse, in_heading = _started(meaning, book, chapter, event.line), False
                if not verse.verses or not verse.verses[0].book:
                    cure = "Give it a number, inside a book that is named."
                    raise file.fault(
                        "this verse has no reference that can be read", cure, event.line
                    )


def _started(start: VerseStart, book: str, chapter: int, line: int) -> Numbered:
    if not isinstance(given := start.verses, str):
        return Numbered(line, "", given)
    return Numbered(line, "", verses(book, chapter, given), "".join(re.findall("[a-z]", given)))
