"""The projection job: join the target with its sources and links, then project, vote, filter."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple, Protocol

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark import SparkContext

from xproj.base.arrays import Ints
from xproj.formats.contracts.alignments import links_of
from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.contracts.treebank import DROPPED, TREEBANK
from xproj.formats.tables.table import Table
from xproj.projection.counts import ProjectionCounts
from xproj.projection.reasons import Dropped, names
from xproj.projection.sources import Source
from xproj.projection.survey import Path, Plan, survey
from xproj.spark.shards import Output, map_shards
from xproj.spark.tasks import require_distinct
from xproj.trees.sentences import MAX_WORDS, Sentences

_FAULTS_OF_A_SOURCE = (Dropped.BAD_SOURCE_TREE, Dropped.LINK_OUT_OF_RANGE)
_FAULTS_OF_THE_TARGET = (Dropped.EMPTY, Dropped.TOO_LONG)


class Projection(Protocol):
    @property
    def faults(self) -> Ints:
        """A `Dropped` code for each source and target sentence."""

    def to_arrow(self) -> pa.RecordBatch:
        """Treebank rows, with a column `dropped` that is null for those to keep."""


Projector = Callable[[Sentences, Mapping[str, Source]], Projection]


class SourceTables(NamedTuple):
    sentences: Table
    links: Table
    flipped: bool


def project_tables(
    spark: SparkContext,
    folder: str,
    projector: Projector,
    language: str,
    target: Table,
    sources: Mapping[str, SourceTables],
) -> ProjectionCounts:
    """Write the treebank, dropped and rejects tables."""
    tables = {language: target.only("forms", "tags")}
    for name, source in sources.items():
        tables |= {name: source.sentences, f"{name} links": source.links}
    flipped = {name: source.flipped for name, source in sources.items()}
    plan = Plan.of(np.asarray(rows[0]) for rows in target.batches(["sentence_id"]))
    work, counts = partial(_project, projector, language, flipped, plan), ProjectionCounts()
    for path, count in map_shards(spark, folder, work, tables).items():
        match path:
            case ("kept",):
                counts.kept = count
            case ("dropped", reason):
                counts.dropped[reason] = count
            case ("set_aside", reason, culprit):
                counts.set_aside.setdefault(reason, {})[culprit] = count
            case ("survey", *rest):
                counts.survey.append((tuple(rest), count))
    return counts


def _project(
    projector: Projector,
    language: str,
    flipped: dict[str, bool],
    plan: Plan,
    rows: dict[str, pa.Table],
) -> Output:
    target = Sentences.from_arrow(rows[language])
    require_distinct(target.ids, language)
    sources = {
        name: Source(Sentences.from_arrow(rows[name]), *links_of(rows[f"{name} links"], flip))
        for name, flip in flipped.items()
    }
    projection = projector(target, sources)
    projected = projection.to_arrow()
    kept = projected.filter(projected["dropped"].is_null())
    dropped = projected.filter(projected["dropped"].is_valid()).rename_columns(
        {"dropped": "reason"}
    )

    of_sources = np.where(np.isin(projection.faults, _FAULTS_OF_A_SOURCE), projection.faults, 0)
    of_target = np.select([target.lengths == 0, target.lengths > MAX_WORDS], _FAULTS_OF_THE_TARGET)
    rejects = _rejects(rows[language], [*sources, language], [*of_sources, of_target])

    counts = Counter[Path]({("kept",): len(kept)})
    counts.update(("dropped", reason) for reason in dropped["reason"].to_pylist())
    faults = rejects.select(["reason", "language"]).to_pylist()
    counts.update(("set_aside", *fault.values()) for fault in faults)
    surveyed = survey(plan, target, sources, projected)
    counts.update({("survey", *path): count for path, count in surveyed.items()})
    return Output({TREEBANK: kept, DROPPED: dropped, REJECTS: rejects}, counts)


def _rejects(target: pa.Table, languages: Sequence[str], faults: Sequence[Ints]) -> pa.Table:
    codes = np.stack(faults, axis=1)
    sentences, culprits = np.nonzero(codes)
    rows = target.take(sentences)
    return REJECTS.rows(
        {
            "sentence_id": rows["sentence_id"],
            "language": pa.array(languages).take(culprits),
            "reason": names(Dropped, codes[sentences, culprits]),
            "text": pc.binary_join(rows["forms"], " "),
        }
    )
