"""Complete dense partial trees by constrained decoding (Rasooli and Collins 2015)."""

from collections import Counter
from dataclasses import replace
from functools import partial

import pyarrow as pa
from pyspark import SparkContext

from xproj.formats.contracts.treebank import TREEBANK
from xproj.formats.tables.table import Table
from xproj.projection.density import dense
from xproj.spark.models import ModelFile, perceptron_in
from xproj.spark.shards import Output, map_shards
from xproj.trees.sentences import Sentences


def complete(
    spark: SparkContext,
    folder: str,
    treebank: Table,
    model: ModelFile,
    min_coverage: float,
    min_span: int,
) -> Counter[str]:
    """Write each completed tree with its `score` per word."""
    tables = {"trees": treebank.only("forms", "tags", "heads", "labels")}
    return map_shards(spark, folder, partial(_complete, model, min_coverage, min_span), tables)


def _complete(
    model: ModelFile, min_coverage: float, min_span: int, rows: dict[str, pa.Table]
) -> Output:
    parser = perceptron_in(model)
    trees = Sentences.from_arrow(rows["trees"])
    trees = trees.take(dense(trees, min_coverage, min_span))
    (heads,), (scores,) = parser.k_best(trees, 1, constrained=True)
    completed = parser.label(replace(trees, heads=heads)).to_arrow()
    scored = completed.append_column("score", pa.array(scores / trees.lengths))
    return Output({TREEBANK: scored}, {"completed": len(trees)})
