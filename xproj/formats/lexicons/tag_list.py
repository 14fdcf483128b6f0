"""A list of words with their tags, as a speaker typed it or a dictionary exported it."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from xproj.base.progress import say
from xproj.formats.bitext.delimited import between_tabs, csv_cells
from xproj.formats.bitext.rows import Cells
from xproj.formats.bitext.sheets import is_ods, is_xlsx, ods_cells, xlsx_cells
from xproj.formats.lexicons.tag_names import tags_named
from xproj.formats.storage.files import Location
from xproj.formats.text.opened import Opened
from xproj.trees.tags import UD_TAGS

_FORMULA = re.compile(r"'*[=+\-@]")  # behind apostrophes too, so that the guard can be undone
_TAG_TITLE = re.compile(r"(?i)\b(tags?|u?pos|class|category|speech|guess|answer)\b")
_CURE = "Give a word in the first column, and its tags in the second."


class Entry(NamedTuple):
    word: str
    tags: Sequence[str]  # of UD; none if the answer was left blank


def read_tag_list(path: Location) -> list[Entry]:
    """Any rows before the first that has a tag are a title and a header."""
    file = Opened(path)
    rows = _without_margin(_cells(file))
    if not any(len(cells) > 1 for _, cells in rows):
        raise file.fault("the word list has no second column" if rows else "it is empty", _CURE)
    entries: list[Entry] = []
    header: Sequence[str] | None = None
    for line, cells in rows:
        word, answer = [*cells, ""][:2]
        tags, unknown = tags_named(answer)
        if cells == header or (word.startswith(("#", "```")) and not tags):
            continue
        if unknown and header is None and not any(entry.tags for entry in entries):
            header, entries = cells, []
            if "word" in map(str.lower, cells[1:]) and word.lower() != "word":
                raise file.fault("the header has the words in another column", _CURE, line)
            if not _TAG_TITLE.search(answer):
                say(f"warning: {path}, line {line}: taken for a header, since {answer!r} is no tag")
        elif unknown:
            raise file.fault(f"{unknown[0][:30]!r} is not a tag", _cure(unknown[0], cells), line)
        elif word:
            entries.append(Entry(_unguarded(word), tags))
        elif tags:
            raise file.fault("this row has a tag but no word", _CURE, line)
    if not entries:
        raise file.fault("the word list has no words", _CURE)
    return entries


def format_sheet(rows: Iterable[Sequence[str]]) -> str:
    """TSV in which no cell can pass for a formula."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    for row in rows:
        cells = (" ".join(cell.split()) for cell in row)
        writer.writerow(f"'{cell}" if _FORMULA.match(cell) else cell for cell in cells)
    return text.getvalue()


def _unguarded(word: str) -> str:
    return word[1:] if word.startswith("'") and _FORMULA.match(word) else word


def _cells(file: Opened) -> Cells:
    if is_xlsx(file):
        return xlsx_cells(file, {})
    if is_ods(file):
        return ods_cells(file, {})
    tabbed, commas = sum("\t" in line for line in file.sample), sum(map(_is_csv_entry, file.sample))
    if tabbed or commas:
        return between_tabs(file) if tabbed >= commas else csv_cells(file)
    return ((number, line.split(maxsplit=1)) for number, line in enumerate(file.lines(), 1))


def _is_csv_entry(line: str) -> bool:
    """In `dog noun, verb` the comma parts two tags."""
    return bool(re.match(r'\s*("[^"]*"|[^\s,;|]+)\s*[,;|]', line))


def _without_margin(rows: Cells) -> list[tuple[int, list[str]]]:
    """The rows that have text, less any empty columns on the left."""
    tidy = [(line, list(_tidied(cells))) for line, cells in rows]
    tidy = [(line, cells) for line, cells in tidy if any(cells)]
    margin = min((next(n for n, cell in enumerate(cells) if cell) for _, cells in tidy), default=0)
    return [(line, cells[margin:]) for line, cells in tidy]


def _tidied(cells: Sequence[str]) -> Iterator[str]:
    for cell in cells:
        text = " ".join(unicodedata.normalize("NFC", cell).replace("\0", "").split())
        yield text[1:-1] if len(text) > 1 and text[0] == text[-1] == '"' else text


def _cure(name: str, cells: Sequence[str]) -> str:
    if close := get_close_matches(name.upper(), UD_TAGS, 1, 0.7):
        return f"Did you mean {close[0]}?"
    for column, cell in enumerate(cells[2:], 3):
        tags, unknown = tags_named(cell)
        if tags and not unknown:
            return f"The tags seem to be in column {column}. {_CURE}"
    return f"Use {', '.join(sorted(UD_TAGS))}, or a name such as `noun`; or leave it blank."
