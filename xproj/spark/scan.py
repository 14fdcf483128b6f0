"""A table as a DataFrame."""

import os
import re
from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame, functions
from pyspark.sql.pandas.types import from_arrow_schema

from xproj.base.errors import InputError
from xproj.formats.storage.files import exists, local_path
from xproj.formats.tables.table import Table, open_parquet
from xproj.shards.row_groups import UNSHARED
from xproj.spark.backend import Backend

ROW = "xproj_row"

_FILES_A_TASK, _ROWS_A_FILE = 20, 1 << 32


def scan(spark: Backend, table: Table) -> DataFrame:
    """Its chosen columns, and as ROW a number that rises through its files.

    A cluster's executors read through Arrow, as they write. So Spark needs no connector, and no
    credentials of its own.
    """
    fields = [*map(table.contract.schema.field, table.columns), pa.field(ROW, pa.int64())]
    schema, files, local = pa.schema(fields), table.files, local_path(table.folder)
    if local is None or not (files and spark.is_local):
        tasks = max(len(files) // _FILES_A_TASK, spark.cores)
        numbers = spark.session.range(0, len(files), 1, max(min(tasks, len(files)), 1))
        return numbers.mapInArrow(partial(_rows, files, schema), from_arrow_schema(schema))
    pattern = re.sub(r"[][{}*?\\]", r"\\\g<0>", f"file:{os.path.abspath(local)}")
    rows = spark.session.read.schema(from_arrow_schema(table.contract.schema)).parquet(pattern)
    part = functions.regexp_extract("_metadata.file_name", r"\d+", 0).cast("long")
    place = part * _ROWS_A_FILE + functions.col("_metadata.row_index")
    return rows.select(*table.columns, place.alias(ROW))


def _rows(
    files: list[str], schema: pa.Schema, numbers: Iterable[pa.RecordBatch]
) -> Iterator[pa.RecordBatch]:
    for number in (number for batch in numbers for number in batch["id"].to_pylist()):
        if not exists(files[number]):
            raise InputError(*UNSHARED)
        with open_parquet(files[number]) as parquet:
            rows = parquet.read(schema.names[:-1], use_threads=False)
        rows = rows.append_column(ROW, pa.array(number * _ROWS_A_FILE + np.arange(len(rows))))
        yield from rows.select(schema.names).cast(schema).to_batches()
