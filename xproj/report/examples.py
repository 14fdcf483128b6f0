"""A target sentence with everything that explains its tree: its sources, links and votes."""

from collections import Counter
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from xproj.projection.settings import TagRule
from xproj.projection.sources import usable_links
from xproj.projection.tag_rule import compatible_tags
from xproj.report.run_tables import RunTables
from xproj.report.search import Row
from xproj.trees.drawing import reads_leftwards
from xproj.trees.links import Link
from xproj.trees.sentences import Sentence, Sentences
from xproj.trees.tags import NO_TAG, TAG_CODES

_LONGEST_WORD = 60
# These would steer a terminal, be no XML, or turn the text around them.
_UNPRINTABLE = dict.fromkeys(
    [
        *range(0x20),
        *range(0x7F, 0xA0),
        *range(0x2028, 0x202F),
        *range(0x2066, 0x206A),
        0xFFFE,
        0xFFFF,
    ],
    "\N{REPLACEMENT CHARACTER}",
)


class ShownWord(NamedTuple):
    form: str
    tag: str
    head: int | None  # from 1; 0 is the root
    label: str
    votes: int | None = None
    voters: tuple[str, ...] = ()
    headless: str | None = None


class WordLink(NamedTuple):
    source: int
    target: int
    kind: Literal["usable", "many", "clash"]


class SourceView(NamedTuple):
    language: str
    words: list[ShownWord]
    links: list[WordLink]


class Example(NamedTuple):
    id: int
    language: str
    words: list[ShownWord]
    reason: str | None  # why it was dropped
    deleted: list[str]
    sources: list[SourceView]  # the one that gave the most arcs first

    @property
    def attached(self) -> int:
        return sum(word.head is not None for word in self.words)


def examples(tables: RunTables, rows: Sequence[Row]) -> list[Example]:
    ids = np.array([row["sentence_id"] for row in rows], np.int64)
    # Links count the words as they were before any was inserted or deleted.
    lengths = [_original_length(row) for row in rows]
    target = Sentences.of([Sentence([""] * length) for length in lengths])
    sides: list[list[SourceView]] = [[] for _ in rows]
    for name, stored in tables.sources.items() if rows else ():
        source = stored.rows_of(ids)
        links, _ = usable_links(target, source, tables.settings.symmetrise)
        for row, found, tree, pairs in zip(rows, sides, source.sentences, links, strict=True):
            if tree.forms:
                words = _words(tree._asdict())
                found.append(
                    SourceView(name, words, _links(row, words, pairs, tables.settings.tag_rule))
                )
    return [_example(tables.language, *each) for each in zip(rows, sides, strict=True)]


def is_right_to_left(words: Sequence[ShownWord]) -> bool:
    return reads_leftwards(word.form for word in words)


def _example(language: str, row: Row, sides: list[SourceView]) -> Example:
    words = _words(row)
    arcs = Counter(voter for word in words for voter in word.voters)
    if row["positions"] is not None and arcs:  # a whole tree, from one source
        sides = [side for side in sides if arcs[side.language]]
    sides.sort(key=lambda side: -arcs[side.language])
    deleted = [_printable(form) for form in row["deleted"] or ()]
    return Example(row["sentence_id"], language, words, row.get("reason"), deleted, sides)


def _original_length(row: Row) -> int:
    if row["positions"] is None:
        return len(row["forms"])
    return sum(place is not None for place in row["positions"]) + len(row["deleted"] or ())


def _words(row: Row) -> list[ShownWord]:
    names = ("forms", "tags", "heads", "labels", "votes", "sources", "headless")
    count = len(row["forms"])
    columns = (row.get(name) or [None] * count for name in names)
    return [
        ShownWord(
            _printable(form),
            _printable(tag),
            head if head is not None and 0 <= head <= count else None,
            _printable(label),
            votes,
            tuple(voters.split(",")) if voters else (),
            headless,
        )
        for form, tag, head, label, votes, voters, headless in zip(*columns, strict=True)
    ]


def _links(row: Row, source: list[ShownWord], pairs: list[Link], rule: TagRule) -> list[WordLink]:
    if row["positions"] is not None:
        places = {old: new for new, old in enumerate(row["positions"])}
        return [WordLink(i, places[j], "usable") for i, j in pairs if j in places]
    of_source, of_target = Counter(i for i, _ in pairs), Counter(j for _, j in pairs)

    def judged(i: int, j: int) -> WordLink:
        if of_source[i] > 1 or of_target[j] > 1:
            return WordLink(i, j, "many")
        codes = tuple(TAG_CODES.get(tag, NO_TAG) for tag in (source[i].tag, row["tags"][j]))
        return WordLink(i, j, "usable" if compatible_tags(rule)[codes] else "clash")

    return [judged(i, j) for i, j in pairs]


def _printable(text: str | None) -> str:
    text = (text or "").translate(_UNPRINTABLE)
    return text if len(text) <= _LONGEST_WORD else f"{text[: _LONGEST_WORD - 1]}…"
