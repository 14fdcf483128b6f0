"""Gather shards by a shuffle, for tables whose ids are out of order."""

import json
import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import partial, reduce
from itertools import groupby, pairwise
from math import ceil
from typing import Any

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame, functions

from xproj.base.errors import InputError
from xproj.formats.tables.table import Table
from xproj.shards.row_groups import Sharding
from xproj.shards.tasks import Work, summed, work_on_shard
from xproj.spark.backend import Backend
from xproj.spark.failures import explained_failures
from xproj.spark.scan import ROW, scan

_SHARD, _SIDE = "xproj_shard", "xproj_side"

# Under any lower limit Spark sizes the batch after each row, which takes time in proportion to
# the nulls so far; and most of these columns are null. The limit on rows still holds.
_JOB_SETTINGS = {"spark.sql.execution.arrow.maxBytesPerBatch": str(2**31 - 1)}


def map_shuffled(
    spark: Backend, folder: str, work: Work, tables: Mapping[str, Table], sharding: Sharding
) -> Counter[Any]:
    """One shuffle of all the tables side by side."""
    sides = [
        scan(spark, table).withColumn(_SIDE, functions.lit(side))
        for side, table in enumerate(tables.values())
    ]
    frame = reduce(lambda one, other: one.unionByName(other, allowMissingColumns=True), sides)
    columns = {name: table.columns for name, table in tables.items()}
    shard = f"sentence_id div {sharding.size}"
    shards = ceil(len(next(iter(tables.values()))) / sharding.size)
    if groups := sharding.groups:
        place = f"int(least({shard}, {len(groups) - 1}))"
        shard, shards = f"array({', '.join(map(str, groups))})[{place}]", max(groups) + 1
    most = spark.session.conf.get("spark.sql.shuffle.partitions") or ""  # Databricks has `auto`
    partitions = max(1, min(shards, int(most) if most.isdecimal() else 200))
    with explained_failures(spark), spark.borrowed(_JOB_SETTINGS):
        frame = _shared_out(frame.withColumn(_SHARD, functions.expr(shard)), partitions)
        task = partial(_task, work, columns, folder)
        rows = frame.sortWithinPartitions(_SHARD).mapInArrow(task, "result string").collect()
    results = [json.loads(row.result) for row in rows]
    for fault in filter(None, (result["fault"] for result in results)):
        raise InputError(*fault)
    return summed(
        {tuple(name) if isinstance(name, list) else name: count for name, count in result["counts"]}
        for result in results
    )


def _shared_out(frame: DataFrame, partitions: int) -> DataFrame:
    """Before Spark 4.1 shards are placed by a hash, so some partitions get more than others."""
    if hasattr(type(frame), "repartitionById"):
        return frame.repartitionById(partitions, (functions.col(_SHARD) % partitions).cast("int"))
    return frame.repartition(partitions, _SHARD)


def _task(
    work: Work, columns: dict[str, list[str]], folder: str, batches: Iterable[pa.RecordBatch]
) -> Iterator[pa.RecordBatch]:
    """Write the shards of one partition, and yield their counts, or the user's fault, as JSON."""
    counts: Counter[Any] = Counter()
    fault = None
    for number, shard in _shards(batches):
        try:
            if fault is None:
                counts.update(work_on_shard(work, folder, number, _apart(shard, columns)))
        except InputError as error:
            fault = [error.cause, error.cure, error.file and os.fspath(error.file), error.line]
    yield pa.record_batch(
        {"result": [json.dumps({"counts": list(counts.items()), "fault": fault})]}
    )


def _shards(batches: Iterable[pa.RecordBatch]) -> Iterator[tuple[int, pa.Table]]:
    def runs() -> Iterator[tuple[int, pa.RecordBatch]]:
        for batch in batches:
            numbers = batch[_SHARD].to_numpy()
            starts = np.flatnonzero(np.diff(numbers, prepend=-1))
            for start, end in pairwise([*starts, len(batch)]):
                yield int(numbers[start]), batch[start:end]

    for number, parts in groupby(runs(), key=lambda run: run[0]):
        yield number, pa.Table.from_batches([part for _, part in parts]).combine_chunks()


def _apart(shard: pa.Table, columns: dict[str, list[str]]) -> dict[str, pa.Table]:
    """Rows that share an id, as in a concatenated treebank, keep the order of their files."""
    order = np.lexsort((shard[ROW].to_numpy(), shard["sentence_id"].to_numpy()))
    sides = shard[_SIDE].to_numpy()[order]
    return {
        name: shard.select(names).take(order[sides == side])
        for side, (name, names) in enumerate(columns.items())
    }
