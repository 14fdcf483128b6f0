"""Drawing a tree: the height and shape of its arcs, and a picture for a notebook."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from html import escape
from itertools import accumulate

from rich.cells import cell_len

Heads = Sequence[int | None]

_LEVEL, _BEND, _BESIDE, _LINE, _LETTER, _GAP = 13, 7, 5, 16, 8, 14


def arc_levels(heads: Heads, stepped: bool = False) -> dict[int, int]:
    """From 1, by the dependent's place from 0, so that no two arcs run along the same line.

    `stepped` also puts an arc above those of its word's dependents, or in a terminal a chain of
    neighbours would look like one head with many dependents.
    """
    spans = {at: sorted((at, head - 1)) for at, head in enumerate(heads) if head}
    depths = {at: _depth(heads, at) * stepped for at in spans}
    levels, over_gap, over_word = {}, [0] * len(heads), [0] * len(heads)
    for at in sorted(spans, key=lambda at: (-depths[at], spans[at][1] - spans[at][0])):
        left, right = spans[at]
        levels[at] = max([*over_gap[left:right], over_word[at] * stepped]) + 1
        over_gap[left:right] = [levels[at]] * (right - left)
        for end in (left, right):
            over_word[end] = max(over_word[end], levels[at])
    top = max(levels.values(), default=0) + 1
    return levels | {at: top for at, head in enumerate(heads) if head == 0}


def arcs_height(heads: Heads) -> int:
    return _LEVEL * max(arc_levels(heads).values(), default=0) + _BEND


def arc_paths(heads: Heads, centres: Sequence[int], y: int, away: int) -> dict[int, str]:
    """As SVG, by the dependent's place. `away` is 1 for arcs below `y`, and -1 for arcs above."""
    paths = {}
    for at, level in arc_levels(heads).items():
        end, far = centres[at], y + away * (level * _LEVEL + _BEND)
        path = f"M{end} {far}"
        if head := heads[at]:
            way = 1 if end > centres[head - 1] else -1
            start, bend = centres[head - 1] + way * _BESIDE, way * _BEND
            path = f"M{start} {y}V{far - away * _BEND}q0 {away * _BEND} {bend} {away * _BEND}"
            path += f"H{end - bend}q{bend} 0 {bend} {-away * _BEND}"
        paths[at] = f"{path}V{y}m-3 {away * 5}l3 {-away * 5}l3 {away * 5}"
    return paths


def reads_leftwards(forms: Iterable[str]) -> bool:
    kinds = Counter(map(unicodedata.bidirectional, "".join(forms)))
    return kinds["R"] + kinds["AL"] > kinds["L"]


def picture(
    forms: Sequence[str], tags: Sequence[str | None], heads: Heads, labels: Sequence[str | None]
) -> str:
    """As HTML, in the page's own colours."""
    heads = [head if head in range(len(heads) + 1) else None for head in heads]
    cells = [[text or "" for text in word] for word in zip(labels, forms, tags, strict=True)]
    widths = [_GAP + _LETTER * max(map(cell_len, word)) for word in cells]
    width, top = sum(widths), arcs_height(heads) + 1
    centres = [end - own // 2 for end, own in zip(accumulate(widths), widths, strict=True)]
    if reads_leftwards(forms):
        centres = [width - x for x in centres]
    arcs = "".join(arc_paths(heads, centres, top, -1).values())
    texts = "".join(
        f'<text x="{x}" y="{top + _LINE * row}">{escape(text)}</text>'
        for x, word in zip(centres, cells, strict=True)
        for row, text in enumerate(word, 1)
    )
    return (
        f'<div style="overflow-x: auto"><svg width="{width}" height="{top + _LINE * 4}" '
        'style="max-width: none" fill="currentColor" font-size="13" text-anchor="middle">'
        f'<path d="{arcs}" fill="none" stroke="currentColor"/>{texts}</svg></div>'
    )


def _depth(heads: Heads, at: int) -> int:
    depth = 0
    while (head := heads[at]) and depth < len(heads):  # a source's heads may make a cycle
        at, depth = head - 1, depth + 1
    return depth
