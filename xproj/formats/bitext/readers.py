"""Every reader of parallel text, in the order in which they are asked whether a file is theirs."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from xproj.base.errors import InputError
from xproj.formats.bitext import delimited, ids, memories, records, sheets
from xproj.formats.bitext.columns import Titles, language_columns, own_column
from xproj.formats.bitext.lines import is_known_markup, read_plain
from xproj.formats.bitext.rows import Cells
from xproj.formats.scripture import markup, usfm, verse_lines
from xproj.formats.text.markup import seems_by_lines, seems_by_start
from xproj.formats.text.opened import Opened
from xproj.formats.text.units import Unit
from xproj.formats.text.xml_events import root_name

DOCUMENTS = "documents"  # a format that content cannot tell from lines


class Reader(NamedTuple):
    title: str
    recognises: Callable[[Opened, Titles], bool]
    one_language: Callable[[Opened, Titles], Iterator[Unit]] | None = None
    all_languages: Callable[[Opened, Titles], Cells] | None = None


def _side(
    title: str, recognises: Callable[[Opened], bool], read: Callable[[Opened], Iterator[Unit]]
) -> Reader:
    return Reader(title, lambda file, _: recognises(file), lambda file, _: read(file))


def _scripture_xml(title: str, root: str, dialect: markup.Dialect) -> Reader:
    return _side(title, partial(_has_root, root), partial(markup.read_xml_verses, dialect))


def _memory(
    title: str, recognises: Callable[[Opened], bool], read: Callable[[Opened, list[str]], Cells]
) -> Reader:
    return Reader(
        title, lambda file, _: recognises(file), None, lambda file, t: read(file, list(t))
    )


def _table(
    title: str,
    recognises: Callable[[Opened, Titles], bool],
    cells: Callable[[Opened, Titles], Cells],
) -> Reader:
    return Reader(
        title,
        recognises,
        lambda file, titles: own_column(cells(file, titles), file, *next(iter(titles.items()))),
        lambda file, titles: language_columns(cells(file, titles), file, titles),
    )


def _has_root(root: str, file: Opened) -> bool:
    return root_name(file.start) == root


# Archives and folders come first, and binary files before any that is decoded to be told.
_BY_BYTES = {
    "xlsx": _table("a spreadsheet", lambda file, _: sheets.is_xlsx(file), sheets.xlsx_cells),
    "ods": _table("a spreadsheet", lambda file, _: sheets.is_ods(file), sheets.ods_cells),
    "paratext": _side("a Paratext project", usfm.is_project, usfm.read_project),
    "parquet": _table(
        "Parquet", lambda file, _: records.is_parquet_table(file), records.parquet_cells
    ),
    "tmx": _memory("TMX", partial(_has_root, "tmx"), memories.read_tmx),
    "xliff": _memory("XLIFF", partial(_has_root, "xliff"), memories.read_xliff),
    "usx": _scripture_xml("USX", "usx", markup.usx),
    "usfx": _scripture_xml("USFX", "usfx", markup.usfx),
    "osis": _scripture_xml("OSIS", "osis", markup.osis),
    "zefania": _scripture_xml("Zefania XML", "xmlbible", markup.zefania),
    "ces": _scripture_xml("CES XML", "cesdoc", markup.ces),
    "usfm": _side("USFM", usfm.is_usfm, usfm.read_usfm),
    "json": _table("JSON", lambda file, _: records.is_json(file), records.json_cells),
    "po": _memory("a PO file", memories.is_po, memories.read_po),
}
_BY_LINES = {
    "bars": _table(
        "columns between |||",
        lambda file, titles: len(titles) > 1 and delimited.has_bars(file),
        lambda file, _: delimited.between_bars(file),
    ),
    "csv": _table(
        "CSV",
        lambda file, titles: delimited.is_csv(file, list(titles)),
        lambda file, _: delimited.csv_cells(file),
    ),
    "tsv": _table(
        "columns between tabs",
        lambda _, titles: len(titles) > 1,
        lambda file, _: delimited.between_tabs(file),
    ),
    "ids": _side("lines with ids", ids.has_ids, ids.read_ids),
    "vref": _side("eBible's verse-a-line text", verse_lines.is_ebible, verse_lines.read_ebible),
    "lines": _side("plain text", lambda _: True, read_plain),
}
READERS = _BY_BYTES | _BY_LINES


def format_of(file: Opened, titles: Titles, given: str | None = None) -> str:
    """The name of the file's reader. Markup that none knows is an error."""
    if given is not None:
        if given not in READERS:
            raise InputError(
                f"there is no format `{given}`", f"Choose from {', '.join([*READERS, DOCUMENTS])}."
            )
        return given
    if not any(name.startswith("word/") for name in file.members):
        for name, reader in _BY_BYTES.items():
            if reader.recognises(file, titles):
                return name
    refuse_markup(file)
    return next(name for name, reader in _BY_LINES.items() if reader.recognises(file, titles))


def refuse_markup(file: Opened) -> None:
    seems = "a Word document" if "word/document.xml" in file.members else seems_by_start(file.start)
    if seems := seems or seems_by_lines(["" if is_known_markup(x) else x for x in file.sample]):
        cure = 'Save its text as plain text or a table; or, if it is prose, set format = "lines".'
        raise file.fault(f"this seems to be {seems}, which is not read as parallel text", cure)
