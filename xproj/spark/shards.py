"""The shape of every Spark stage: join tables by sentence id, work on shards, write Parquet.

A shard is a fixed range of ids, and its rows are sorted. So what a stage writes, down to the
bytes, does not depend on partitions or executors, and a task that runs twice does no harm.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial, reduce
from math import ceil
from typing import Any

import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession, functions

from xproj.formats.contract import Contract
from xproj.formats.tables import SHARD_SENTENCES, Table
from xproj.spark.scan import scan
from xproj.spark.session import borrowed, explained_failures
from xproj.spark.tasks import ROW, SHARD, SIDE, Output, Work, run_task, summed

__all__ = ["Output", "map_shards", "read_table", "write_frame"]

# Under any lower limit Spark sizes the batch after each row, which takes time in proportion to
# the nulls so far; and most of these columns are null. The limit on rows still holds.
_JOB_SETTINGS = {"spark.sql.execution.arrow.maxBytesPerBatch": str(2**31 - 1)}


def map_shards(
    spark: SparkSession,
    folder: str,
    work: Work,
    tables: Mapping[str, Table],
    shard_size: int = SHARD_SENTENCES,
    groups: Sequence[int] | None = None,
) -> Counter[Any]:
    """Run `work` on each shard of the first table, left-joined with the others; sum its counts.

    The join is one shuffle of all the tables side by side, and is finished in Arrow.
    With `groups`, the ids of shard `n` go to the larger shard `groups[n]`.
    """
    # Rows that share an id, as in a concatenated treebank, keep the order of their file.
    sides = [
        scan(spark, table).withColumn(SIDE, functions.lit(side))
        for side, table in enumerate(tables.values())
    ]
    frame = reduce(lambda one, other: one.unionByName(other, allowMissingColumns=True), sides)
    columns = {name: table.columns for name, table in tables.items()}
    shard, shards = (
        f"sentence_id div {shard_size}",
        ceil(len(next(iter(tables.values()))) / shard_size),
    )
    if groups:
        place = f"int(least({shard}, {len(groups) - 1}))"
        shard, shards = f"array({', '.join(map(str, groups))})[{place}]", max(groups) + 1
    return _run(frame, shard, shards, partial(run_task, work, columns, folder))


def write_frame(frame: DataFrame, folder: str, contract: Contract) -> Counter[Any]:
    """Write rows with distinct ids as a table under `folder`. Their number is counted as "rows"."""

    def write(rows: dict[str, pa.Table]) -> Output:
        return Output({contract: rows["frame"]}, {"rows": len(rows["frame"])})

    columns = {"frame": frame.columns}
    frame = frame.withColumns({SIDE: functions.lit(0), ROW: functions.lit(0)})
    shards = frame.sparkSession.sparkContext.defaultParallelism * 4
    return _run(
        frame,
        f"sentence_id div {SHARD_SENTENCES}",
        shards,
        partial(run_task, write, columns, folder),
    )


def read_table(spark: SparkSession, table: Table) -> DataFrame:
    return scan(spark, table).drop(ROW)


def _run(
    frame: DataFrame,
    shard: str,
    shards: int,
    task: Callable[[Iterable[pa.RecordBatch]], Iterator[pa.RecordBatch]],
) -> Counter[Any]:
    spark = frame.sparkSession
    partitions = max(1, min(shards, int(spark.conf.get("spark.sql.shuffle.partitions") or 1)))
    with explained_failures(spark), borrowed(spark, _JOB_SETTINGS):
        frame = _shared_out(frame.withColumn(SHARD, functions.expr(shard)), partitions)
        results = frame.sortWithinPartitions(SHARD).mapInArrow(task, "result string")
        # Counts come back as results, one a task: an accumulator would count a retried task twice.
        return summed(row.result for row in results.collect())


def _shared_out(frame: DataFrame, partitions: int) -> DataFrame:
    """Before Spark 4.1 shards are placed by a hash, so some partitions get more than others."""
    if hasattr(type(frame), "repartitionById"):
        return frame.repartitionById(partitions, (functions.col(SHARD) % partitions).cast("int"))
    return frame.repartition(partitions, SHARD)
