"""A run's report, and its verdict."""

import os
from collections.abc import Mapping
from typing import Any

from xproj.config.root import Config
from xproj.config.usage import named_files
from xproj.formats.storage.files import atomic_write, join
from xproj.model.model import Model
from xproj.pipeline.output.folder import REPORT
from xproj.pipeline.output.scores import parsed_as_respelt
from xproj.pipeline.store import Store
from xproj.pipeline.target.outcome import Outcome
from xproj.projection.survey import Survey
from xproj.report.page import report_page
from xproj.report.privacy import without_folders
from xproj.report.run_tables import RunTables
from xproj.trees.sentences import Sentences


def write_report(
    store: Store,
    config: Config,
    out: str,
    draft: str,
    outcome: Outcome,
    model: Model,
    metrics: Mapping[str, Any],
    gold: dict[str, Sentences],
) -> dict[str, Any]:
    """Into the draft of the output, which already has its tables. It returns more metrics."""
    scored = None
    if gold:
        name = "test" if "test" in gold else "dev"
        words = gold[name].without_trees()
        words = words if model.tagger is None else words.without_tags()
        scored = name, gold[name], parsed_as_respelt(model, words, store.threads)
    survey = outcome.projected.survey if outcome.projected else Survey({})
    shown = without_folders(metrics, [*private_paths(config), out, store.cache])
    page, verdict = report_page(shown, survey, RunTables.of(out, metrics, draft), scored)
    with atomic_write(join(draft, REPORT)) as stream:
        stream.write(page.encode())
    return verdict.as_metrics()


def private_paths(config: Config) -> list[str]:
    named = [
        config.encoder.model or "",
        *(each for bitext in config.bitext for each in bitext.each),
    ]
    return [*named_files(config), *filter(os.path.isabs, named)]
