"""A run's report, and the metrics that only it and `xproj inspect` need."""

import os
from collections.abc import Mapping
from typing import Any

from xproj.config.usage import named_files
from xproj.formats.storage.files import atomic_write, join
from xproj.model.model import Model
from xproj.pipeline.outcome import Outcome
from xproj.pipeline.output.folder import REPORT
from xproj.pipeline.run import Run
from xproj.projection.survey import Survey
from xproj.report.agreement import unseen_agreement
from xproj.report.privacy import without_folders
from xproj.report.run_tables import RunTables, StoredSource, source_tables
from xproj.trees.sentences import Sentences


def diagnosis(run: Run, outcome: Outcome) -> dict[str, Any]:
    if outcome.projected is None:
        return {}
    parallel, treebank = outcome.projected.parallel, outcome.projected.treebank
    sources = {
        name: StoredSource(table, *parallel.links[name]) for name, table in parallel.sources.items()
    }
    facts = {"source_tables": source_tables(run.out, sources)}
    if agreement := unseen_agreement(outcome.parser, parallel.target, sources, treebank):
        facts["unseen_agreement"] = agreement._asdict()
    return facts


def write_report(
    run: Run,
    draft: str,
    outcome: Outcome,
    model: Model,
    metrics: Mapping[str, Any],
    gold: dict[str, Sentences],
) -> None:
    """Into the draft of the output, which already has its tables."""
    from xproj.report.page import report_page  # Matplotlib is slow to import

    scored = None
    if gold:
        name = "test" if "test" in gold else "dev"
        words = gold[name].without_trees()
        words = words if model.tagger is None else model.tagger.tag(words, threads=run.threads)
        parsed = model.parser.parse(words, threads=run.threads)
        scored = name, gold[name], parsed
    survey = outcome.projected.survey if outcome.projected else Survey({})
    encoders = [name for name in [run.config.encoder.model] if name and os.path.isabs(name)]
    shown = without_folders(metrics, [*named_files(run.config), *encoders, run.out, run.cache])
    page = report_page(shown, survey, RunTables.of(run.out, metrics, draft), scored)
    with atomic_write(join(draft, REPORT)) as stream:
        stream.write(page.encode())
