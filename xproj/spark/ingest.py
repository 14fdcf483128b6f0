"""Stream a corpus into a `sentences` table, and notice what is wrong with it.

This one stage runs on the driver: a compressed file cannot be split, and only a reader that starts
at the top knows the line numbers.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, combinations, islice
from pathlib import PurePath
from typing import Any

import numpy as np
import pyarrow as pa

from xproj.alignment.shifts import find_shift
from xproj.arrays import Bools, Ints, offsets_of
from xproj.config.bitext import Bitext
from xproj.errors import InputError
from xproj.formats.bitext import Row, read_bitext
from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.contracts.sentences import SENTENCES
from xproj.formats.files import join
from xproj.formats.tables import write_part
from xproj.notices import Notice, Noticed
from xproj.progress import progress
from xproj.tokeniser.scripts import require_spaces

EMPTY_SIDE = "empty_side"

_BLOCK_ROWS = 20_000
_SAMPLE_ROWS = 200
_MOST_IDENTICAL = 0.9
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
    with progress("reading", None) as advance:
        for number, (files, rows) in enumerate(_blocks(bitext)):
            if not number:
                _check_opening(files, rows)
            lengths = np.array([[len(text) for text in row.texts] for row in rows])
            usable = (lengths > 0) & (np.count_nonzero(lengths, axis=1, keepdims=True) > 1)
            tables = {
                SENTENCES: _sentences(bitext, files, rows, usable, rows_read),
                REJECTS: _rejects(files, rows),
            }
            for contract, table in tables.items():
                write_part(join(folder, contract.name), number, contract, table)
            set_aside.update(dict(zip(files, (~usable).sum(axis=0).tolist(), strict=True)))
            warnings += _shift_warnings(files, rows, lengths)
            rows_read += len(rows)
            advance(len(rows))
    if rows_read == min(set_aside.values(), default=0):
        cause = "no line has text in two languages"
        raise InputError(cause, "Give parallel text.", next(iter(bitext.files.values()))[0])
    shifts = [Notice(warning, "shift") for warning in warnings[:_MOST_WARNINGS]]
    return Ingested(rows_read, list(bitext.files), dict(set_aside), notices=shifts)


def file_name(path: str) -> str:
    """Without the folder, so that a finished table stays true when a corpus is moved."""
    return PurePath(path).name


def _blocks(bitext: Bitext) -> Iterator[tuple[dict[str, str], list[Row]]]:
    for paths in zip(*bitext.files.values(), strict=True):
        files = dict(zip(bitext.files, paths, strict=True))
        rows = read_bitext(files, bitext.encoding)
        while block := list(islice(rows, _BLOCK_ROWS)):
            yield files, block


def _sentences(
    bitext: Bitext, files: Mapping[str, str], rows: Sequence[Row], usable: Bools, first_id: int
) -> dict[str, Any]:
    kept = usable.any(axis=1)
    offsets = pa.array(offsets_of(usable.sum(axis=1)[kept]), pa.int32())
    row, side = np.nonzero(usable)
    texts = pa.array(list(chain.from_iterable(each.texts for each in rows)), pa.string())
    columns = {
        "languages": pa.array(list(files)).take(side),
        "texts": texts.filter(usable.ravel()),
        "tokenized": pa.array([bitext.is_tokenized(language) for language in files]).take(side),
        "files": pa.array([file_name(path) for path in files.values()]).take(side),
        "lines": pa.array([each.line for each in rows]).take(row),
    }
    lists = {name: pa.ListArray.from_arrays(offsets, values) for name, values in columns.items()}
    return {"sentence_id": first_id + np.flatnonzero(kept), **lists}


def _rejects(files: Mapping[str, str], rows: Sequence[Row]) -> pa.Table:
    """A row for each empty side, with the text that the other sides have."""
    rejects = [
        {
            "language": language,
            "reason": EMPTY_SIDE,
            "file": file_name(path),
            "line": row.line,
            "text": " ||| ".join(filter(None, row.texts)),
        }
        for row in rows
        if "" in row.texts
        for (language, path), text in zip(files.items(), row.texts, strict=True)
        if not text
    ]
    return pa.Table.from_pylist(rejects, REJECTS.schema)


def _check_opening(files: Mapping[str, str], rows: Sequence[Row]) -> None:
    sides = {name: [row.texts[side] for row in rows] for side, name in enumerate(files)}
    for language, texts in sides.items():
        cure = f'Segment it into words, and set tokenized = ["{language}"] in its [[bitext]].'
        require_spaces(" ".join(texts[:_SAMPLE_ROWS]), files[language], rows[0].line, cure)
    for one, other in combinations(files, 2):
        same = [a == b for a, b in zip(sides[one], sides[other], strict=True) if a and b]
        if sum(same) > _MOST_IDENTICAL * len(same):
            cause = f"the same text is given for {other} and, in {files[one]}, for {one}"
            raise InputError(cause, "Give each language its own file.", files[other])


def _shift_warnings(files: Mapping[str, str], rows: Sequence[Row], lengths: Ints) -> Iterator[str]:
    first, *others = map(file_name, files.values())
    for side, other in enumerate(others, 1):
        if shift := find_shift(lengths[:, 0], lengths[:, side]):
            how = f"line N of the first seems to go with line N{shift.lag or 0:+} of the second"
            yield (
                f"{first} and {other} look shifted from about line {rows[shift.start].line} "
                f"to at least line {rows[shift.end - 1].line}: "
                f"{how if shift.lag else 'the lengths of their lines are unrelated'}. "
                "Those pairs teach nothing; sentence-align the files again."
            )
