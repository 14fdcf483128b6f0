"""The counts and the record that go into metrics.json."""

from importlib.metadata import distributions
from itertools import islice
from typing import Any

from xproj.formats.tables.contract import FORMAT_VERSION
from xproj.pipeline.outcome import Outcome
from xproj.pipeline.run import Run
from xproj.pipeline.stages.projected_trees import ProjectedTreebank
from xproj.version import __version__

_LIBRARIES = ("numba", "numpy", "pyarrow", "pyspark")


def sentence_counts(projected: ProjectedTreebank | None) -> dict[str, Any]:
    if projected is None:
        return {"sentences": 0, "kept": 0, "dropped": {}, "set_aside": {}}
    counts = {"sentences": projected.sentences, "kept": projected.kept}
    return {**counts, "dropped": projected.drops, "set_aside": projected.set_aside}


def record(run: Run, outcome: Outcome) -> dict[str, Any]:
    """How the results were made."""
    return {
        "warnings": run.warnings,
        "shifts": [notice.text for notice in run.notices if notice.kind == "shift"],
        "epochs": [epoch._asdict() for epoch in outcome.parser.history],
        "stages": [
            {"name": name, "seconds": stage.seconds, "reused": stage.reused, "folder": stage.folder}
            for name, stage in run.stages
        ],
        "config": run.config.model_dump(mode="json"),
        "inputs": run.fingerprints.files,
        "versions": {"xproj": __version__}
        | {
            name: each.version
            for name in _LIBRARIES
            for each in islice(distributions(name=name), 1)
        },
        "format_version": FORMAT_VERSION,
    }
