"""Sentences for a terminal: a word a line, so that no length or script breaks the trees."""

from collections.abc import Sequence

from rich.console import Console
from rich.table import Table
from rich.text import Text

from xproj.report.drawing import linked_forms, vote_colour
from xproj.report.examples import Example, ShownWord, SourceView, is_right_to_left
from xproj.report.reasons import why_dropped, why_headless
from xproj.trees.drawing import arc_levels

_UP, _DOWN, _LEFT, _RIGHT = 1, 2, 4, 8
_CORNERS = " ╵╷│─╯╮┤─╰╭├─┴┬┼"  # by the sum of the directions that a cell joins
_LINK_MARKS = {"usable": "", "many": " (many)", "clash": " (clash)"}
_NEVER_WRAP = 10_000


def as_text(examples: Sequence[Example], colour: bool) -> str:
    """Each sentence under its first source."""
    console = Console(width=_NEVER_WRAP, force_terminal=colour, highlight=False)
    with console.capture() as captured:
        for example in examples:
            fate = "kept"
            if example.reason:
                fate = f"dropped as {example.reason}: {why_dropped(example.reason)}"
            heads = f"{example.attached} of {len(example.words)} words have a head"
            console.print(Text(f"Sentence {example.id}, {fate}. {heads}.", "bold"), "")
            side = example.sources[0] if example.sources else None
            if side is not None:
                console.print(_tree(side.language, side.words, {}), "")
            console.print(_tree(example.language, example.words, _explained(example, side)))
            if example.deleted:
                console.print(Text(f"Deleted: {' '.join(example.deleted)}"))
            console.print()
    return "".join(f"{line.rstrip()}\n" for line in captured.get().rstrip().split("\n"))


def _explained(example: Example, side: SourceView | None) -> dict[str, list[Text]]:
    columns = {}
    if side is not None:
        marks = {link.target: _LINK_MARKS[link.kind] for link in side.links}
        columns[f"link to {side.language}"] = [
            Text(_isolated(forms, side.words) + marks.get(at, ""))
            for at, forms in enumerate(linked_forms(example, side))
        ]
    columns["votes, or why no head"] = [
        Text(why_headless(word.headless)[1], "red")
        if word.headless
        else Text(f"{word.votes or 0} {','.join(word.voters)}", vote_colour(word.votes))
        for word in example.words
    ]
    return columns


def _tree(language: str, words: Sequence[ShownWord], more: dict[str, list[Text]]) -> Table:
    table = Table("", "#", language, "tag", "head", "label", *more, box=None, header_style="dim")
    table.columns[1].justify = table.columns[4].justify = "right"
    for at, (word, arcs) in enumerate(zip(words, _arcs(words), strict=True)):
        head = "_" if word.head is None else str(word.head)
        cells = (str(at + 1), _isolated(word.form, words), word.tag, head, word.label)
        table.add_row(arcs, *map(Text, cells), *(column[at] for column in more.values()))
    return table


def _isolated(text: str, sentence: Sequence[ShownWord]) -> str:
    """Or a right-to-left word would draw the numbers beside it into its own direction."""
    return (
        f"\N{FIRST STRONG ISOLATE}{text}\N{POP DIRECTIONAL ISOLATE}"
        if text and is_right_to_left(sentence)
        else text
    )


def _arcs(words: Sequence[ShownWord]) -> list[Text]:
    levels = arc_levels([word.head for word in words], stepped=True)
    depth = max(levels.values(), default=0)
    joins = [[0] * (depth + 1) for _ in words]  # [word][level]
    colours = [[""] * (depth + 1) for _ in words]

    def join(row: int, level: int, directions: int, colour: str) -> None:
        joins[row][level] |= directions
        colours[row][level] = colour

    for at, level in sorted(levels.items(), key=lambda arc: -arc[1]):
        colour = vote_colour(words[at].votes)
        top, bottom = sorted((at, (words[at].head or at + 1) - 1))
        for row in range(top, bottom + 1):
            join(row, level, _UP * (row > top) | _DOWN * (row < bottom), colour)
        for row in (top, bottom):
            join(row, level, _RIGHT, colour)
            for inner in range(level):
                join(row, inner, _LEFT | _RIGHT, colour)
    rows = []
    for at, word in enumerate(words):
        cells = [
            (_CORNERS[each], colour) for each, colour in zip(joins[at], colours[at], strict=True)
        ]
        if at in levels:
            cells[0] = (">", vote_colour(word.votes))
        rows.append(Text.assemble(*reversed(cells)))
    return rows
