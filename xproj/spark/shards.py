"""The shape of every Spark stage: join tables by sentence id, work on shards, write Parquet.

A shard is a fixed range of ids, and its rows are sorted. So what a stage writes, down to the
bytes, does not depend on partitions or executors, and a task that runs twice does no harm.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from pyspark import SparkContext

from xproj.formats.tables.table import SHARD_SENTENCES, Table
from xproj.spark.executors import on_executors
from xproj.spark.row_groups import Groups, Sharding, plan_reading, read_shard
from xproj.spark.shuffle import map_shuffled
from xproj.spark.tasks import Output, Work, summed, work_on_shard

__all__ = ["Output", "map_shards"]


def map_shards(
    spark: SparkContext,
    folder: str,
    work: Work,
    tables: Mapping[str, Table],
    shard_size: int = SHARD_SENTENCES,
    groups: Sequence[int] | None = None,
    on_driver: bool = False,
) -> Counter[Any]:
    """Run `work` on each shard of the first table, left-joined with the others; sum its counts.

    With `groups`, which never fall, the ids of shard `n` go to the larger shard `groups[n]`.
    """
    sharding = Sharding(shard_size, groups)
    plan = plan_reading(list(tables.values()), sharding)
    if plan is None:
        return map_shuffled(spark, folder, work, tables, sharding)
    task = partial(_read_and_work, work, folder, tables, sharding)
    shards = list(plan.items())
    return summed(map(task, shards) if on_driver else on_executors(spark, task, shards))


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
