"""A list of words with their tags, as a speaker typed it or a dictionary exported it."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from itertools import takewhile
from typing import NamedTuple

from xproj.base.errors import InputError
from xproj.base.progress import say
from xproj.formats.bitext.delimited import between_tabs, csv_cells
from xproj.formats.bitext.rows import Cells
from xproj.formats.bitext.sheets import is_ods, is_xlsx, sheets_of
from xproj.formats.lexicons.categories import Categories
from xproj.formats.lexicons.dictionaries import is_lift, is_mdf, read_dictionary
from xproj.formats.lexicons.tag_names import tags_named
from xproj.formats.storage.files import Location
from xproj.formats.text.budget import Budget
from xproj.formats.text.markup import seems_by_lines, seems_by_start
from xproj.formats.text.opened import Opened
from xproj.trees.tags import UD_TAGS

_FORMULA = re.compile(r"'*[=+\-@]")  # behind apostrophes too, so that the guard can be undone
_TAG_TITLE = re.compile(r"(?i)\b(tags?|u?pos|class|category|speech|guess|answer)\b")
_CURE = "Give a word in the first column, and its tags in the second."


class Entry(NamedTuple):
    word: str
    tags: Sequence[str]  # of UD; none if the answer was left blank


class Stem(Entry):
    """A dictionary's headword, which stands for its inflected forms too."""


def read_tag_list(path: Location, categories: Mapping[str, str] | None = None) -> list[Entry]:
    """`categories` has the tags of a dictionary's own parts of speech."""
    file = Opened(path)
    if is_xlsx(file) or is_ods(file):
        return _of_sheets(file)
    if is_lift(file) or is_mdf(file):
        return _of_dictionary(file, Categories(categories))
    if seems := seems_by_start(file) or seems_by_lines(file.sample):
        cure = f"{_CURE} Or give a dictionary, as LIFT or from Toolbox."
        raise file.fault(f"this seems to be {seems}, which is not read as a word list", cure)
    return _entries(_without_margin(_cells(file), Budget(file)), file)


def _of_dictionary(file: Opened, categories: Categories) -> list[Entry]:
    entries: list[Entry] = []
    for forms, names in read_dictionary(file):
        senses = [categories.tags(name) for name in names]
        # With one sense unknown, the word may have a tag that the others rule out.
        tags = list(dict.fromkeys(tag for sense in senses for tag in sense)) if all(senses) else []
        entries += [Stem(form, tags) for form in forms if tags]
    categories.warn_of_unknown(file.path)
    if not entries:
        cure = "Export it with its grammatical information (\\ps in Toolbox)."
        raise file.fault("no word of the dictionary has a known part of speech", cure)
    return entries


def _of_sheets(file: Opened) -> list[Entry]:
    budget = Budget(file)
    sheets = [(name, _without_margin(rows, budget)) for rows, name in sheets_of(file)]
    lists = [sheet for sheet in sheets if any(_is_entry(cells) for _, cells in sheet[1])]
    entries = []
    for name, rows in lists or sheets[:1] or [("", [])]:
        try:
            entries += _entries(rows, file)
        except InputError as error:
            cause = f"in the sheet `{name}`, {error.cause}" if len(sheets) > 1 else error.cause
            raise file.fault(cause, error.cure, error.line) from None
    for name, _ in (sheet for sheet in sheets[not lists :] if sheet not in lists):
        say(f"warning: {file.path}: the sheet `{name}` has no word with a tag, and is not read")
    return entries


def _is_entry(cells: Sequence[str]) -> bool:
    tags, unknown = tags_named("".join(cells[1:2]))
    return bool(tags and not unknown)


def _entries(rows: Sequence[tuple[int, list[str]]], file: Opened) -> list[Entry]:
    """Any rows before the first that has a tag are a title and a header."""
    path = file.path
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
    tabbed, commas = sum("\t" in line for line in file.sample), sum(map(_is_csv_entry, file.sample))
    if tabbed or commas:
        return between_tabs(file) if tabbed >= commas else csv_cells(file)
    return ((number, line.split(maxsplit=1)) for number, line in enumerate(file.lines(), 1))


def _is_csv_entry(line: str) -> bool:
    """In `dog noun, verb` the comma parts two tags."""
    return bool(re.match(r'\s*("[^"]*"|[^\s,;|]+)\s*[,;|]', line))


def _without_margin(rows: Cells, budget: Budget) -> list[tuple[int, list[str]]]:
    """The rows that have text, less any empty columns on the left."""
    tidy = []
    for line, cells in rows:
        if any(own := list(_tidied(cells))):
            budget.spend("".join(own), line, 1 + len(own) // 5)
            tidy.append((line, own))
    margin = min((next(n for n, cell in enumerate(cells) if cell) for _, cells in tidy), default=0)
    return _word_first([(line, cells[margin:]) for line, cells in tidy])


def _word_first(rows: list[tuple[int, list[str]]]) -> list[tuple[int, list[str]]]:
    """A header may have the words and the tags in other columns."""
    for start, (_, header) in enumerate(takewhile(lambda row: not _is_entry(row[1]), rows[:20])):
        titles = [cell.lower() for cell in header]
        tags = [place for place, title in enumerate(titles) if _TAG_TITLE.search(title)]
        if "word" in titles[1:] and titles[0] != "word":
            places = [titles.index("word"), *tags[:1]]
            return [(n, ["".join(row[p : p + 1]) for p in places]) for n, row in rows[start:]]
    return rows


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
