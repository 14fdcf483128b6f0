"""Read one language's text from a [[bitext]]."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, islice
from pathlib import PurePath

import numpy as np
import pyarrow.compute as pc

from xproj.base.arrays import Ints
from xproj.config.sections.bitext import Bitext
from xproj.formats.bitext import Reading, in_turn, opened_sides
from xproj.formats.bitext.own_text import (
    SideFile,
    cut_books,
    in_one_sequence,
    one_edition,
    side_files,
    whole_units,
)
from xproj.formats.bitext.readers import DOCUMENTS
from xproj.formats.bitext.side import is_interlinear, reference_of, starts_with_ids
from xproj.formats.contracts.text import TEXT
from xproj.formats.scripture.numbering import as_original
from xproj.formats.storage.files import join
from xproj.formats.tables.table import Table, write_table
from xproj.formats.text.units import Unit
from xproj.pipeline.corpus.blocks import FileSize, write_lines
from xproj.pipeline.corpus.rows import keyed_rows
from xproj.pipeline.store import Store
from xproj.tokeniser.scripts import require_spaces

_OPENING_ROWS = 200


@dataclass(frozen=True)
class Layout:
    rows: int
    sizes: tuple[FileSize, ...] = ()  # of files whose lines are paired by their places
    books: tuple[str, ...] = ("",)  # "" stands for all that is no verse

    @property
    def has_keys(self) -> bool:
        return not self.sizes


@dataclass(frozen=True)
class Text:
    language: str
    table: Table
    layout: Layout
    paths: tuple[str, ...]  # for messages

    @property
    def key(self) -> str:
        return self.table.key

    def characters(self) -> Ints:
        """The length of each row."""
        return np.asarray(self.table.read(["characters"])["characters"])


def read_text(store: Store, bitext: Bitext, language: str, is_source: bool = False) -> Text:
    reading = Reading(bitext.encoding, bitext.format, bitext.columns, bitext.versification)
    if is_source and is_interlinear(bitext.files[language][0], language, reading):
        # Toolbox and ELAN seldom say which language a tier is in.
        reading = replace(reading, columns={language: "translation", **reading.columns})
    if reading.format == DOCUMENTS:
        return _from_documents(store, bitext, reading, language)
    files, tokenized = side_files(language, bitext.files, reading), bitext.is_tokenized(language)
    if not files[0].shared_by:
        has_ids = starts_with_ids(language, bitext.files, reading)
        own = (
            {k: v for k, v in each.items() if k == language}
            for each in (reading.columns, reading.versification)
        )
        reading = Reading(reading.encoding, "ids" if has_ids else reading.format, *own)
    has_editions = bool(bitext.each) and len(files) > 1

    def build(folder: str) -> Layout:
        if units := _keyed_units(language, files, reading, has_editions):
            original = as_original(units, reading.versification.get(language))
            layout = _write_keyed(folder, original, list(map(reference_of, units)), tokenized)
        else:
            sizes = write_lines(store.workers, folder, language, files, reading, tokenized)
            layout = Layout(sum(size.rows for size in sizes), tuple(sizes))
        _require_spaces(Table(join(folder, TEXT.name), TEXT), language, files[0], tokenized)
        return layout

    names = [PurePath(file.path).name for file in files]
    how = reading, tokenized, has_editions
    stage = store.stage_with(Layout, f"read-{language}", build, text=files, names=names, how=how)
    return Text(language, stage.table(TEXT), stage.facts, bitext.files[language])


def opening(table: Table, rows: int = _OPENING_ROWS) -> list[tuple[str, int]]:
    """The first texts with their lines, however many empty lines come before them."""
    batches = (each.filter(pc.field("text") != "") for each in table.batches(["text", "line"]))
    pairs = (zip(b["text"].to_pylist(), b["line"].to_pylist(), strict=True) for b in batches)
    return list(islice(chain.from_iterable(pairs), rows))


def _keyed_units(
    language: str, files: Sequence[SideFile], reading: Reading, has_editions: bool
) -> list[Unit]:
    """Empty if the text has no keys. A glob may start with front matter, which has no verse."""
    if not has_editions and (lines := cut_books(language, files, reading)):
        return whole_units(lines, files[0].path)
    sides = ((file.path, file.units(language, reading)) for file in files)
    for path, side in sides:
        if (first := next(side, None)) is None:
            continue
        if not first.keys:
            break
        own = chain([(path, chain([first], side))], sides)
        if has_editions and len(files) > 1 and not is_interlinear(path, language, reading):
            return whole_units(
                one_edition(language, [list(each) for _, each in own]), files[0].path
            )
        return whole_units(in_one_sequence(own), files[0].path)
    return []


def _write_keyed(
    folder: str, units: Sequence[Unit], references: Sequence[str], tokenized: bool
) -> Layout:
    rows = keyed_rows(units, references, tokenized)
    write_table(folder, TEXT, [rows])
    return Layout(len(rows), books=tuple(pc.unique(rows["book"].fill_null("")).to_pylist()))


def _from_documents(store: Store, bitext: Bitext, reading: Reading, language: str) -> Text:
    """Sentences are aligned as they are split, so one stage reads every language."""

    def build(folder: str) -> dict[str, Layout]:
        from xproj.formats.bitext.documents import aligned_documents  # it needs the aligner

        layouts, opened = {}, map(partial(opened_sides, reading=reading), in_turn(bitext.files))
        for code, units in aligned_documents(list(opened)).items():
            rows = [str(number) for number in range(1, len(units) + 1)]
            layouts[code] = _write_keyed(join(folder, code), units, rows, bitext.is_tokenized(code))
        return layouts

    names = [PurePath(path).name for paths in bitext.files.values() for path in paths]
    stage = store.stage_with(dict[str, Layout], "read-documents", build, text=bitext, names=names)
    table = replace(stage.table(TEXT), folder=join(stage.folder, language, TEXT.name))
    table = replace(table, key=f"{stage.key} {language}")
    return Text(language, table, stage.facts[language], bitext.files[language])


def _require_spaces(table: Table, language: str, file: SideFile, tokenized: bool) -> None:
    cure = "Segment it into words"
    cure += "." if tokenized else f', and set tokenized = ["{language}"] in its [[bitext]].'
    if first := opening(table):
        require_spaces(" ".join(text for text, _ in first), file.path, first[0][1], cure)
