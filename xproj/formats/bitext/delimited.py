"""Columns in a text file: between `|||`, between tabs, or as CSV."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterator
from itertools import islice

from xproj.base.languages import column_for
from xproj.formats.bitext.columns import Titles, has_header
from xproj.formats.bitext.key_columns import KeyColumns
from xproj.formats.bitext.lines import cleaned
from xproj.formats.bitext.rows import Cells
from xproj.formats.text.opened import Opened

_QUOTED = re.compile(r'"((?:[^"]|"")*+)"')
_CSV_NAME = re.compile(r"(?i)\.csv(\.(gz|bz2|xz|zst))?$")
_EXCEL_HINT = re.compile(r"sep=(.)")
_MOST_LINES_IN_A_ROW = 50


def has_bars(file: Opened) -> bool:
    return _in_most(file, "|||")


def is_csv(file: Opened, languages: list[str]) -> bool:
    """Prose has commas too, so it takes the name, or a header that names a language or an id."""
    if _CSV_NAME.search(file.name) and not _in_most(file, "\t"):
        return True
    for line in file.sample[:20]:
        cells = [cell.strip(' "').lower() for cell in re.split("[,;|]", line)]
        named = {column_for(language, cells) for language in languages}
        if len(cells) > 1 and (
            ("text" in cells and KeyColumns(cells, None).places)
            or KeyColumns(cells, None).has_verses
            or (None not in named and len(named) > 1)
        ):
            return True
    return False


def is_tsv(file: Opened, titles: Titles) -> bool:
    """One language's prose may have tabs too, so it takes a header."""
    rows = [(0, line.split("\t")) for line in file.sample if "\t" in line.strip()]
    return len(titles) > 1 or (_in_most(file, "\t") and has_header(rows, titles))


def between_bars(file: Opened) -> Cells:
    return ((number, line.split("|||")) for number, line in enumerate(file.lines(), 1))


def between_tabs(file: Opened) -> Cells:
    """A quotation mark is a spreadsheet's only where it must be, since speech has them too."""
    sample = [line for line in file.sample if cleaned(line)]
    widths = Counter(
        line.count("\t") + 1 for line in sample if "\t" in line and line.count('"') % 2 == 0
    )
    width = max(widths, key=widths.__getitem__, default=2)
    cells = [cell for line in sample if line.count('"') % 2 == 0 for cell in line.split("\t")]
    all_quoted = all(_QUOTED.fullmatch(cell) for cell in cells if cell)
    lines, ahead = enumerate(file.lines(), 1), deque[tuple[int, str]]()
    while ahead or _refill(ahead, lines, 1):
        number, line = ahead.popleft()
        row = line.split("\t")
        if '"' not in line:
            yield number, row
        elif any(map(_is_open, row)) and (whole := _quoted_row(line, ahead, lines, width)):
            yield number, whole
        else:
            yield number, [_unquoted(cell, all_quoted) for cell in row]


def csv_cells(file: Opened) -> Cells:
    hint = _EXCEL_HINT.fullmatch(file.sample[0]) if file.sample else None
    delimiter = hint[1] if hint else max(",;|", key=lambda sign: _regularity(file.sample, sign))
    reader = csv.reader(
        (f"{line}\n".replace("\r", " ") for line in file.lines()),
        delimiter=delimiter,
        skipinitialspace=True,
    )
    line = 1
    try:
        for cells in reader:
            if reader.line_num - line > _MOST_LINES_IN_A_ROW or (
                cells and cells[-1].count("\n") > 1 and cells[-1].endswith("\n")
            ):
                raise csv.Error("a quotation mark is never closed")
            if not (hint and line == 1):
                yield line, cells or [""]
            line = reader.line_num + 1
    except csv.Error as error:
        raise file.fault(f"the CSV cannot be read ({error})", "Export it again.", line) from None


def _in_most(file: Opened, separator: str) -> bool:
    sample = [line for line in file.sample if cleaned(line)]
    return bool(sample) and 2 * sum(separator in line for line in sample) >= len(sample)


def _regularity(sample: list[str], delimiter: str) -> int:
    """How many rows have the commonest number of cells, if that is over one."""
    try:
        widths = Counter(
            map(len, csv.reader((line.replace("\r", " ") for line in sample), delimiter=delimiter))
        )
    except csv.Error:
        return 0
    return max((count for width, count in widths.items() if width > 1), default=0)


def _refill(ahead: deque[tuple[int, str]], lines: Iterator[tuple[int, str]], count: int) -> bool:
    ahead.extend(islice(lines, max(count - len(ahead), 0)))
    return bool(ahead)


def _is_open(cell: str) -> bool:
    return cell.startswith('"') and cell.count('"') % 2 == 1


def _quoted_row(
    line: str, ahead: deque[tuple[int, str]], lines: Iterator[tuple[int, str]], width: int
) -> list[str] | None:
    """The row that a quoted tab or line break makes, taken out of `ahead`, if there is one."""
    _refill(ahead, lines, _MOST_LINES_IN_A_ROW)
    texts = [line, *(text for _, text in ahead)]
    reader = csv.reader(
        (text.replace("\r", " ") + "\n" for text in texts), delimiter="\t", strict=True
    )
    try:
        cells = next(reader)
    except csv.Error:
        return None
    if len(cells) != width or all(t.count("\t") == width - 1 for t in texts[: reader.line_num]):
        return None  # each line is a row as it stands
    for _ in range(reader.line_num - 1):
        ahead.popleft()
    return cells


def _unquoted(cell: str, all_quoted: bool) -> str:
    """Undo a spreadsheet's quoting. Without a doubled mark inside, it may be a real quotation."""
    quoted = _QUOTED.fullmatch(cell)
    return quoted[1].replace('""', '"') if quoted and (all_quoted or '""' in quoted[1]) else cell
