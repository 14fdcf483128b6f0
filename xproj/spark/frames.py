"""A function of Arrow tables, applied to the caller's DataFrame."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from functools import partial
from typing import TypeAlias

import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql.pandas.types import from_arrow_schema

from xproj.base.errors import InputError
from xproj.spark.workers import SparkWorkers

Frame: TypeAlias = DataFrame


def map_text(
    frame: Frame,
    column: str,
    reference: str | None,
    function: Callable[[pa.Table], pa.Table],
    schema: pa.Schema,
) -> Frame:
    """The function is given `sentence_id`, `text` and any `reference`. Nothing is run yet."""
    kinds = dict(frame.dtypes)
    for name in filter(None, (column, reference)):
        if name not in kinds:
            raise InputError(f"there is no column `{name}`", f"Choose from {', '.join(kinds)}.")
    if kinds[column] != "string":
        raise InputError(f"column `{column}` has type {kinds[column]}", "Name a column of text.")
    has_ids = kinds.get("sentence_id") in ("int", "bigint")
    wanted = [
        f"{'bigint(sentence_id)' if has_ids else 'monotonically_increasing_id()'} AS sentence_id",
        f"{_quoted(column)} AS text",
        *([f"string({_quoted(reference)}) AS reference"] if reference else []),
    ]
    is_classic = "connect" not in type(frame).__module__
    with SparkWorkers().backend.borrowed({}) if is_classic else nullcontext():  # for its Python
        return frame.selectExpr(*wanted).mapInArrow(
            partial(_mapped, function), from_arrow_schema(schema)
        )


def _quoted(name: str) -> str:
    return "`" + name.replace("`", "``") + "`"


def _mapped(
    function: Callable[[pa.Table], pa.Table], batches: Iterable[pa.RecordBatch]
) -> Iterator[pa.RecordBatch]:
    for batch in batches:
        yield from function(pa.table(batch)).to_batches()
