"""The shape of every stage that grows with the corpus: join tables by id, work, write Parquet.

A shard is a fixed range of ids, and its rows are sorted. So what a stage writes, down to the
bytes, does not depend on the workers, and a task that runs twice does no harm.
"""

from collections import Counter
from collections.abc import Mapping
from functools import partial
from typing import Any

from xproj.formats.tables.manifest import Groups
from xproj.formats.tables.table import Table
from xproj.shards.row_groups import BY_ID, Sharding, plan_reading, read_shard
from xproj.shards.tasks import Work, summed, work_on_shard
from xproj.shards.workers import Workers


def map_shards(
    workers: Workers,
    folder: str,
    work: Work,
    tables: Mapping[str, Table],
    sharding: Sharding = BY_ID,
) -> Counter[Any]:
    """Run `work` on each shard of the first table, left-joined with the others; sum its counts."""
    plan = plan_reading(list(tables.values()), sharding)
    if plan is None:
        return workers.map_shuffled(folder, work, tables, sharding)
    task = partial(_read_and_work, work, folder, tables, sharding)
    return summed(workers.map(task, list(plan.items())))


def _read_and_work(
    work: Work,
    folder: str,
    tables: Mapping[str, Table],
    sharding: Sharding,
    shard: tuple[int, list[Groups]],
) -> dict[Any, int]:
    number, groups = shard
    rows = {
        name: read_shard(table, own, sharding, number)
        for (name, table), own in zip(tables.items(), groups, strict=True)
    }
    return work_on_shard(work, folder, number, rows)
