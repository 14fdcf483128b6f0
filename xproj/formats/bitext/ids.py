"""Lines that start with an id or a verse's reference."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence

from xproj.formats.scripture.verse_lines import leading_reference
from xproj.formats.text.opened import Opened
from xproj.formats.text.units import Unit

_BEFORE_TAB = re.compile(r"([^\s\d]*\d\S*)(?:\t|$)")
_BEFORE_SPACE = re.compile(r"([^\s\d]*\d\S*?)[.:)|]?(?:\s+|$)")
_QUOTED_TEXT = re.compile(r'"?([^"\t,;]*\d)"?[\t,;]"((?:[^"]|"")*)"')  # from a spreadsheet
_NEARLY_ALL, _FEWEST_PLAIN_NUMBERS = 0.9, 20


def has_ids(file: Opened) -> bool:
    """A reference, or an id and a tab, can be no part of a sentence."""
    lines = _text_lines(file)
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


def read_ids(file: Opened) -> Iterator[Unit]:
    """A line with no id goes on with the one before, as in a wrapped verse or in poetry."""
    pattern = _BEFORE_TAB if has_ids(file) else _BEFORE_SPACE
    keys: tuple[Hashable, ...] = ()
    seen: Counter[Hashable] = Counter()
    for number, line in enumerate(file.lines(), 1):
        if not line.strip() or line.startswith("#"):
            continue
        keys, text = found = _split(line, pattern) or (keys, line)
        if found[1] is not line and isinstance(keys[0], str):
            # The nth line with an id goes with the other side's nth.
            seen[keys[0]] += 1
            keys = ((keys[0], seen[keys[0]]),)
        yield Unit(file.name, number, text, keys or (("no id", file.name, number),))


def _text_lines(file: Opened) -> list[str]:
    return [line for line in file.sample if not line.startswith("#")]


def _split(line: str, pattern: re.Pattern[str]) -> tuple[tuple[Hashable, ...], str] | None:
    if cells := _QUOTED_TEXT.fullmatch(line):
        line = cells[1] + "\t" + cells[2].replace('""', '"')
    if reference := leading_reference(line):
        return reference
    found = pattern.match(line)
    return ((found[1].lstrip("0") or "0",), line[found.end() :]) if found else None


def _ids(lines: Sequence[str], pattern: re.Pattern[str]) -> set[Hashable]:
    return {found[0][0] for line in lines if (found := _split(line, pattern))}
