"""Word links as aligners write them: Pharaoh, GIZA++ `A3.final` and NAACL, told by content."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import offsets_of
from xproj.base.errors import InputError
from xproj.formats.links.giza import GIZA_HEADER, read_giza
from xproj.formats.storage.files import Location
from xproj.formats.text.decoding import lines_of, read_blocks
from xproj.trees.batches import rebatched
from xproj.trees.links import Links
from xproj.trees.sentences import Sentences

_LINK = r"[0-9]{1,9}[-p?][0-9]{1,9}"
PHARAOH_LINE = re.compile(rf"^[ \t]*({_LINK}([ \t]+{_LINK})*[ \t]*)?$")
_SEPARATORS = b"-p?"
_TO_SPACES = bytes.maketrans(_SEPARATORS, b"   ")
_TEXT_COLUMNS = re.compile(r"^.*(\t|\|\|\|)", re.MULTILINE)
_NAACL_LINE = re.compile(r"\s*(\d{1,9})\s+(\d{1,9})\s+(\d{1,9})(?:\s+([SP]))?(?:\s+[\d.]+)?\s*")
_PAIRS_AT_ONCE = 2000


def read_links(
    path: Location,
    *,
    sides: tuple[Sentences, Sentences] | None = None,
    pairs: int | None = None,
    one_based: bool = False,
    possible: bool = True,
    encoding: str | None = None,
    batch: int = _PAIRS_AT_ONCE,
) -> Iterator[Links]:
    """Batches of exactly `batch` sentence pairs, but for the last, with words counted from 0.

    `sides` are the opening sentences of the two languages, by which a GIZA++ file is turned the
    right way round. `pairs` is how many to expect: a NAACL file does not mention a last pair
    that has no links. `one_based` is for Pharaoh files; the other formats always count from 1.
    Without `possible`, only sure links are read.
    """
    blocks = read_blocks(path, encoding)
    head = []
    for block in blocks:
        head.append(block)
        if block.strip():
            break
    first = "".join(head).lstrip().partition("\n")[0]
    blocks = chain(head, blocks)
    if first.startswith(GIZA_HEADER):
        parts = _in_batches(read_giza(lines_of(blocks), path, sides))
    elif _NAACL_LINE.fullmatch(first):
        parts = _in_batches(_naacl(lines_of(blocks), path, possible, pairs))
    else:
        if not PHARAOH_LINE.match(first) and PHARAOH_LINE.match(_TEXT_COLUMNS.sub("", first)):
            blocks = (_TEXT_COLUMNS.sub("", block) for block in blocks)  # text, text, links
        parts = _pharaoh(blocks, path, int(one_based), possible)
    return rebatched(parts if pairs is None else _without_surplus_blanks(parts, pairs), batch)


def _pharaoh(blocks: Iterable[str], path: Location, base: int, possible: bool) -> Iterator[Links]:
    first_line = 1
    for block in blocks:
        lines = pc.split_pattern(pa.array([block[:-1]]), "\n").values
        bad = pc.index(pc.match_substring_regex(lines, PHARAOH_LINE.pattern), False).as_py()
        if bad >= 0:
            items = lines[bad].as_py().split(" ")
            item = next((item for item in items if not PHARAOH_LINE.match(item)), items[0])
            cure = "Write a sentence pair's links on one line, like 0-0 1-2 2-1."
            raise InputError(f"{item[:30]!r} is not a link", cure, path, first_line + bad)
        text = block.encode()
        codes = np.frombuffer(text, np.uint8)
        marks = np.flatnonzero(np.isin(codes, list(_SEPARATORS)))
        offsets = np.append(0, np.searchsorted(marks, np.flatnonzero(codes == ord("\n"))))
        numbers = np.fromstring(text.translate(_TO_SPACES), np.int32, 2 * len(marks), sep=" ")
        links = Links(offsets, numbers[0::2] - base, numbers[1::2] - base)
        yield links if possible else links.only(codes[marks] == ord("-"))
        first_line += len(lines)


def _naacl(
    lines: Iterable[str], path: Location, possible: bool, pairs: int | None
) -> Iterator[list[tuple[int, int]]]:
    """Mihalcea and Pedersen (2003): a link a line, in any order; word 0 is the null word."""
    links: dict[int, list[tuple[int, int]]] = {}
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        fields = _NAACL_LINE.fullmatch(line)
        if not fields or int(fields[1]) == 0:
            cure = "Write the sentence and its two words, each counted from 1, like 1 2 2 S."
            raise InputError(f"{line[:30]!r} is not a NAACL link", cure, path, number)
        pair, source, target = map(int, fields.groups()[:3])
        if pairs is not None and pair > pairs:
            cause = f"a link is for sentence {pair:,}, but the text has {pairs:,}"
            raise InputError(cause, "Give the links made for this text.", path, number)
        of_pair = links.setdefault(pair, [])
        if source and target and (possible or fields[4] != "P"):
            of_pair.append((source - 1, target - 1))
    return (links.get(pair, []) for pair in range(1, (pairs or max(links)) + 1))


def _in_batches(pairs: Iterator[list[tuple[int, int]]]) -> Iterator[Links]:
    while some := list(islice(pairs, _PAIRS_AT_ONCE)):
        yield Links.of(some)


def _without_surplus_blanks(parts: Iterable[Links], pairs: int) -> Iterator[Links]:
    """Drop the empty lines that an editor leaves at the end, if nothing else is surplus."""
    read, blanks = 0, 0
    for links in parts:
        expected = max(0, pairs - read)
        read += len(links)
        if links.lengths[expected:].any():
            lengths = np.append(np.zeros(blanks, np.int64), links.lengths)
            blanks = 0
            yield replace(links, offsets=offsets_of(lengths))
        else:
            blanks += max(0, len(links) - expected)
            yield replace(links, offsets=links.offsets[: expected + 1])
