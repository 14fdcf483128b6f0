"""Spreadsheets: Excel's .xlsx through openpyxl, and OpenDocument's .ods."""

import warnings
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from xproj.formats.bitext.columns import Titles, has_header
from xproj.formats.bitext.rows import Cells
from xproj.formats.storage.files import open_binary
from xproj.formats.text.containers import member_bytes
from xproj.formats.text.opened import Opened
from xproj.formats.text.xml_events import End, Start, xml_events

MOST_UNPACKED_BYTES = 300_000_000  # openpyxl holds all of a workbook's text in memory
_MOST_COLUMNS, _MOST_ROWS, _LOOKED_AT = 200, 2**20, 200


def is_xlsx(file: Opened) -> bool:
    return "xl/workbook.xml" in file.members


def is_ods(file: Opened) -> bool:
    if not {"mimetype", "content.xml"} <= file.members.keys():
        return False
    return b"spreadsheet" in next(member_bytes(file.path, "mimetype"), b"")


def xlsx_cells(file: Opened, titles: Titles) -> Cells:
    """A formula gives the value that was last worked out for it."""
    import openpyxl

    _check_size(file)
    with open_binary(file.path) as stream, warnings.catch_warnings(action="ignore"):
        try:
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
            yield from _chosen_sheets(map(_xlsx_rows, book.worksheets), titles)
        except Exception as error:  # it raises whatever its XML and zip libraries do
            cause = f"the spreadsheet cannot be read ({error})"
            raise file.fault(cause, "Save it again as .xlsx or CSV.") from None


def ods_cells(file: Opened, titles: Titles) -> Cells:
    _check_size(file)
    sheets: list[list[tuple[int, list[str]]]] = []
    cells: list[str] = []
    text: list[str] = []
    line = rows = columns = notes = paragraphs = 0
    for event in xml_events(member_bytes(file.path, "content.xml"), file.path, ("table-row",)):
        match event:
            case str():
                text += [event] * (paragraphs > 0 and not notes)
            case Start("table"):
                sheets.append([])
                line = 1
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
            case End("table-row") if sheets:
                if any(cells):
                    sheets[-1] += [
                        (line + n, cells) for n in range(min(rows, _MOST_ROWS + 1 - line))
                    ]
                line += rows
    return _chosen_sheets(map(iter, sheets), titles)


def _check_size(file: Opened) -> None:
    if sum(file.members.values()) > MOST_UNPACKED_BYTES:
        cause = f"a spreadsheet may unpack to {MOST_UNPACKED_BYTES:,} bytes"
        raise file.fault(cause, "Save it as CSV, which may have any size.")


def _xlsx_rows(sheet: Any) -> Cells:
    sheet.reset_dimensions()  # some writers give wrong ones
    for line, values in enumerate(islice(sheet.iter_rows(values_only=True), _MOST_ROWS), 1):
        yield line, ["" if value is None else str(value) for value in values[:_MOST_COLUMNS]]


def _chosen_sheets(sheets: Iterator[Cells], titles: Titles) -> Cells:
    """The first sheet whose header names the languages, else the first that has text."""
    first: Cells | None = None
    for sheet in sheets:
        rows = ((line, cells) for line, cells in sheet if any(cells))
        opening = list(islice(rows, _LOOKED_AT))
        width = max(
            (n + 1 for _, cells in opening for n, cell in enumerate(cells) if cell), default=0
        )
        padded = _padded(chain(opening, rows), width)
        if has_header(opening, titles):
            return padded
        first = first or (padded if opening else None)
    return first or iter(())


def _padded(rows: Cells, width: int) -> Cells:
    """A cell right of the table is somebody's note."""
    return ((line, [*cells, *[""] * width][:width]) for line, cells in rows)


def _repeats(attributes: dict[str, str], name: str) -> int:
    given = attributes.get(name, "1")[:9]
    return int(given) if given.isdecimal() else 1
