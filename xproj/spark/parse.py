"""Parse a source language's tagged sentences."""

from collections import Counter
from functools import partial

import pyarrow as pa
from pyspark import SparkContext

from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables.table import Table
from xproj.spark.models import ModelFile, parser_in
from xproj.spark.shards import Output, map_shards
from xproj.trees.sentences import Sentences


def parse(spark: SparkContext, folder: str, tagged: Table, model: ModelFile) -> Counter[str]:
    tables = {"text": tagged.only("forms", "tags")}
    return map_shards(spark, folder, partial(_parse, model), tables)


def _parse(model: ModelFile, rows: dict[str, pa.Table]) -> Output:
    parsed = parser_in(model).parse(Sentences.from_arrow(rows["text"]))
    counts = {"sentences": len(parsed), "words": parsed.words}
    return Output({ANNOTATED: parsed.to_arrow()}, counts)
