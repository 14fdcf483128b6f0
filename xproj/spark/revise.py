"""Complete and correct partial trees with two parsers, and keep the arcs that both end up with."""

from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark import SparkContext

from xproj.formats.contracts.treebank import REVISED
from xproj.formats.tables.table import Table
from xproj.projection.filters import coverage
from xproj.spark.models import ModelFile, perceptron_in
from xproj.spark.shards import Output, map_shards
from xproj.trees.editing import mirrored
from xproj.trees.sentences import UNKNOWN, WORD_COLUMNS, Sentences


def revise(
    spark: SparkContext,
    folder: str,
    treebank: Table,
    forwards: ModelFile,
    backwards: ModelFile,
    pull: float,
) -> Counter[str]:
    """`backwards` has learnt from mirrored sentences. `treebank` may also be tagged text."""
    wanted = (*WORD_COLUMNS, "votes", "sources")
    tables = {"trees": treebank.only(*(name for name in wanted if name in treebank.columns))}
    return map_shards(spark, folder, partial(_revise, forwards, backwards, pull), tables)


def _revise(
    forwards: ModelFile, backwards: ModelFile, pull: float, rows: dict[str, pa.Table]
) -> Output:
    trees = Sentences.from_arrow(rows["trees"])
    one = perceptron_in(forwards).revise(trees, pull)
    other = mirrored(perceptron_in(backwards).revise(mirrored(trees), pull))
    agreed = one.heads == other.heads
    counts = {"words": trees.words, "agreed": agreed.sum()}
    revised = replace(one.only_arcs(agreed), weights=np.ones(trees.words, np.float32))
    if "votes" not in rows["trees"].schema.names:
        return Output({REVISED: revised.to_arrow()}, counts)
    return Output({REVISED: _with_provenance(revised, trees, rows["trees"])}, counts)


def _with_provenance(revised: Sentences, projected: Sentences, rows: pa.Table) -> pa.RecordBatch:
    headless, same = revised.heads == UNKNOWN, revised.heads == projected.heads
    origins = pa.array(np.select([same, projected.heads == UNKNOWN], [0, 1], 2), mask=headless)
    votes, sources = (pc.list_flatten(rows[name]).combine_chunks() for name in ("votes", "sources"))
    table = revised.to_arrow().append_column("coverage", pa.array(coverage(revised)))
    for name, values in (
        ("votes", pc.if_else(same, votes, 0)),
        ("sources", pc.if_else(same, sources, "")),
        ("origins", pa.array(["projected", "completed", "corrected"]).take(origins)),
    ):
        table = table.append_column(name, revised.list_column(values))
    return table
