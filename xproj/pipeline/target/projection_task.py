"""One shard of the projection: project, vote, filter, and account for every sentence."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np
import pyarrow as pa

from xproj.base.arrays import Ints
from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.contracts.treebank import DROPPED, TREEBANK
from xproj.formats.tables.table import rows_at
from xproj.pipeline.corpus.parallel import sources_in
from xproj.projection.reasons import Dropped, names
from xproj.projection.sources import Source
from xproj.projection.survey import Path, Plan, survey
from xproj.shards.tasks import Output, require_distinct
from xproj.trees.sentences import MAX_WORDS, Sentences

WRITTEN = ("reference", "text")

_FAULTS_OF_A_SOURCE = (Dropped.BAD_SOURCE_TREE, Dropped.LINK_OUT_OF_RANGE)
_FAULTS_OF_THE_TARGET = (Dropped.EMPTY, Dropped.TOO_LONG)


class Projection(Protocol):
    @property
    def faults(self) -> Ints:
        """A `Dropped` code for each source and target sentence."""

    def to_arrow(self) -> pa.RecordBatch:
        """Treebank rows, with a column `dropped` that is null for those to keep."""


Projector = Callable[[Sentences, Mapping[str, Source]], Projection]


@dataclass
class ProjectionCounts:
    kept: int = 0
    dropped: dict[str, int] = field(default_factory=dict)  # by reason
    set_aside: dict[str, dict[str, int]] = field(default_factory=dict)  # by reason and language
    survey: list[tuple[Path, int]] = field(default_factory=list)

    @classmethod
    def of(cls, summed: Mapping[Path, int]) -> "ProjectionCounts":
        counts = cls()
        for path, count in summed.items():
            match path:
                case ("kept",):
                    counts.kept = count
                case ("dropped", str(reason)):
                    counts.dropped[reason] = count
                case ("set_aside", str(reason), str(culprit)):
                    counts.set_aside.setdefault(reason, {})[culprit] = count
                case ("survey", *rest):
                    counts.survey.append((tuple(rest), count))
        return counts


def project_shard(
    projector: Projector,
    language: str,
    flipped: dict[str, bool],
    plan: Plan,
    rows: dict[str, pa.Table],
) -> Output:
    target, sources = Sentences.from_arrow(rows[language]), sources_in(rows, flipped)
    require_distinct(target.ids, language)
    projection = projector(target, sources)
    projected = projection.to_arrow()

    of_sources = np.where(np.isin(projection.faults, _FAULTS_OF_A_SOURCE), projection.faults, 0)
    of_target = np.select([target.lengths == 0, target.lengths > MAX_WORDS], _FAULTS_OF_THE_TARGET)
    rejects = _rejects(target.ids, [*sources, language], [*of_sources, of_target])
    trees, rejects = (_as_written(each, rows.get("its text")) for each in (projected, rejects))
    kept = trees.filter(trees["dropped"].is_null())
    dropped = trees.filter(trees["dropped"].is_valid()).rename_columns({"dropped": "reason"})

    counts = Counter[Path]({("kept",): len(kept)})
    counts.update(("dropped", reason) for reason in dropped["reason"].to_pylist())
    faults = rejects.select(["reason", "language"]).to_pylist()
    counts.update(("set_aside", *fault.values()) for fault in faults)
    surveyed = survey(plan, target, sources, projected)
    counts.update({("survey", *path): count for path, count in surveyed.items()})
    return Output({TREEBANK: kept, DROPPED: dropped, REJECTS: rejects}, counts)


def _as_written(rows: pa.RecordBatch | pa.Table, text: pa.Table | None) -> pa.Table:
    table = pa.table(rows)
    for name in WRITTEN if text is not None else ():
        table = table.append_column(name, rows_at(text, np.asarray(rows["sentence_id"]))[name])
    return table


def _rejects(ids: Ints, languages: Sequence[str], faults: Sequence[Ints]) -> pa.Table:
    codes = np.stack(faults, axis=1)
    sentences, culprits = np.nonzero(codes)
    reasons = names(Dropped, codes[sentences, culprits])
    at_fault = pa.array(languages).take(culprits)
    return pa.table({"sentence_id": ids[sentences], "language": at_fault, "reason": reasons})
