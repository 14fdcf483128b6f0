"""Project the sources' tags onto a target that has none."""

from collections import Counter
from collections.abc import Mapping
from functools import partial

import pyarrow as pa
from pyspark import SparkContext

from xproj.formats.contracts.alignments import links_of
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables.table import Table
from xproj.projection.sources import Source
from xproj.projection.tag_votes import vote_tags
from xproj.spark.project import SourceTables
from xproj.spark.shards import Output, map_shards
from xproj.trees.sentences import Sentences


def project_tags(
    spark: SparkContext, folder: str, target: Table, sources: Mapping[str, SourceTables]
) -> Counter[str]:
    tables, flipped = {"target": target.only("forms")}, {}
    for language, (annotated, links, flipped[language]) in sources.items():
        tables |= {f"{language} tags": annotated.only("tags"), f"{language} links": links}
    return map_shards(spark, folder, partial(_vote, flipped), tables)


def _vote(flipped: Mapping[str, bool], rows: dict[str, pa.Table]) -> Output:
    sources = (
        Source(Sentences.from_arrow(rows[f"{name} tags"]), *links_of(rows[f"{name} links"], flip))
        for name, flip in flipped.items()
    )
    voted = vote_tags(Sentences.from_arrow(rows["target"]), sources)
    counts = {"words": voted.words, "tagged": voted.words - voted.tags.null_count}
    return Output({ANNOTATED: voted.to_arrow().select(["sentence_id", "forms", "tags"])}, counts)
