"""GIZA++'s `A3.final` (Och and Ney 2003): a header, one sentence, and the other with links."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from xproj.base.errors import InputError
from xproj.formats.storage.files import Location
from xproj.formats.text.decoding import split_tokens
from xproj.trees.links import Link
from xproj.trees.sentences import Sentences

GIZA_HEADER = "# Sentence pair"

_HEADER = re.compile(rf"{GIZA_HEADER} \((\d{{1,9}})\)")
_LINKED_WORD = re.compile(r"(?<![^ ])([^ ]+) \(\{((?: \d{1,9})*) +\}\)")
_PAIRS_TO_COMPARE = 200


class _Pair(NamedTuple):
    source: list[str]  # the line that starts with NULL
    target: list[str]
    links: list[Link]


def read_giza(
    lines: Iterable[str], path: Location, sides: tuple[Sentences, Sentences] | None
) -> Iterator[list[Link]]:
    """Each pair's links, first side first; without `sides`, the side with NULL is first.

    GIZA++ cannot be told to put a language first, and tools name its two files either way round.
    """
    pairs = _pairs(lines, path)
    opening = list(islice(pairs, _PAIRS_TO_COMPARE))
    flip = sides is not None and _likeness(opening, *sides[::-1]) > _likeness(opening, *sides)
    for pair in chain(opening, pairs):
        yield sorted((j, i) for i, j in pair.links) if flip else pair.links


def _pairs(lines: Iterable[str], path: Location) -> Iterator[_Pair]:
    numbered = enumerate(lines, 1)
    read = 0
    for number, header in numbered:
        if not header.strip():
            continue
        target, source = (next(numbered, (0, ""))[1] for _ in range(2))
        title, words = _HEADER.match(header), _LINKED_WORD.findall(source)
        if not title or not source.startswith("NULL ({"):
            cure = "A pair has three lines: the header, a sentence, and one that starts NULL ({."
            raise InputError("this GIZA++ sentence pair is not whole", cure, path, number)
        read += 1
        if int(title[1]) != read:
            cause = f"sentence pair {title[1]} stands where pair {read} should"
            cure = "Merge MGIZA's parts in order, and align text that has no empty lines."
            raise InputError(cause, cure, path, number)
        links = [(i, int(j) - 1) for i, (_, linked) in enumerate(words[1:]) for j in linked.split()]
        yield _Pair([word for word, _ in words[1:]], split_tokens(target), links)


def _likeness(pairs: list[_Pair], source: Sentences, target: Sentences) -> int:
    return sum(
        (len(ours) == len(theirs.forms))
        + sum(a.lower() == (b or "").lower() for a, b in zip(ours, theirs.forms, strict=False))
        for pair, *sentences in zip(pairs, source, target, strict=False)
        for ours, theirs in zip((pair.source, pair.target), sentences, strict=True)
    )
