"""A corpus in blocks of rows, as read, that other processes can clean."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.formats.bitext.lines import PlainLines, composed_and_cleaned
from xproj.formats.bitext.rows import Row

_TYPES = (pa.string(), pa.string(), pa.int64())


class BlockSide(NamedTuple):
    """One language of a block. The fields are those of `Row`."""

    texts: pa.Array
    files: pa.Array
    lines: pa.Array


def in_blocks(parts: Iterable[Iterable[Row]], size: int) -> Iterator[pa.Table]:
    """Tables of so many rows, but for the last. Each side has three columns."""
    waiting: list[pa.Table] = []
    for table in (table for part in parts for table in _tables(part, size)):
        waiting.append(table)
        if sum(map(len, waiting)) >= size:
            rows = pa.concat_tables(waiting)
            yield rows[:size]
            waiting = [rows[size:]]
    if sum(map(len, waiting)):
        yield pa.concat_tables(waiting)


def cleaned_sides(block: pa.Table) -> list[BlockSide]:
    """As `read_corpus` gives them: a row that is only markup is left out."""
    columns = [column.combine_chunks() for column in block.columns]
    texts = [
        pa.array([composed_and_cleaned(text) for text in column.to_pylist()], pa.string())
        for column in columns[::3]
    ]
    has_markup = np.any([np.asarray(each.is_null()) for each in texts], axis=0)
    columns[::3] = [each.fill_null("") for each in texts]
    has_text = np.any([np.asarray(pc.not_equal(each, "")) for each in columns[::3]], axis=0)
    columns = [column.filter(has_text | ~has_markup) for column in columns]
    return [BlockSide(*columns[start : start + 3]) for start in range(0, len(columns), 3)]


def _tables(part: Iterable[Row], size: int) -> Iterator[pa.Table]:
    if isinstance(part, PlainLines):  # with no Python step for each line
        for first, sides in part.blocks(size):
            count = len(sides[0])
            numbers = np.arange(first, first + count)
            yield _table(
                (lines, pa.repeat(name, count), numbers)
                for lines, name in zip(sides, part.names, strict=True)
            )
        return
    rows = iter(part)
    while block := list(islice(rows, size)):
        fields = [zip(*field, strict=True) for field in zip(*block, strict=True)]
        yield _table(zip(*fields, strict=True))


def _table(sides: Iterable[Sequence[object]]) -> pa.Table:
    columns = [
        pa.array(values, kind) for side in sides for values, kind in zip(side, _TYPES, strict=True)
    ]
    return pa.table(columns, list(map(str, range(len(columns)))))
