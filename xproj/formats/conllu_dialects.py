"""CoNLL-U Plus and two-column tagged text, rewritten line for line as plain CoNLL-U."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from conllu.parser import DEFAULT_FIELDS, parse_comment_line

from xproj.errors import InputError
from xproj.formats.conllu_document import BLANK
from xproj.formats.files import Location
from xproj.trees.tags import TAGS

_PLUS = re.compile(r"\s*#\s*global\.columns\s*=")
_TAGGED = re.compile(r"(\S(?:[^\t]*\S)?)[ \t]+(\S+)[ \t]*")
_OTHER_TAG = re.compile(r"[^\t]+\t[A-Z$.,:][^\sa-z]{0,9}")
_SAMPLE_LINES, _NEARLY_ALL = 200, 0.8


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
    lines = [line for line in opening if not line.startswith("#") and not line.count("\t") > 1]
    found = [(line, _TAGGED.fullmatch(line)) for line in lines]
    # After a space only a universal tag will do, or a line of prose that ends in " ." would.
    tags = [each[2] for line, each in found if each and ("\t" in line or line.count(" ") < 3)]
    universal = [tag for tag in tags if tag in TAGS or ("\t" in lines[0] and tag.upper() in TAGS)]
    other = sum(bool(_OTHER_TAG.fullmatch(line)) for line in lines)
    enough = _NEARLY_ALL * sum(not line.startswith("#") for line in opening)
    return bool(lines) and (
        other >= enough or (len(universal) >= enough and set(universal) - {".", "_", "X"} != set())
    )


def _from_tagged(blocks: Iterable[str]) -> Iterator[str]:
    word = 0
    for block in blocks:
        lines = []
        for line in block[:-1].split("\n"):
            found = _TAGGED.fullmatch(line.lstrip())
            if not line.strip():
                word = 0
            elif not line.startswith("#") or (found and found[2] in TAGS and " " not in found[1]):
                word += 1
                form, tag = found.groups() if found else (line.strip(), BLANK)
                line = "\t".join([str(word), form, BLANK, tag, *[BLANK] * 6])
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
