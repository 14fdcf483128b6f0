"""USFM as people type it.

Each word of verse text comes out once under its own reference, or a warning gives the line. So
the file is first cut at its book, chapter and verse markers, and no other marker reaches past one.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, pairwise

from xproj.formats.scripture import styles
from xproj.formats.scripture.references import BOOKS, book_code, verses
from xproj.formats.scripture.sequence import Numbered, in_sequence
from xproj.formats.scripture.verse_text import NOTE, SPAN, WORD_EDGE, verse_text
from xproj.formats.scripture.versification import standard
from xproj.formats.text.decoding import MAX_LINE_CHARACTERS
from xproj.formats.text.faults import Faults
from xproj.formats.text.opened import Opened
from xproj.formats.text.units import Unit

MOST_CHARACTERS = 50_000_000  # a whole Bible with a gloss on each word has 20 million

_DIRECTION = "[\u200e\u200f]?"
_ONE = r"\d{1,3}(?!\d)(?:[a-f](?![^\s,‐-–\\\u200e\u200f-]))?"
_DIVISION = re.compile(
    rf"\\(?:(?:id|ID)(?![a-z])[^\S\n]*(?P<book>\w*)"
    rf"|[cC](?![a-z*])\s*{_DIRECTION}(?P<chapter>\d{{0,3}})"
    rf"|[vV](?![a-z*])\s*{_DIRECTION}(?P<verse>(?:{_ONE}"
    rf"(?:{_DIRECTION}(?:,| ?[‐-–-] ?){_DIRECTION}{_ONE})*)?){_DIRECTION}(?:[.)](?=\s))?)"
)
_ATTRIBUTES = r'\|(?:\s*[\w-]+\s*=\s*"[^"\\\n]*")+'
_MARKER = re.compile(
    r"\\(?P<milestone>[a-z]+\d?(?:-[se])?\s*(?:\|[^\\]*)?\\)?\*"
    r"|\\\+?(?P<name>[a-z]+\d*(?:-[se\d](?![a-z]))?|[A-Z]+\d?\b)?(?:(?P<closes>\*)|[ \xa0])?"
    rf"|{_ATTRIBUTES}(?:\s*(?=\\\+?\w*\*))?"
    # Other spans have no unnamed attribute, so a bar in them is text: many type it for a danda.
    r"|\|[^|\\]*(?=\\\+?(?:w[ghal]?|rb|jmp|ref)\*)"
)
_IN_NOTE = re.compile(r"f[rtkqlwpv]|fqa|fdc|x[okq]|xta|xop|x[on]t|xdc")
_ONE_CHAPTER = ("OBA", "PHM", "2JN", "3JN", "JUD")
_WORD = re.compile(r"\w")


def is_usfm(file: Opened) -> bool:
    is_marked = file.start[:1] == "\\" or "\n\\id " in file.start  # perhaps under a title
    has_verses = is_marked and re.search(r"\\v\s*\d", file.start)
    return bool(has_verses or re.match(r"\\id\s", file.start))


def read_usfm(file: Opened) -> Iterator[Unit]:
    with Faults(file.path) as faults:
        yield from in_sequence(_verses(file, faults), file, faults)


def _verses(file: Opened, faults: Faults) -> Iterator[Numbered]:
    whole = file.whole_text(MOST_CHARACTERS)
    book, chapter, line, counted, has_verses = "", None, 1, 0, False
    for mark, following in pairwise(chain(_DIVISION.finditer(whole), [None])):
        assert mark is not None
        line, counted = line + whole.count("\n", counted, mark.start()), mark.start()
        body = whole[mark.end() : following.start() if following else None]
        if len(body) > MAX_LINE_CHARACTERS:
            cause = f"a verse may have {MAX_LINE_CHARACTERS:,} characters"
            raise file.fault(cause, "Mark its verses with \\v.", line)
        first_line = line + mark[0].count("\n")
        if mark["book"] is not None:
            book, chapter, has_verses = book_code(mark["book"]), None, False
        elif mark["chapter"] is not None:
            chapter = int(mark["chapter"] or 0)
            if not mark["chapter"]:
                faults.add(line, "\\c has no number, so the chapter is set aside")
            elif book in BOOKS:
                _Passage(body, first_line, faults, is_verse=False).pieces()
        elif not book:
            cure = "Begin the book with \\id and its code, such as \\id MRK."
            raise file.fault("this verse is in no book", cure, line)
        elif not mark["verse"]:
            faults.add(line, "\\v has no number that can be read, so its text is set aside")
        elif chapter != 0:
            if not has_verses:
                _check_opening(book, chapter, line, faults)
            pieces, has_verses = _Passage(body, first_line, faults).pieces(), True
            keys, part = verses(book, chapter or 1, mark["verse"]), re.findall("[a-f]", mark[0])
            yield Numbered(line, verse_text(pieces, line, faults), keys, "".join(part))


def _check_opening(book: str, chapter: int | None, line: int, faults: Faults) -> None:
    if (book, 1) not in standard("org").sizes and (book, 1) not in standard("eng").sizes:
        faults.add(line, f"this verse is of the book `{book}`, which is not one of USFM's codes")
    elif chapter is None and book not in _ONE_CHAPTER:
        faults.add(line, "there is no \\c before this verse, so it is taken to be of chapter 1")


class _Passage:
    """What stands between a verse's or a chapter's number and the next."""

    def __init__(self, text: str, line: int, faults: Faults, is_verse: bool = True) -> None:
        self._text, self._faults, self._is_verse = text, faults, is_verse
        self._line, self._counted = line, 0
        self._pieces: list[str] = []
        self._heading: re.Match[str] | None = None
        self._heading_ends = self._closed_at = 0
        self._closed, self._is_spoilt = "", False

    def pieces(self) -> list[str]:
        """None of them, if a note in it has no end."""
        place = 0
        while marker := _MARKER.search(self._text, place):
            self._take(place, marker.start())
            place = self._after(marker)
        self._take(place, len(self._text))
        if (heading := self._heading) and self._is_verse:
            start = self._text.rfind("\n", 0, heading.start()) + 1
            if not start or self._text[start : heading.start()].strip():
                self._fault(heading.start(), f"all after \\{heading['name']} is left out")
        return [] if self._is_spoilt else self._pieces

    def _take(self, start: int, end: int) -> None:
        if self._heading is None and self._is_verse:
            self._pieces.append(self._text[start:end].replace("~", "\xa0").replace("//", " "))
        elif self._heading is None:
            if not self._is_spoilt and (word := _WORD.search(self._text, start, end)):
                self._fault(word.start(), "this text is in no verse, and is left out")
                self._is_spoilt = True
        elif word := _WORD.search(self._text, max(start, self._heading_ends), end):
            cause = f"this line is left out with the \\{self._heading['name']} above it"
            self._fault(word.start(), f"{cause}; if it is verse text, begin it with \\p")
            self._heading_ends = len(self._text)

    def _after(self, marker: re.Match[str]) -> int:
        """Act on a marker, and say where the text goes on."""
        name, end = (marker["name"] or "").lower(), marker.end()
        if not name:
            if marker[0][0] == "\\" and marker[0][-1] != "*":
                self._fault(marker.start(), "a backslash begins no marker")
                self._pieces.append(" ")
        elif marker["closes"]:
            if name in styles.NOTES:
                self._fault(marker.start(), f"\\{name}* ends no note, so a note may be in the text")
            self._closed, self._closed_at = name, end
        elif name in styles.NOTES or name in styles.ASIDES or _IN_NOTE.fullmatch(name):
            return self._after_note(marker, name)
        elif styles.PARAGRAPH.fullmatch(name):
            self._heading = None
            self._pieces.append(" ")
        elif styles.HEADING.fullmatch(name):
            if end > self._heading_ends or self._heading_ends == len(self._text):
                self._heading_ends = self._text.find("\n", end) % (len(self._text) + 1)
            self._heading = marker
        elif styles.SPAN.fullmatch(name) or self._end_of(name, end):
            reopens = (self._closed, self._closed_at) == (name, marker.start())
            self._pieces.append(
                WORD_EDGE if reopens or name in styles.SPANS_OF_WHOLE_WORDS else SPAN
            )
            if name == "w" and not self._end_of(name, end):
                self._fault(marker.start(), "\\w is not closed, so its lemma may be in the text")
        elif not name.endswith(("-s", "-e")):
            return self._after_unknown(marker, name)
        return end

    def _after_note(self, marker: re.Match[str], name: str) -> int:
        if _IN_NOTE.fullmatch(name):
            self._fault(marker.start(), f"\\{name} is in no note, and is taken to begin one")
            name = name[0]
        if closer := self._end_of(name, marker.end()):
            holds_the_space = self._text[closer.start() - 1].isspace()
            self._pieces.append(WORD_EDGE if holds_the_space else NOTE)
            return closer.end()
        if name in styles.NOTES and self._heading is None and self._is_verse:
            self._fault(marker.start(), f"\\{name} is not closed, so its verse is set aside")
            self._is_spoilt = True
            return len(self._text)
        if self._is_verse:
            self._fault(marker.start(), f"\\{name} is not closed, and is ignored")
        self._pieces.append(" ")
        return marker.end()

    def _after_unknown(self, marker: re.Match[str], name: str) -> int:
        """It may be a known one with no space after it."""
        self._pieces.append(" ")
        for size in range(min(len(name) - 1, 5), 0, -1):
            if styles.PARAGRAPH.fullmatch(known := name[:size]) or styles.SPAN.fullmatch(known):
                self._fault(marker.start(), f"\\{name[:30]} is read as \\{known} and a word")
                self._heading = self._heading if styles.SPAN.fullmatch(known) else None
                return marker.start("name") + size
        self._fault(marker.start(), f"\\{name[:30]} is no marker of USFM, and is ignored")
        return marker.end()

    def _end_of(self, name: str, start: int) -> re.Match[str] | None:
        """The closing marker, unless the same one opens again first."""
        # An unknown one is looked for only nearby, or many would take quadratic time.
        is_known = name in styles.NOTES or name in styles.ASIDES
        found = _next_of(name).search(
            self._text, start, len(self._text) if is_known else start + 2000
        )
        return found if found and found[1] else None

    def _fault(self, place: int, cause: str) -> None:
        first, last = sorted((self._counted, place))
        self._line += self._text.count("\n", first, last) * (1 if place == last else -1)
        self._counted = place
        self._faults.add(self._line, cause)


@lru_cache(maxsize=100)
def _next_of(name: str) -> re.Pattern[str]:
    closes = "e" if name == "esb" else r"\*"
    return re.compile(rf"\\\+?{name}(?:({closes})|(?![a-z\d]))", re.IGNORECASE)
