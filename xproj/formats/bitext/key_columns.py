"""The columns that name a row: an id or a reference, or book, chapter and verse."""

import re
from collections import Counter
from collections.abc import Hashable, Sequence

from xproj.formats.scripture.references import BOOKS, book_code, verses
from xproj.formats.scripture.verse_lines import leading_reference

# In English, and in the languages in which such tables are most often made. The first is preferred.
_TITLES = {
    "book": "bookcode book bookname bookid booknumber booknum booknr bookno bookabbrev bookindex "
    "origbookindex b bk livre libro livro buch kitab книга",
    "chapter": "chapternumber chapternum chapternr chapterno chapter chapterid origchapter c ch "
    "chap chapitre capítulo capitulo kapitel pasal глава",
    "verse": "versenumber versenum versenr verseno verse verses versecount verseid origverse v vs "
    "verset versículo versiculo vers ayat стих",
    "id": "id ref reference vref sentenceid sentid key osisid osisref verseid citation verse",
}
_AS_FLOAT = re.compile(r"\d+(\.\d*)?([eE]\+?0?[0-2])?")
_NUMBER = re.compile(r"\d{1,3}")
# Not the date that a spreadsheet makes of 2-3.
_VERSES = re.compile(r"(?i)(v\w*\W*)?\W?\d{1,3}[a-z]?([\s,&+‐-–-]+\d{1,3}[a-z]?){0,20}\W*")


def plain_title(title: str) -> str:
    return re.sub(r"[\W_]+", "", title.lower())


class KeyColumns:
    def __init__(self, header: Sequence[str], taken: int | None, sheet: str = "") -> None:
        """`taken` is the text's column. A sheet may be named for its book."""
        titles = ["" if place == taken else plain_title(each) for place, each in enumerate(header)]
        self.places = {
            part: titles.index(found[0])
            for part, names in _TITLES.items()
            if (found := [name for name in names.split() if name in titles])
        }
        self._above = {"book": sheet if len(sheet) > 2 and book_code(sheet) in BOOKS else ""}

    @property
    def has_verses(self) -> bool:
        return "verse" in self.places and bool({"book", "chapter"} & self.places.keys())

    def keys(self, cells: Sequence[str], seen: Counter[str]) -> tuple[Hashable, ...] | None:
        """`seen` counts each id's uses, since its nth goes with the other side's nth. None: its
        chapter or verse cannot be read."""
        given = {part: cells[place].strip() for part, place in self.places.items()}
        name = given.get("id", "")
        if self.has_verses:
            # Merged cells give a book or a chapter only once.
            self._above |= {part: given[part] for part in ("book", "chapter") if given.get(part)}
            book, chapter, verse = (
                self._above["book"],
                self._above.get("chapter", ""),
                given["verse"],
            )
            if reference := leading_reference(verse):
                return reference[0]
            if ":" in verse:
                chapter, _, verse = verse.partition(":")
            chapter, verse = _whole(chapter), _whole(verse)
            if book and _NUMBER.fullmatch(chapter) and _VERSES.fullmatch(verse[:200]):
                return verses(book_code(_whole(book)), int(chapter), verse) or None
            if book and "chapter" in given:
                return None
            name = f"{book} {chapter}:{verse}".strip()
        elif "id" not in given:
            return ()
        elif reference := leading_reference(name):
            return reference[0]
        seen[name] += 1
        return ((name.lstrip("0") or "0", seen[name]),)


def _whole(number: str) -> str:
    """A spreadsheet may write 12 as 12.0 or 1.2E+01."""
    is_whole = _AS_FLOAT.fullmatch(number) and len(number) < 20 and float(number).is_integer()
    return str(int(float(number))) if is_whole else number
