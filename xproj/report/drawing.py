"""Where everything goes in a picture of a sentence: source tree, links, then the target's tree.

Labels stand under their words, not on the arcs, so nothing overlaps however long a sentence is.
"""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from rich.cells import cell_len

from xproj.report.examples import Example, ShownWord, SourceView, is_right_to_left
from xproj.report.reasons import why_headless
from xproj.trees.drawing import arc_paths, arcs_height

VOTE_COLOURS = ("#8a919c", "#cf8514", "#2a9d78", "#2f7fd0", "#8256d0")  # from no votes to 4 or more

_FORM_LETTER, _SMALL_LETTER, _GAP, _MARGIN = 8.4, 6.3, 14, 8
_LINE, _LINKS = 15, 52


class Caption(NamedTuple):
    x: int
    y: int
    text: str
    style: str
    title: str = ""


class Line(NamedTuple):
    path: str
    style: str
    colour: str | None = None
    title: str = ""


class Drawing(NamedTuple):
    width: int
    height: int
    texts: list[Caption]
    lines: list[Line]


def vote_colour(votes: int | None) -> str:
    return VOTE_COLOURS[min(votes or 0, len(VOTE_COLOURS) - 1)]


def draw(example: Example, side: SourceView | None) -> Drawing:
    target, source = example.words, side.words if side else []
    # Links between scripts that run opposite ways all cross, so the linked word is repeated.
    opposed = side is not None and is_right_to_left(source) != is_right_to_left(target)
    glosses = linked_forms(example, side) if opposed else [""] * len(target)
    upper, lower = _widths(source, [""] * len(source)), _widths(target, glosses)
    width = round(max(sum(upper), sum(lower))) + 2 * _MARGIN
    above, below = _centres(upper, width, source), _centres(lower, width, target)

    texts, lines, y = [], [], _MARGIN
    if side is not None:
        y += _depth(source)
        lines += _arcs(source, above, y, -1)
        for x, word in zip(above, source, strict=True):
            texts += _column(
                x, y, [_relation(word), (word.tag, "tag", ""), (word.form, "form", "")]
            )
        y += 3 * _LINE + 7
        for link in side.links:
            path = f"M{above[link.source]} {y}L{below[link.target]} {y + _LINKS}"
            title = f"{source[link.source].form} – {target[link.target].form}"
            lines.append(Line(path, f"link {link.kind}", title=title))
        y += _LINKS + 1
    for x, word, gloss in zip(below, target, glosses, strict=True):
        cells = [(word.form, "form target", ""), *[(gloss, "gloss", "")] * opposed]
        texts += _column(x, y, [*cells, (word.tag, "tag", ""), _relation(word)])
    y += (3 + opposed) * _LINE + 6
    lines += _arcs(target, below, y, 1)
    return Drawing(width, y + _depth(target) + _MARGIN, texts, lines)


def linked_forms(example: Example, side: SourceView | None) -> list[str]:
    """For each target word, the source words that it is linked to."""
    forms: list[list[str]] = [[] for _ in example.words]
    if side is not None:
        for link in side.links:
            forms[link.target].append(side.words[link.source].form)
    return [" ".join(each) for each in forms]


def _relation(word: ShownWord) -> tuple[str, str, str]:
    if word.headless is None:
        return word.label, "label", ""
    short, meaning = why_headless(word.headless)
    return short, "headless", f"No head: {meaning}"


def _column(x: int, top: int, cells: Sequence[tuple[str, str, str]]) -> list[Caption]:
    return [Caption(x, top + _LINE * row, *cell) for row, cell in enumerate(cells, 1) if cell[0]]


def _widths(words: Sequence[ShownWord], glosses: Sequence[str]) -> list[float]:
    return [
        _GAP
        + max(
            _FORM_LETTER * (cell_len(word.form) + sum(map(str.isupper, word.form)) / 3),
            _SMALL_LETTER * max(map(cell_len, (word.tag, _relation(word)[0], gloss))),
        )
        for word, gloss in zip(words, glosses, strict=True)
    ]


def _centres(widths: Sequence[float], total: int, words: Sequence[ShownWord]) -> list[int]:
    """The shorter sentence is spread as wide as the longer, which keeps links steep."""
    scale = (total - 2 * _MARGIN) / (sum(widths) or 1)
    ends = accumulate(widths)
    centres = [round(_MARGIN + scale * (end - w / 2)) for end, w in zip(ends, widths, strict=True)]
    return [total - x for x in centres] if is_right_to_left(words) else centres


def _depth(words: Sequence[ShownWord]) -> int:
    return arcs_height([word.head for word in words])


def _arcs(words: Sequence[ShownWord], centres: Sequence[int], y: int, away: int) -> list[Line]:
    lines = []
    for at, path in arc_paths([word.head for word in words], centres, y, away).items():
        word = words[at]
        voters = f" ({', '.join(word.voters)})" if word.voters else ""
        lines.append(
            Line(path, "arc", vote_colour(word.votes), f"{word.form}: {word.label}{voters}")
        )
    return lines
