"""CoNLL-U Plus and two-column tagged text, rewritten line for line as plain CoNLL-U."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from conllu.parser import DEFAULT_FIELDS, parse_comment_line

from xproj.base.errors import InputError
from xproj.formats.storage.files import Location
from xproj.formats.treebanks.document import BLANK
from xproj.trees.tags import TAGS

_PLUS = re.compile(r"\s*#\s*global\.columns\s*=")
_QUOTED = re.compile(r'"(?:[^"]|"")+"')
_OTHER_TAG = re.compile(r"[^\t]+\t[A-Z$.,:][^\sa-z]{0,9}")
_SAMPLE_LINES, _NEARLY_ALL, _MOST_COLUMNS = 200, 0.8, 5


def as_conllu(blocks: Iterable[str], path: Location) -> Iterator[str]:
    opening, blocks = with_opening(blocks)
    if opening and _PLUS.match(opening[0]):
        return _from_plus(blocks, opening[0].strip(), path)
    return _from_tagged(blocks) if is_tagged_text(opening) else blocks


def with_opening(blocks: Iterable[str]) -> tuple[list[str], Iterator[str]]:
    """The first lines that are not empty, and the blocks again. A pipe is not waited on for more
    than its first line of text."""
    blocks, head, lines = iter(blocks), [], list[str]()
    for block in blocks:
        head.append(block)
        lines += [
            line for line in block.lstrip().split("\n", 3 * _SAMPLE_LINES)[:-1] if line.strip()
        ]
        if any(not line.startswith("#") for line in lines):
            break
    return lines[:_SAMPLE_LINES], chain(head, blocks)


def is_tagged_text(opening: Sequence[str]) -> bool:
    """A word and its tag on each line."""
    lines = [line for line in opening if not line.startswith("#")]
    # After a space only a universal tag will do, or a line of prose that ends in " ." would.
    tags = [
        _word_and_tag(line)[1].upper() if "\t" in line else _word_and_tag(line)[1]
        for line in lines
        if line.count("\t") in range(1, _MOST_COLUMNS)
        or ("\t" not in line and len(line.split()) < 4)
    ]
    universal, enough = (
        [tag for tag in tags if tag in TAGS],
        _NEARLY_ALL * len(lines) - (len(lines) > 3),
    )
    has_other_tags = sum(bool(_OTHER_TAG.fullmatch(line)) for line in lines) >= max(enough, 2)
    return has_other_tags or (len(universal) >= enough and bool(set(universal) - {".", "_", "X"}))


def _word_and_tag(line: str) -> tuple[str, str]:
    """Further columns, and a spreadsheet's quotation marks, are dropped."""
    cells = line.strip().split("\t") if "\t" in line.strip() else line.strip().rsplit(" ", 1)
    word, tag = (cell.strip() for cell in [*cells, BLANK][:2])
    word, tag = (c[1:-1].replace('""', '"') if _QUOTED.fullmatch(c) else c for c in (word, tag))
    return word, tag or BLANK


def _from_tagged(blocks: Iterable[str]) -> Iterator[str]:
    number = 0
    for block in blocks:
        lines = []
        for line in block[:-1].split("\n"):
            word, tag = _word_and_tag(line)
            if not word:
                number = 0
            elif not line.startswith("#") or (tag in TAGS[1:] and " " not in word):
                number += 1
                line = "\t".join([str(number), word, BLANK, tag, *[BLANK] * 6])
            lines.append(line)
        yield "\n".join(lines) + "\n"


def _from_plus(blocks: Iterable[str], header: str, path: Location) -> Iterator[str]:
    """A column that CoNLL-U lacks goes into MISC, so nothing is lost."""
    given = str(parse_comment_line(header)[0][1]).lower().split()
    if "form" not in given:
        raise InputError("`global.columns` has no FORM", "Name the column of the words.", path, 1)
    extra, word, number = [name for name in given if name not in DEFAULT_FIELDS], 0, 0
    for block in blocks:
        lines = []
        for line in block[:-1].split("\n"):
            number, word = number + 1, word + 1
            if _PLUS.match(line):
                line = "# global.columns = " + " ".join(DEFAULT_FIELDS).upper()
            if not line.strip() or line.startswith("#"):
                word = 0
            elif len(cells := line.rstrip(" \t").split("\t")) != len(given):
                cause = (
                    f"the line has {len(cells)} columns, but `global.columns` names {len(given)}"
                )
                raise InputError(cause, "Write _ in an empty one.", path, number)
            else:
                named = {"id": str(word)} | dict(zip(given, cells, strict=True))
                notes = [
                    named.get("misc", BLANK),
                    *(f"{n.upper()}={named[n]}" for n in extra if named[n] != BLANK),
                ]
                named["misc"] = "|".join(note for note in notes if note != BLANK) or BLANK
                line = "\t".join(named.get(name, BLANK) for name in DEFAULT_FIELDS)
            lines.append(line)
        yield "\n".join(lines) + "\n"
