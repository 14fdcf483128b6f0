"""Lines that start with an id or a verse's reference."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import pairwise

from xproj.formats.scripture.books import with_known_books
from xproj.formats.scripture.references import BOOKS, Verse
from xproj.formats.scripture.sequence import first_of_each
from xproj.formats.scripture.verse_lines import leading_reference, with_ranges_merged
from xproj.formats.text.faults import Faults
from xproj.formats.text.opened import Opened
from xproj.formats.text.units import Unit

_BEFORE_TAB = re.compile(r"([^\s\d]*\d\S*)(?:\t|$)")
_BEFORE_SPACE = re.compile(r"([^\s\d]*\d\S*?)[.:)|]?(?:\s+|$)")
_QUOTED_TEXT = re.compile(r'"?([^"\t,;]*\d)"?[\t,;]"((?:[^"]|"")*)"')  # from a spreadsheet
_LIKE_A_REFERENCE = re.compile(r"\W*(?:\S+\s+){0,3}?\S*\d\s*:\s*\d")
# It may begin a book's name by chance, as `Am` does, or be no name at all.
_SHORT_WORD = re.compile(r"\w[a-z]{1,2} |\d{7}|\w+ \d+\.\d")
_NEARLY_ALL, _FEWEST_PLAIN_NUMBERS = 0.9, 20


def has_ids(file: Opened) -> bool:
    """A reference, or an id and a tab, can be no part of a sentence."""
    lines = _text_lines(file)
    verses = {line: each[0][0] for line in lines if (each := _reference(line))}
    if verses and not _are_references(verses):
        lines = [line if line not in verses else "" for line in lines]
    elif len(verses) > 1 and 3 * sum(v.book in BOOKS for v in verses.values()) > len(lines):
        return True  # the other lines are poetry's
    with_text = [found for line in lines if (found := _split(line, _BEFORE_TAB)) and found[1]]
    return bool(with_text) and len(_ids(lines, _BEFORE_TAB)) >= _NEARLY_ALL * len(lines) - (
        len(lines) > 3
    )


def share_ids(files: Sequence[Opened]) -> bool:
    """An id and a space might be a sentence's first word, unless every side has the same ones."""
    ids = [_ids(_text_lines(file), _BEFORE_SPACE) for file in files]
    if any(
        len(own) < _NEARLY_ALL * len(_text_lines(file))
        for own, file in zip(ids, files, strict=True)
    ):
        return False
    fewest = _FEWEST_PLAIN_NUMBERS if all(str(each).isdecimal() for each in ids[0]) else 3
    shared = set.intersection(*ids)
    return len(files) > 1 and len(shared) >= max(fewest, min(map(len, ids)) / 2)


def read_ids(file: Opened, lines: Iterable[str] | None = None) -> Iterator[Unit]:
    """A line with no id goes on with the one before, as in a wrapped verse or in poetry."""
    with Faults(file.path) as faults:
        texts = [found[1] for line in _text_lines(file) if (found := _split(line, _BEFORE_TAB))]
        if texts and all("\t" in text.strip() for text in texts):
            faults.add(1, "several columns follow each id, and are read as one text; add a header")
        pattern = _BEFORE_TAB if lines or has_ids(file) else _BEFORE_SPACE
        units = _units(lines or file.lines(), pattern, file.name, faults)
        yield from first_of_each(with_known_books(with_ranges_merged(units), file.path), faults)


def _units(
    lines: Iterable[str], pattern: re.Pattern[str], name: str, faults: Faults
) -> Iterator[Unit]:
    keys: tuple[Hashable, ...] = ()
    seen: Counter[Hashable] = Counter()
    for number, line in enumerate(lines, 1):
        is_scripture = bool(keys) and isinstance(keys[0], Verse)
        if not line.strip() or line.startswith(("#", "```")):
            continue
        keys, text = found = _split(line, pattern) or (keys, line)
        if found[1] is not line and isinstance(keys[0], str):
            # The nth line with an id goes with the other side's nth.
            seen[keys[0]] += 1
            keys = ((keys[0], seen[keys[0]]),)
        elif found[1] is line and is_scripture and _LIKE_A_REFERENCE.match(line[:100]):
            faults.add(number, "this line's reference cannot be read, so it is set aside")
            keys = ()
        if text.strip():
            yield Unit(name, number, text, keys or (("no id", name, number),))


def _text_lines(file: Opened) -> list[str]:
    return [line for line in file.sample if not line.startswith(("#", "```"))]


def _are_references(verses: dict[str, Verse]) -> bool:
    """Prose may begin `At 10:30`, but it does not count on from line to line."""
    counts_on = any(b == a._replace(number=a.number + 1) for a, b in pairwise(verses.values()))
    return counts_on or all(
        "\t" in line or (verse.book in BOOKS and not _SHORT_WORD.match(line))
        for line, verse in verses.items()
    )


def _reference(line: str) -> tuple[tuple[Verse, ...], str] | None:
    """It may also be the last column."""
    if (first := leading_reference(line)) or "\t" not in line:
        return first
    text, _, cell = line.rpartition("\t")
    last = leading_reference(cell)
    return (last[0], text) if last and not last[1] and last[0][0].book in BOOKS else None


def _split(line: str, pattern: re.Pattern[str]) -> tuple[tuple[Hashable, ...], str] | None:
    if cells := _QUOTED_TEXT.fullmatch(line):
        line = cells[1] + "\t" + cells[2].replace('""', '"')
    if reference := _reference(line):
        return reference
    found = pattern.match(line)
    return ((found[1].lstrip("0") or "0",), line[found.end() :]) if found else None


def _ids(lines: Sequence[str], pattern: re.Pattern[str]) -> set[Hashable]:
    return {found[0][0] for line in lines if (found := _split(line, pattern))}
