"""Tag a `tokens` table."""

from collections import Counter
from functools import partial

import pyarrow as pa
import pyarrow.compute as pc
from pyspark import SparkContext

from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables.table import Table
from xproj.spark.models import ModelFile, tagger_in
from xproj.spark.shards import Output, map_shards
from xproj.trees.sentences import Sentences


def tag(
    spark: SparkContext, folder: str, tokens: Table, model: ModelFile, given: Table | None = None
) -> Counter[str]:
    """A sentence that is in `given` keeps the tags that it has there."""
    tables = {"text": tokens.only("forms")} | ({"given": given.only("tags")} if given else {})
    return map_shards(spark, folder, partial(_tag, model), tables)


def _tag(model: ModelFile, rows: dict[str, pa.Table]) -> Output:
    tagged = tagger_in(model).tag(Sentences.from_arrow(rows["text"]))
    table = pa.table(tagged.to_arrow()).select(["sentence_id", "forms", "tags"])
    if "given" in rows:
        tags = pc.coalesce(rows["given"]["tags"].cast(table["tags"].type), table["tags"])
        table = table.set_column(2, "tags", tags)
    return Output({ANNOTATED: table}, {"sentences": len(tagged), "words": tagged.words})
