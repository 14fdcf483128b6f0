"""Read a corpus into a `sentences` table, and notice what is wrong with it.

Files are cut into blocks, and each block is then cleaned and written by a task of its own. A small
corpus takes the same steps on the driver.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from pathlib import PurePath
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark import SparkContext

from xproj.alignment.shifts import find_shift
from xproj.base.arrays import Bools, Ints, offsets_of
from xproj.base.errors import InputError
from xproj.base.notices import Notice, Noticed
from xproj.config.bitext import Bitext
from xproj.formats.bitext import Reading
from xproj.formats.bitext.blocks import BlockSide, cleaned_sides
from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.contracts.sentences import SENTENCES
from xproj.formats.storage.files import exists, join
from xproj.formats.storage.folders import remove
from xproj.formats.tables.table import write_part
from xproj.spark.executors import on_executors
from xproj.spark.failures import unshared_table
from xproj.spark.opening_checks import Verdicts, check_opening, verdicts_on
from xproj.spark.pieces import Block, cut, cut_if_visible, is_large, pieces_of

EMPTY_SIDE = "empty_side"

_MOST_WARNINGS = 3


@dataclass(frozen=True)
class Ingested(Noticed):
    rows: int
    languages: list[str]
    set_aside: dict[str, int]  # by language


class _Numbered(NamedTuple):
    number: int
    first_id: int
    block: Block


class _Written(NamedTuple):
    rows: int
    set_aside: list[int]
    warnings: list[str]
    verdicts: Verdicts


def ingest(
    folder: str, bitext: Bitext, spark: Callable[[], SparkContext] | None = None
) -> Ingested:
    """A row's id is its number in the corpus, whether or not earlier rows were set aside."""
    context = spark() if spark and is_large(bitext.files) else None
    waiting = join(folder, "blocks")
    blocks = _blocks(context, waiting, bitext)

    def write(some: Sequence[_Numbered]) -> list[_Written]:
        task = partial(_write, folder, bitext)
        return on_executors(context, task, some) if context else list(map(task, some))

    # Markup has no id, and only cleaning finds it. Blocks that follow some are written again.
    guessed = _numbered(blocks, [block.rows for block in blocks])
    written = write(guessed)
    check_opening(block.verdicts for block in written)
    numbered = _numbered(blocks, [block.rows for block in written])
    write([own for own, guess in zip(numbered, guessed, strict=True) if own != guess])
    remove(waiting)

    rows, languages = sum(block.rows for block in written), list(bitext.files)
    set_aside = {
        language: sum(block.set_aside[side] for block in written)
        for side, language in enumerate(languages)
    }
    if rows == min(set_aside.values()):
        cause = "no line has text in two languages"
        raise InputError(cause, "Give parallel text.", bitext.files[languages[0]][0])
    shifts = [Notice(warning, "shift") for block in written for warning in block.warnings]
    return Ingested(rows, languages, set_aside, notices=shifts[:_MOST_WARNINGS])


def file_name(path: str) -> str:
    """Without the folder, so that a finished table stays true when a corpus is moved."""
    return PurePath(path).name


def _blocks(spark: SparkContext | None, folder: str, bitext: Bitext) -> list[Block]:
    """The driver reads the files that executors cannot."""
    reading = Reading(bitext.encoding, bitext.format, bitext.columns, bitext.versification)
    pieces = pieces_of(bitext.files, reading)
    theirs: Sequence[list[Block] | None] = [None] * len(pieces)
    if spark and pieces[0].stamps:
        theirs = on_executors(spark, partial(cut_if_visible, folder, reading), pieces)
    return [
        block
        for piece, blocks in zip(pieces, theirs, strict=True)
        for block in (cut(folder, reading, piece) if blocks is None else blocks)
    ]


def _numbered(blocks: Sequence[Block], sizes: Sequence[int]) -> list[_Numbered]:
    return list(map(_Numbered, range(len(blocks)), accumulate(sizes, initial=0), blocks))


def _write(folder: str, bitext: Bitext, numbered: _Numbered) -> _Written:
    number, first_id, block = numbered
    if not exists(block.path):
        raise unshared_table()
    sides = cleaned_sides(block.read())
    lengths = np.stack([np.asarray(pc.utf8_length(side.texts), np.int64) for side in sides], 1)
    has_text = lengths > 0
    usable = has_text & (has_text.sum(axis=1, keepdims=True) > 1)
    tables = {
        SENTENCES: _sentences(bitext, sides, usable, first_id),
        REJECTS: _rejects(list(bitext.files), sides, has_text),
    }
    for contract, table in tables.items():
        write_part(join(folder, contract.name), number, contract, table)
    set_aside, warnings = (~usable).sum(axis=0).tolist(), list(_shift_warnings(sides, lengths))
    return _Written(len(lengths), set_aside, warnings, verdicts_on(bitext, sides, has_text))


def _by_row(sides: Sequence[BlockSide], chosen: Bools) -> BlockSide:
    """The chosen cells, row after row. `chosen` has a column for each side."""
    rows, columns = np.nonzero(chosen)
    places = columns * len(chosen) + rows
    return BlockSide(*(pa.concat_arrays(field).take(places) for field in zip(*sides, strict=True)))


def _sentences(
    bitext: Bitext, sides: Sequence[BlockSide], usable: Bools, first_id: int
) -> dict[str, Any]:
    kept, side = usable.any(axis=1), np.nonzero(usable)[1]
    offsets = pa.array(offsets_of(usable.sum(axis=1)[kept]), pa.int32())
    columns = {
        "languages": pa.array(list(bitext.files)).take(side),
        "tokenized": pa.array(list(map(bitext.is_tokenized, bitext.files))).take(side),
        **_by_row(sides, usable)._asdict(),
    }
    lists = {name: pa.ListArray.from_arrays(offsets, values) for name, values in columns.items()}
    return {"sentence_id": first_id + np.flatnonzero(kept), **lists}


def _rejects(languages: Sequence[str], sides: Sequence[BlockSide], has_text: Bools) -> pa.Table:
    """A row for each empty side, with the text that the other sides have."""
    (rows, side), empty = np.nonzero(~has_text), _by_row(sides, ~has_text)
    others = zip(*(each.texts.take(rows).to_pylist() for each in sides), strict=True)
    rejects = {
        "language": pa.array(languages).take(side),
        "reason": pa.repeat(EMPTY_SIDE, len(rows)),
        "file": empty.files,
        "line": pc.if_else(pc.equal(empty.lines, 0), None, empty.lines),
        "text": pa.array([" ||| ".join(filter(None, texts)) for texts in others], pa.string()),
    }
    return REJECTS.rows(rejects)


def _shift_warnings(sides: Sequence[BlockSide], lengths: Ints) -> Iterator[str]:
    first = sides[0]
    for number, other in enumerate(sides[1:], 1):
        if shift := find_shift(lengths[:, 0], lengths[:, number]):
            how = f"line N of the first seems to go with line N{shift.lag or 0:+} of the second"
            yield (
                f"{first.files[shift.start]} and {other.files[shift.start]} look shifted from "
                f"about line {first.lines[shift.start]} to at least line "
                f"{first.lines[shift.end - 1]}: "
                f"{how if shift.lag else 'the lengths of their lines are unrelated'}. "
                "Those pairs teach nothing; sentence-align the files again."
            )
