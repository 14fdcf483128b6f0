"""What an executor does for `map_shards`: gather a shard, line its tables up, work, write."""

import json
import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.arrays import Ints
from xproj.errors import InputError
from xproj.formats.contract import Contract
from xproj.formats.files import join
from xproj.formats.tables import Rows, write_part

SHARD, SIDE, ROW = "xproj_shard", "xproj_side", "xproj_row"


class Output(NamedTuple):
    tables: Mapping[Contract, Rows]
    counts: Mapping[Any, int] = {}  # by a name, or by a tuple of names


Work = Callable[[dict[str, pa.Table]], Output]


def run_task(
    work: Work, columns: dict[str, list[str]], folder: str, batches: Iterable[pa.RecordBatch]
) -> Iterator[pa.RecordBatch]:
    """Write the shards of one partition, and yield their counts, or the user's fault, as JSON."""
    counts: Counter[Any] = Counter()
    fault = None
    for number, shard in _shards(batches):
        if fault is not None or not np.any(shard[SIDE].to_numpy() == 0):
            continue
        try:
            output = work(_lined_up(shard, columns))
            for contract, rows in output.tables.items():
                if len(table := contract.rows(rows)):
                    write_part(join(folder, contract.name), number, contract, table)
            counts.update({name: int(count) for name, count in output.counts.items()})
        except InputError as error:
            fault = [error.cause, error.cure, error.file and os.fspath(error.file), error.line]
    yield pa.record_batch(
        {"result": [json.dumps({"counts": list(counts.items()), "fault": fault})]}
    )


def summed(results: Iterable[str]) -> Counter[Any]:
    """On the driver: the counts of all tasks. A fault that one of them met is raised here."""
    counts: Counter[Any] = Counter()
    for result in map(json.loads, results):
        if result["fault"]:
            raise InputError(*result["fault"])
        for name, count in result["counts"]:
            counts[tuple(name) if isinstance(name, list) else name] += count
    return Counter({name: counts[name] for name in sorted(counts, key=str)})


def _shards(batches: Iterable[pa.RecordBatch]) -> Iterator[tuple[int, pa.Table]]:
    def runs() -> Iterator[tuple[int, pa.RecordBatch]]:
        for batch in batches:
            numbers = batch[SHARD].to_numpy()
            starts = np.flatnonzero(np.diff(numbers, prepend=-1))
            for start, end in pairwise([*starts, len(batch)]):
                yield int(numbers[start]), batch[start:end]

    for number, parts in groupby(runs(), key=lambda run: run[0]):
        yield number, pa.Table.from_batches([part for _, part in parts]).combine_chunks()


def _lined_up(shard: pa.Table, columns: dict[str, list[str]]) -> dict[str, pa.Table]:
    """Each table's rows for the first table's ids, in order; null where a table lacks one."""
    ids, sides = shard["sentence_id"].to_numpy(), shard[SIDE].to_numpy()
    order = np.lexsort((shard[ROW].to_numpy(), ids))
    first = order[sides[order] == 0]
    tables = {}
    for side, (name, names) in enumerate(columns.items()):
        places = pa.array(first)
        if side:
            own = order[sides[order] == side]
            require_distinct(ids[own], name)
            places = pa.array(own).take(pc.index_in(ids[first], pa.array(ids[own])))
        values = {column: shard[column].take(places) for column in names}
        tables[name] = pa.table({**values, "sentence_id": ids[first]})
    return tables


def require_distinct(sorted_ids: Ints, table: str) -> None:
    for twice in sorted_ids[1:][np.diff(sorted_ids) == 0][:1]:
        cause = f"column `sentence_id` has {twice} twice in the table of {table}"
        raise InputError(cause, "Give each sentence its own id.")
