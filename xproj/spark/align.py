"""Word-align two languages, in shards that the corpus alone decides, whatever the executors."""

from collections import Counter
from functools import partial

import numpy as np
import pyarrow as pa
from pyspark import SparkContext

from xproj.alignment.aligner import align, aligner_of
from xproj.alignment.shards import SHARD_CELLS, balanced_shards
from xproj.config.aligner import Aligner
from xproj.formats.contracts.alignments import ALIGNMENTS, link_rows
from xproj.formats.tables.table import SHARD_SENTENCES, Table
from xproj.spark.shards import Output, map_shards
from xproj.trees.sentences import Sentences

_FEW_SENTENCES = 50_000  # their lengths are read in less time than a job takes to start


def plan_shards(
    spark: SparkContext, folder: str, first: Table, second: Table, most: int = SHARD_CELLS
) -> list[int]:
    """The shard of each block of ids, from two `tokens` tables. Empty if they share no sentence."""
    tables = {"first": first.only("length"), "second": second.only("length")}
    counts = map_shards(spark, folder, _cells, tables, on_driver=len(first) <= _FEW_SENTENCES)
    cells = {block: n for block, n in counts.items() if n}
    return balanced_shards(
        [cells.get(block, 0) for block in range(max(cells, default=-1) + 1)], most
    )


def align_tables(
    spark: SparkContext,
    folder: str,
    first: Table,
    second: Table,
    settings: Aligner,
    shards: list[int],
) -> Counter[str]:
    """The tables have `forms`, and may have `tags`."""
    tables = {"first": first, "second": second}
    return map_shards(
        spark,
        folder,
        partial(_align, settings),
        tables,
        groups=shards,
    )


def _cells(rows: dict[str, pa.Table]) -> Output:
    first, second = (np.asarray(table["length"].fill_null(0), np.int64) for table in rows.values())
    block = rows["first"]["sentence_id"][0].as_py() // SHARD_SENTENCES
    return Output({}, {block: int(first @ second)})


def _align(settings: Aligner, rows: dict[str, pa.Table]) -> Output:
    shared = rows["second"]["forms"].is_valid()
    first, second = (Sentences.from_arrow(table.filter(shared)) for table in rows.values())
    forward, reverse = align(first, second, aligner_of(settings.setting, settings.seed))
    counts = {"pairs": len(first), "links": len(forward.source), "shards": 1}
    return Output({ALIGNMENTS: link_rows(pa.array(first.ids), forward, reverse)}, counts)
