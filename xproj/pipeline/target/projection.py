"""The projection stage, and what its counts say about the input."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import pyarrow.compute as pc

from xproj.base.errors import InputError
from xproj.base.progress import warn
from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.contracts.treebank import DROPPED, TREEBANK
from xproj.formats.tables.table import Table
from xproj.pipeline.corpus.parallel import Parallel
from xproj.pipeline.inputs.checks import is_common, links_do_not_fit
from xproj.pipeline.store import Store
from xproj.pipeline.target.projection_task import (
    WRITTEN,
    ProjectionCounts,
    project_shard,
)
from xproj.projection.project import project as project_batch
from xproj.projection.settings import FilterSettings, ProjectionSettings
from xproj.projection.survey import Plan, Survey
from xproj.shards.mapping import map_shards

_FEW_SENTENCES = 100
_CURES = {
    "low_coverage": "Lower `min_coverage` under [filter], or add sources.",
    "non_projective": "Set `projective = false` under [filter], or add sources.",
    "no_source": "The tables share no `sentence_id`: give the same sentence the same id in each.",
    "bad_source_tree": "Parse the sources again: their heads make cycles or point nowhere.",
    "too_long": "Give one sentence at a time, not paragraphs.",
    "empty": "Check that the files hold the text.",
}


@dataclass(frozen=True)
class ProjectedTreebank:
    """A projected treebank, with an account of every sentence that is not in it."""

    parallel: Parallel
    treebank: Table
    dropped: tuple[Table, ...]
    rejects: tuple[Table, ...]
    kept: int
    drops: dict[str, int]  # by reason
    set_aside: dict[str, int]  # by reason; a sentence is dropped too if no other source has it
    survey: Survey

    @property
    def sentences(self) -> int:
        return self.kept + sum(self.drops.values())


def project_by_counts(
    store: Store, parallel: Parallel, settings: ProjectionSettings, filters: FilterSettings
) -> ProjectedTreebank:
    """Each source has one vote, over its one-to-one links."""
    return project(store, parallel, partial(project_batch, settings=settings, filters=filters))


def project(
    store: Store, parallel: Parallel, projector: "partial[Any]", name: str = "project"
) -> ProjectedTreebank:
    """The projector's keywords are its settings."""
    tables = {parallel.language: parallel.target.only("forms", "tags")}
    tables |= parallel.source_tables("tags", "heads", "labels")
    tables |= {"its text": parallel.text.only(*WRITTEN)} if parallel.text else {}

    def build(folder: str) -> ProjectionCounts:
        plan = Plan.of_spans([(*each.ids, each.rows) for each in parallel.target.row_groups()])
        work = partial(project_shard, projector, parallel.language, parallel.flipped, plan)
        return ProjectionCounts.of(map_shards(store.workers, folder, work, tables))

    corpus = tables, parallel.flipped
    stage = store.stage_with(ProjectionCounts, name, build, corpus=corpus, **projector.keywords)
    counts = stage.facts
    set_aside = {reason: sum(each.values()) for reason, each in counts.set_aside.items()}
    projected = ProjectedTreebank(
        parallel,
        stage.table(TREEBANK),
        (stage.table(DROPPED),),
        (*parallel.rejects, stage.table(REJECTS)),
        counts.kept,
        _by_reason(counts.dropped, parallel.set_aside),
        _by_reason(set_aside, parallel.set_aside),
        Survey(dict(counts.survey)),
    )
    _check_links(counts, stage.table(REJECTS), parallel)
    _check_survivors(projected)
    return projected


def _by_reason(counts: Mapping[str, int], earlier: Mapping[str, int]) -> dict[str, int]:
    return dict((Counter(earlier) + Counter(counts)).most_common())


def _check_links(counts: ProjectionCounts, rejects: Table, parallel: Parallel) -> None:
    for source, table in parallel.sources.items():
        misfits = counts.set_aside.get("link_out_of_range", {}).get(source, 0)
        if misfits and is_common(misfits, len(table)):
            theirs = (pc.field("language") == source) & (pc.field("reason") == "link_out_of_range")
            ids = rejects.read(["sentence_id"], theirs)["sentence_id"]
            start = int(pc.quantile(ids, 0.02)[0].as_py()) + 1
            cause = (
                f"from about sentence {start:,}, the files are out of step or tokenised otherwise"
            )
            raise links_do_not_fit(f"{source}-{parallel.language}", misfits, len(table), cause)


def _check_survivors(projected: ProjectedTreebank) -> None:
    if not projected.kept:
        counts = ", ".join(f"{reason} {count:,}" for reason, count in projected.drops.items())
        cause = f"none of the {projected.sentences:,} sentences was kept ({counts or 'no input'})"
        cures = [_CURES[reason] for reason in projected.drops if reason in _CURES]
        raise InputError(cause, cures[0] if cures else "Loosen the settings under [filter].")
    if projected.set_aside:
        counts = ", ".join(f"{reason} {count:,}" for reason, count in projected.set_aside.items())
        warn(f"some input was set aside ({counts}); the rejects table lists it")
    if projected.kept < min(_FEW_SENTENCES, projected.sentences / 100):
        warn(
            f"only {projected.kept:,} of {projected.sentences:,} sentences were kept; check that "
            "the files are in step, or lower `min_coverage` under [filter]"
        )
