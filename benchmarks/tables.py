"""Figures as Markdown tables."""

from collections.abc import Iterable, Mapping
from statistics import mean


def print_table(header: Iterable[object], rows: Iterable[Iterable[object]]) -> None:
    lines = [[f"{c:,.1f}" if isinstance(c, float) else str(c) for c in r] for r in (header, *rows)]
    first, *rest = (f"| {' | '.join(cells)} |" for cells in lines)
    print(first, "|---|" + "--:|" * (len(lines[0]) - 1), *rest, "", sep="\n", flush=True)


def print_by_language(figures: Mapping[str, Mapping[str, float]], title: str = "") -> None:
    """A column for each language and for their mean, and a row for each figure."""
    names = next(iter(figures.values()))
    rows = {name: [float(own[name]) for own in figures.values()] for name in names}
    print_table([title, *figures, "mean"], ([name, *row, mean(row)] for name, row in rows.items()))


def means(figures: Mapping[str, Mapping[str, float]]) -> dict[str, float]:
    names = next(iter(figures.values()))
    return {name: float(mean(own[name] for own in figures.values())) for name in names}
