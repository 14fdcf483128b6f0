"""Every reader of parallel text, in the order in which they are asked whether a file is theirs."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

from xproj.base.errors import InputError
from xproj.formats.bitext import delimited, ids, memories, records, sheets
from xproj.formats.bitext.columns import Sheet, Titles, language_columns, own_column
from xproj.formats.bitext.lines import is_known_markup, read_plain
from xproj.formats.bitext.rows import Cells
from xproj.formats.interlinear import elan, flextext, toolbox
from xproj.formats.interlinear.phrases import Phrase, in_languages, units_in
from xproj.formats.scripture import bundles, markup, sword, usfm, verse_lines
from xproj.formats.text.markup import seems_by_lines, seems_by_start
from xproj.formats.text.opened import Opened
from xproj.formats.text.units import Unit
from xproj.formats.text.xml_events import root_name

DOCUMENTS = "documents"  # a format that content cannot tell from lines


class Reader(NamedTuple):
    title: str
    recognises: Callable[[Opened, Titles], bool]
    one_language: Callable[[Opened, Titles], Iterator[Unit]]
    all_languages: Callable[[Opened, Titles], Cells] | None = None
    phrases: Callable[[Opened, Titles], Iterator[Phrase]] | None = None  # of interlinear text


def _side(
    title: str, recognises: Callable[[Opened], bool], read: Callable[[Opened], Iterator[Unit]]
) -> Reader:
    return Reader(title, lambda file, _: recognises(file), lambda file, _: read(file))


def _scripture_xml(title: str, root: str, dialect: markup.Dialect) -> Reader:
    return _side(title, partial(_has_root, root), partial(markup.read_xml_verses, dialect))


def _memory(
    title: str, recognises: Callable[[Opened], bool], read: Callable[[Opened, list[str]], Cells]
) -> Reader:
    def rows(file: Opened, titles: Titles) -> Cells:
        return read(file, [title or language for language, title in titles.items()])

    def units(file: Opened, titles: Titles) -> Iterator[Unit]:
        name = file.name
        return (Unit(name, line, text) for line, (text,) in rows(file, titles))

    return Reader(title, lambda file, _: recognises(file), units, rows)


def _tables(
    title: str,
    recognises: Callable[[Opened, Titles], bool],
    tables: Callable[[Opened, Titles], Iterable[Sheet]],
) -> Reader:
    return Reader(
        title,
        recognises,
        lambda file, titles: own_column(tables(file, titles), file, *next(iter(titles.items()))),
        lambda file, titles: language_columns(tables(file, titles), file, titles),
    )


def _table(
    title: str,
    recognises: Callable[[Opened, Titles], bool],
    cells: Callable[[Opened, Titles], Cells],
) -> Reader:
    return _tables(title, recognises, lambda file, titles: [Sheet(cells(file, titles))])


def _interlinear(
    title: str,
    recognises: Callable[[Opened], bool],
    phrases: Callable[[Opened, Titles], Iterator[Phrase]],
) -> Reader:
    def rows(file: Opened, titles: Titles) -> Cells:
        found = in_languages(phrases(file, titles), file, titles)
        return ((phrase.line, texts) for phrase, texts in found)

    return Reader(
        title,
        lambda file, _: recognises(file),
        lambda file, titles: units_in(phrases(file, titles), file, titles),
        rows,
        phrases,
    )


def _has_root(root: str, file: Opened) -> bool:
    return root_name(file.start) == root


# Archives and folders come first, and binary files before any that is decoded to be told.
_BY_BYTES = {
    "xlsx": _tables("a spreadsheet", lambda file, _: sheets.is_xlsx(file), sheets.sheets_with),
    "ods": _tables("a spreadsheet", lambda file, _: sheets.is_ods(file), sheets.sheets_with),
    "paratext": _side("a bundle of scripture", bundles.is_bundle, bundles.read_bundle),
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
    "bible": _side(
        "an XML Bible", markup.is_numbered, partial(markup.read_xml_verses, markup.numbered)
    ),
    "flextext": _interlinear(
        "FLEx's interlinear text",
        flextext.is_flextext,
        lambda file, _: flextext.read_flextext(file),
    ),
    "elan": _interlinear(
        "an ELAN file",
        elan.is_elan,
        lambda file, titles: elan.read_elan(file, [*filter(None, titles.values())]),
    ),
    "toolbox": _interlinear(
        "a Toolbox text", toolbox.is_toolbox, lambda file, _: toolbox.read_toolbox(file)
    ),
    "usfm": _side("USFM", usfm.is_usfm, usfm.read_usfm),
    "sword": _side(
        "SWORD's text",
        sword.is_sword,
        lambda file: ids.read_ids(file, sword.without_markup(file.lines())),
    ),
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
        delimited.is_tsv,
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
    if name := format_by_bytes(file, titles):
        return name
    refuse_markup(file)
    return format_by_lines(file, titles)


def format_by_bytes(file: Opened, titles: Titles) -> str | None:
    if any(name.startswith("word/") for name in file.members):
        return None
    return next((name for name, each in _BY_BYTES.items() if each.recognises(file, titles)), None)


def format_by_lines(file: Opened, titles: Titles) -> str:
    return next(name for name, reader in _BY_LINES.items() if reader.recognises(file, titles))


def refuse_markup(file: Opened) -> None:
    seems = seems_by_start(file)
    if seems := seems or seems_by_lines(["" if is_known_markup(x) else x for x in file.sample]):
        cure = 'Save its text as plain text or a table; or, if it is prose, set format = "lines".'
        raise file.fault(f"this seems to be {seems}, which is not read as parallel text", cure)
