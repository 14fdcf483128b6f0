"""Stream a corpus into a `sentences` table, and notice what is wrong with it.

This one stage runs on the driver: a compressed file cannot be split, and only a reader that starts
at the top knows the line numbers.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import PurePath
from typing import Any

import numpy as np
import pyarrow as pa

from xproj.alignment.shifts import find_shift
from xproj.arrays import Bools, Ints, offsets_of
from xproj.config.bitext import Bitext
from xproj.errors import InputError
from xproj.formats.bitext import Reading, Row, read_corpus
from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.contracts.sentences import SENTENCES
from xproj.formats.files import join
from xproj.formats.tables import write_part
from xproj.notices import Notice, Noticed
from xproj.progress import progress
from xproj.spark.opening_checks import OpeningChecks

EMPTY_SIDE = "empty_side"

_BLOCK_ROWS = 20_000
_MOST_WARNINGS = 3


@dataclass(frozen=True)
class Ingested(Noticed):
    rows: int
    languages: list[str]
    set_aside: dict[str, int]  # by language


def ingest(folder: str, bitext: Bitext) -> Ingested:
    """A row's id is its number in the corpus, whether or not earlier rows were set aside."""
    rows_read, warnings = 0, list[str]()
    set_aside: Counter[str] = Counter()
    files = {language: paths[0] for language, paths in bitext.files.items()}
    checks = OpeningChecks(bitext)
    with progress("reading", None) as advance:
        for number, rows in enumerate(_blocks(bitext)):
            checks.add(rows)
            lengths = np.array([[len(text) for text in row.texts] for row in rows])
            usable = (lengths > 0) & (np.count_nonzero(lengths, axis=1, keepdims=True) > 1)
            tables = {
                SENTENCES: _sentences(bitext, rows, usable, rows_read),
                REJECTS: _rejects(list(files), rows),
            }
            for contract, table in tables.items():
                write_part(join(folder, contract.name), number, contract, table)
            set_aside.update(dict(zip(files, (~usable).sum(axis=0).tolist(), strict=True)))
            warnings += _shift_warnings(rows, lengths)
            rows_read += len(rows)
            advance(len(rows))
    if rows_read == min(set_aside.values(), default=0):
        cause = "no line has text in two languages"
        raise InputError(cause, "Give parallel text.", next(iter(files.values())))
    shifts = [Notice(warning, "shift") for warning in warnings[:_MOST_WARNINGS]]
    return Ingested(rows_read, list(bitext.files), dict(set_aside), notices=shifts)


def file_name(path: str) -> str:
    """Without the folder, so that a finished table stays true when a corpus is moved."""
    return PurePath(path).name


def _blocks(bitext: Bitext) -> Iterator[list[Row]]:
    reading = Reading(bitext.encoding, bitext.format, bitext.columns, bitext.versification)
    rows = read_corpus(bitext.files, reading)
    while block := list(islice(rows, _BLOCK_ROWS)):
        yield block


def _sentences(bitext: Bitext, rows: Sequence[Row], usable: Bools, first_id: int) -> dict[str, Any]:
    kept = usable.any(axis=1)
    offsets = pa.array(offsets_of(usable.sum(axis=1)[kept]), pa.int32())
    side = np.nonzero(usable)[1]
    texts, files, lines = (
        pa.array(list(chain.from_iterable(field)), kind).filter(usable.ravel())
        for field, kind in zip(
            zip(*rows, strict=True), (pa.string(), pa.string(), pa.int64()), strict=True
        )
    )
    columns = {
        "languages": pa.array(list(bitext.files)).take(side),
        "texts": texts,
        "tokenized": pa.array(list(map(bitext.is_tokenized, bitext.files))).take(side),
        "files": files,
        "lines": lines,
    }
    lists = {name: pa.ListArray.from_arrays(offsets, values) for name, values in columns.items()}
    return {"sentence_id": first_id + np.flatnonzero(kept), **lists}


def _rejects(languages: Sequence[str], rows: Sequence[Row]) -> pa.Table:
    """A row for each empty side, with the text that the other sides have."""
    rejects = [
        {
            "language": language,
            "reason": EMPTY_SIDE,
            "file": file,
            "line": line or None,
            "text": " ||| ".join(filter(None, row.texts)),
        }
        for row in rows
        if "" in row.texts
        for language, text, file, line in zip(languages, *row, strict=True)
        if not text
    ]
    return pa.Table.from_pylist(rejects, REJECTS.schema)


def _shift_warnings(rows: Sequence[Row], lengths: Ints) -> Iterator[str]:
    for side in range(1, lengths.shape[1]):
        if shift := find_shift(lengths[:, 0], lengths[:, side]):
            start, end = rows[shift.start], rows[shift.end - 1]
            how = f"line N of the first seems to go with line N{shift.lag or 0:+} of the second"
            yield (
                f"{start.files[0]} and {start.files[side]} look shifted from about line "
                f"{start.lines[0]} to at least line {end.lines[0]}: "
                f"{how if shift.lag else 'the lengths of their lines are unrelated'}. "
                "Those pairs teach nothing; sentence-align the files again."
            )
