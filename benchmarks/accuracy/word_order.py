"""Word order from a job's `parsed/`, against WALS. It runs the tutorial's SQL.

python -m benchmarks.accuracy.word_order JOB [PLOT.svg]
"""

import re
import sys
from collections import Counter
from pathlib import Path

import duckdb

from benchmarks.corpora import DATA
from benchmarks.tables import print_table
from xproj.formats.lexicons.wals import matches, read_wals

PAGE = Path(__file__).parents[2] / "docs/tutorials/many-languages.md"
# WALS's feature, how many values it has, and which mean that the dependent comes first or last.
FEATURES = {
    "object_verb": ("83A", 3, {1: True, 2: False}),
    "subject_verb": ("82A", 3, {1: True, 2: False}),
    "adposition_noun": ("85A", 5, {2: True, 1: False}),
    "adjective_noun": ("87A", 4, {1: True, 2: False}),
}


def orders(job: Path) -> list[dict]:
    (query,) = re.findall(r"(?ms)^WITH .*?;$", PAGE.read_text())
    folder = str(job).replace("'", "''")
    return duckdb.sql(query.replace("'out/", f"'{folder}/")).to_arrow_table().to_pylist()


def beside_wals(rows: list[dict]) -> dict[str, list[tuple[float, bool]]]:
    """Each language's share of dependents that come first, and whether WALS has them first."""
    wals = read_wals(DATA / "wals", {feature: size for feature, size, _ in FEATURES.values()})
    found = {name: [] for name in FEATURES}
    for row in rows:
        described = matches(wals, row["language"])
        for name, (feature, _, is_first) in FEATURES.items():
            value = next(
                (each.values[feature] for each in described if feature in each.values), None
            )
            if value in is_first and row[name] is not None:
                found[name].append((row[name], is_first[value]))
    return found


def plot(found: dict[str, list[tuple[float, bool]]]) -> str:
    """A strip for each feature, with a dot for each language."""
    parts = ['<rect width="640" height="320" fill="white"/>']
    for place, (name, points) in enumerate(found.items()):
        top = 20 + 62 * place
        parts.append(f'<text x="8" y="{top + 28}">{name.replace("_", " before ")}</text>')
        parts.append(f'<rect x="170" y="{top}" width="450" height="48" fill="#f2f2f2"/>')
        for number, (share, is_first) in enumerate(points):
            x, y = 170 + 450 * share, top + 6 + number * 7 % 37
            colour = "#0072b2" if is_first else "#d55e00"
            parts.append(f'<circle cx="{x:.0f}" cy="{y}" r="4" fill="{colour}" opacity=".8"/>')
    parts.append('<path d="M395 14V260" stroke="#888" stroke-dasharray="3"/>')
    parts += [f'<text x="{160 + 4.4 * n:.0f}" y="276">{n}%</text>' for n in (0, 50, 100)]
    parts.append('<text x="170" y="304" fill="#0072b2">● WALS: before</text>')
    parts.append('<text x="300" y="304" fill="#d55e00">● WALS: after</text>')
    start = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 320" width="640" '
    return start + 'font-family="sans-serif" font-size="13">\n' + "\n".join(parts) + "\n</svg>\n"


def main() -> None:
    found = beside_wals(orders(Path(sys.argv[1])))
    rows = []
    for name, points in found.items():
        right = sum((share > 0.5) == is_first for share, is_first in points)
        commoner = max(Counter(is_first for _, is_first in points).values())
        shares = (f"{count / len(points):.0%}" for count in (right, commoner))
        rows.append([name.replace("_", " and "), len(points), *shares])
    print_table(["order of", "languages", "agreement", "always the commoner order"], rows)
    for file in sys.argv[2:]:
        Path(file).write_text(plot(found), "utf-8")


if __name__ == "__main__":
    main()
