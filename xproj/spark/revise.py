"""Complete and correct partial trees with two parsers, and keep the arcs that both end up with."""

from collections import Counter
from functools import partial

import pyarrow as pa
from pyspark.sql import SparkSession

from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables import Table
from xproj.spark.models import ModelFile
from xproj.spark.shards import Output, map_shards
from xproj.trees.editing import mirrored
from xproj.trees.sentences import Sentences


def revise(
    spark: SparkSession,
    folder: str,
    treebank: Table,
    forwards: ModelFile,
    backwards: ModelFile,
    pull: float,
) -> Counter[str]:
    """`backwards` has learnt from mirrored sentences."""
    tables = {"trees": treebank.only("forms", "tags", "heads", "labels")}
    return map_shards(spark, folder, partial(_revise, forwards, backwards, pull), tables)


def _revise(
    forwards: ModelFile, backwards: ModelFile, pull: float, rows: dict[str, pa.Table]
) -> Output:
    trees = Sentences.from_arrow(rows["trees"])
    one = forwards.parser.revise(trees, pull)
    other = mirrored(backwards.parser.revise(mirrored(trees), pull))
    agreed = one.heads == other.heads
    counts = {"words": trees.words, "agreed": agreed.sum()}
    return Output({ANNOTATED: one.only_arcs(agreed).to_arrow()}, counts)
