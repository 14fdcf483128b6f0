"""Spreadsheets: Excel's .xlsx through openpyxl, and OpenDocument's .ods."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, islice
from typing import Any

from xproj.base.errors import InputError
from xproj.base.progress import warn
from xproj.formats.bitext.columns import Sheet, Titles, has_header
from xproj.formats.bitext.rows import Cells
from xproj.formats.storage.files import open_binary
from xproj.formats.text.containers import member_bytes
from xproj.formats.text.opened import Opened
from xproj.formats.text.xml_events import End, Start, xml_events

# openpyxl holds all of a workbook's text in memory, and a cell or a row may stand for many.
MOST_BYTES = 300_000_000
_BYTES_OF_A_ROW, _BYTES_OF_A_CELL = 64, 8
_MOST_COLUMNS, _MOST_ROWS, _LOOKED_AT = 200, 2**20, 200

_Sheet = tuple[int, str]  # its number and its name
_Rows = Iterator[tuple[_Sheet, int, list[str], int]]  # with the line, and how often it comes


def is_xlsx(file: Opened) -> bool:
    return "xl/workbook.xml" in file.members


def is_ods(file: Opened) -> bool:
    if not {"mimetype", "content.xml"} <= file.members.keys():
        return False
    return b"spreadsheet" in next(member_bytes(file.path, "mimetype"), b"")


def sheets_of(file: Opened) -> Iterator[Sheet]:
    """Each that has text, to be read before the next. Empty rows are left out."""
    _check_size(sum(file.members.values()), file)
    rows = _repeated(_xlsx_rows(file) if is_xlsx(file) else _ods_rows(file), file)
    for (_, name), own in groupby(rows, lambda row: row[0]):
        yield Sheet(_padded((line, cells) for _, line, cells in own), name)


def sheets_with(file: Opened, titles: Titles) -> Iterator[Sheet]:
    """Those whose header names the languages; else the first. Rows are counted on through them."""
    passed, last_line = list[str](), 0

    def counted(rows: Iterable[tuple[int, Sequence[str]]], before: int) -> Cells:
        nonlocal last_line
        for line, cells in rows:
            yield (last_line := before + line), cells

    for rows, name in sheets_of(file):
        if has_header(opening := list(islice(rows, _LOOKED_AT)), titles):
            yield Sheet(counted(chain(opening, rows), last_line), name)
        else:
            passed.append(name)
    if not last_line:
        yield from islice(sheets_of(file), 1)
    if passed := passed[not last_line :]:
        names = ", ".join(f"`{name}`" for name in passed[:20])
        warn(f"{file.path}: not read, since no header names {' and '.join(titles)}: sheet {names}")


def _check_size(size: int, file: Opened) -> None:
    if size > MOST_BYTES:
        cause = f"a spreadsheet may unpack to {MOST_BYTES:,} bytes"
        raise file.fault(cause, "Save it as CSV, which may have any size.")


def _repeated(rows: _Rows, file: Opened) -> Iterator[tuple[_Sheet, int, list[str]]]:
    size = 0
    for sheet, line, cells, repeats in rows:
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            repeats = max(min(repeats, _MOST_ROWS + 1 - line), 0)
            own = sum(len(cell.encode(errors="replace")) + _BYTES_OF_A_CELL for cell in cells)
            _check_size(size := size + repeats * (own + _BYTES_OF_A_ROW), file)
            yield from ((sheet, line + n, cells) for n in range(repeats))


def _xlsx_rows(file: Opened) -> _Rows:
    """A formula gives the value that was last worked out for it."""
    import openpyxl

    with open_binary(file.path) as stream:
        try:
            with warnings.catch_warnings(action="ignore"):
                book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
            sheet: Any
            for number, sheet in enumerate(book.worksheets):
                sheet.reset_dimensions()  # some writers give wrong ones
                rows = enumerate(islice(sheet.iter_rows(values_only=True), _MOST_ROWS), 1)
                for line, values in _quietly(rows):
                    cells = ["" if each is None else str(each) for each in values[:_MOST_COLUMNS]]
                    yield (number, sheet.title), line, cells, 1
        except InputError:
            raise
        except Exception as error:  # it raises whatever its XML and zip libraries do
            cause = f"the spreadsheet cannot be read ({error})"
            raise file.fault(cause, "Save it again as .xlsx or CSV.") from None


def _quietly(rows: Iterator[Any]) -> Iterator[Any]:
    """openpyxl warns of each feature that it leaves out."""
    while True:
        with warnings.catch_warnings(action="ignore"):
            some = list(islice(rows, 100))
        if not some:
            return
        yield from some


def _ods_rows(file: Opened) -> _Rows:
    cells: list[str] = []
    text: list[str] = []
    sheet = (0, "")
    line = rows = columns = notes = paragraphs = 0
    for event in xml_events(member_bytes(file.path, "content.xml"), file.path, ("table-row",)):
        match event:
            case str():
                text += [event] * (paragraphs > 0 and not notes)
            case Start("table", attributes):
                sheet, line = (sheet[0] + 1, attributes.get("name", "")), 1
            case Start("table-row", attributes):
                cells, rows = [], _repeats(attributes, "number-rows-repeated")
            case Start("table-cell" | "covered-table-cell", attributes):
                text, columns = [], _repeats(attributes, "number-columns-repeated")
            case Start("annotation" | "p" as name) | End("annotation" | "p" as name):
                step = 1 if isinstance(event, Start) else -1
                notes, paragraphs = notes + step * (name != "p"), paragraphs + step * (name == "p")
                text.append(" ")
            case Start("s" | "tab" | "line-break"):
                text.append(" ")
            case End("table-cell" | "covered-table-cell"):
                cells += ["".join(text).strip()] * min(columns, _MOST_COLUMNS - len(cells))
            case End("table-row") if line:
                yield sheet, line, cells, rows
                line += rows


def _padded(rows: Cells) -> Cells:
    """A cell right of the table is somebody's note."""
    opening = list(islice(rows, _LOOKED_AT))
    width = max((len(cells) for _, cells in opening), default=0)
    for line, cells in chain(opening, rows):
        yield line, [*cells, *[""] * width][:width]


def _repeats(attributes: dict[str, str], name: str) -> int:
    given = attributes.get(name, "1")[:9]
    return int(given) if given.isdecimal() else 1
