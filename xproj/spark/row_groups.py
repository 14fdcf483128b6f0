"""Which row groups hold each shard, so that a task reads its own rows with no shuffle."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from xproj.base.arrays import Ints
from xproj.formats.storage.files import exists
from xproj.formats.tables.table import Table, open_parquet
from xproj.spark.failures import unshared_table

_LEAST_ROWS = 1000  # what any row group costs to read
_MOST_READINGS = 8  # of a whole table; past that a shuffle is faster
_FOOTERS_AT_ONCE = 16  # an object store takes long to answer

Groups = Mapping[str, Sequence[int]]  # by file


@dataclass(frozen=True)
class Sharding:
    """Shard `n` has `size` ids in a row. With `groups`, it is part of the larger `groups[n]`."""

    size: int
    groups: Sequence[int] | None = None
    offset: int = 0  # added to each id first

    def of(self, ids: Ints) -> Ints:
        shards = (ids + self.offset) // self.size
        return np.take(self.groups, shards, mode="clip") if self.groups else shards


class _Extent(NamedTuple):
    file: str
    group: int
    rows: int
    ids: tuple[int, int] | None  # the least and the greatest


def plan_reading(tables: Sequence[Table], sharding: Sharding) -> dict[int, list[Groups]] | None:
    """For each shard of the first table, every table's row groups.

    None if the ids are so far out of order that tasks would read much that is not theirs.
    """
    found = [_groups_by_shard(table, sharding) for table in tables]
    plans = [plan for plan in found if plan is not None]
    if len(plans) < len(tables):
        return None
    return {shard: [plan.get(shard, {}) for plan in plans] for shard in sorted(plans[0])}


def read_shard(table: Table, groups: Groups, sharding: Sharding, shard: int) -> pa.Table:
    """Its rows by id, and else in the order of their files."""
    schema = pa.schema(map(table.contract.schema.field, table.columns))
    parts = [schema.empty_table()]
    for file, numbers in groups.items():
        if not exists(file):
            raise unshared_table()
        with open_parquet(file) as parquet:
            rows = parquet.read_row_groups(numbers, schema.names, use_threads=False)
        parts.append(rows.select(schema.names).cast(schema))
    rows = pa.concat_tables(parts)
    ids = rows["sentence_id"].to_numpy()
    order = np.argsort(ids, kind="stable")
    return rows.take(order[sharding.of(ids[order]) == shard]).combine_chunks()


def _groups_by_shard(table: Table, sharding: Sharding) -> dict[int, Groups] | None:
    with ThreadPoolExecutor(_FOOTERS_AT_ONCE) as pool:
        extents = [each for file in pool.map(_extents, table.files) for each in file]
    spans = [sharding.of(np.array(each.ids)).tolist() for each in extents if each.ids]
    if len(spans) < len(extents):
        return None
    costs = [max(each.rows, _LEAST_ROWS) for each in extents]
    read = sum(cost * (last - first + 1) for cost, (first, last) in zip(costs, spans, strict=True))
    if read > _MOST_READINGS * (sum(costs) + _MOST_READINGS * _LEAST_ROWS):
        return None
    plan: dict[int, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for extent, (first, last) in zip(extents, spans, strict=True):
        for shard in range(first, last + 1):
            plan[shard][extent.file].append(extent.group)
    return {shard: dict(groups) for shard, groups in plan.items()}


def _extents(file: str) -> list[_Extent]:
    def each() -> Iterator[_Extent]:
        leaves = [column.path for column in parquet.schema]
        for number in range(parquet.num_row_groups):
            group = parquet.metadata.row_group(number)
            known = group.column(leaves.index("sentence_id")).statistics
            if group.num_rows:
                ids = (known.min, known.max) if known and known.has_min_max else None
                yield _Extent(file, number, group.num_rows, ids)

    with open_parquet(file) as parquet:
        return list(each())
