"""Which row groups hold each shard, so that a task reads its own rows with no shuffle."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from xproj.base.arrays import Ints
from xproj.base.errors import InputError
from xproj.formats.storage.files import exists
from xproj.formats.tables.manifest import Groups
from xproj.formats.tables.table import SHARD_SENTENCES, Table, taken

UNSHARED = (
    "an executor cannot find a table that the driver wrote",
    "Put --out, or --cache, on a file system that they share.",
)

_LEAST_ROWS = 1000  # what any row group costs to read
_MOST_READINGS = 8  # of a whole table; past that a shuffle is faster


@dataclass(frozen=True)
class Sharding:
    """Shard `n` has `size` ids in a row. With `groups`, it is part of the larger `groups[n]`."""

    size: int
    groups: Sequence[int] | None = None

    def of(self, ids: Ints) -> Ints:
        shards = ids // self.size
        return np.take(self.groups, shards, mode="clip") if self.groups else shards


BY_ID = Sharding(SHARD_SENTENCES)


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
    if not all(map(exists, groups)):
        raise InputError(*UNSHARED)
    rows = table.read_groups(groups)
    ids = rows["sentence_id"].to_numpy()
    order = np.argsort(ids, kind="stable")
    return taken(rows, order[sharding.of(ids[order]) == shard]).combine_chunks()


def _groups_by_shard(table: Table, sharding: Sharding) -> dict[int, Groups] | None:
    groups, files = (manifest := table.manifest).groups, manifest.files
    firsts, lasts = sharding.of(groups["first"]), sharding.of(groups["last"])
    costs = np.maximum(groups["rows"], _LEAST_ROWS)
    read = (costs * (lasts - firsts + 1.0)).sum()
    if read > _MOST_READINGS * (costs.sum() + _MOST_READINGS * _LEAST_ROWS):
        return None
    plan = defaultdict[int, dict[str, list[int]]](dict)
    places = np.c_[groups["file"], groups["number"], firsts, lasts].tolist()
    for file, number, first, last in places:
        for shard in range(first, last + 1):
            plan[shard].setdefault(files[file], []).append(number)
    return dict(plan)
