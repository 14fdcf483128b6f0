"""Find rows of a run's kept and dropped tables, reading no more of them than it takes."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.formats.tables.table import Table
from xproj.report.reasons import KEPT
from xproj.report.run_tables import RunTables

Row = dict[str, Any]  # of the treebank, or with a `reason` of the dropped table


def find_rows(
    tables: RunTables,
    limit: int,
    *,
    ids: Sequence[int] = (),
    word: str | None = None,
    reason: str | None = None,
    first_id: int | None = None,
) -> list[Row]:
    """The first rows, by id, that meet all the conditions. A word matches in either case."""
    where = pc.scalar(True)
    if ids:
        where &= pc.field("sentence_id").isin(pa.array(ids, pa.int64()))
    if first_id is not None:
        where &= pc.field("sentence_id") >= first_id
    searches = [(tables.treebank, where)] if reason in (None, KEPT) else []
    if reason != KEPT:
        searches += [(tables.dropped, where & (pc.field("reason") == reason) if reason else where)]
    rows = []
    for table, condition in searches:
        # A whole-tree recipe has a row for each source, and its words differ from row to row.
        if found := list(
            islice(_ids(table, condition, word, first_id or min(ids, default=0)), limit)
        ):
            near = table.rows_near(np.array(found))
            among = pc.field("sentence_id").isin(pa.array(found, pa.int64()))
            rows += _with_word(near.filter(condition & among), word).to_pylist()
    return sorted(rows, key=lambda row: row["sentence_id"])[:limit]


def _ids(table: Table, where: pc.Expression, word: str | None, first_id: int) -> Iterator[int]:
    wanted = ("sentence_id", "reason", "forms" if word is not None else "")
    for rows in table.batches([name for name in table.columns if name in wanted], first_id):
        yield from _with_word(rows.filter(where), word)["sentence_id"].to_pylist()


def _with_word(rows: pa.Table, word: str | None) -> pa.Table:
    if word is None:
        return rows
    forms = rows["forms"].combine_chunks()
    same = pc.equal(pc.utf8_lower(pc.list_flatten(forms)), pc.utf8_lower(word))
    return rows.take(np.unique(pc.list_parent_indices(forms).filter(same)))
