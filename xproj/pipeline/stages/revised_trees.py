"""Projected trees, completed and corrected by two parsers."""

from xproj.formats.contracts.treebank import REVISED
from xproj.formats.tables.table import Table
from xproj.pipeline.run import Run
from xproj.spark.models import ModelFile
from xproj.spark.revise import revise


def revised(
    run: Run, treebank: Table, parsers: list[ModelFile], name: str = "revise"
) -> tuple[Table, float]:
    """With the share of the words on whose head the two agree."""
    pull = run.config.consensus.pull

    def build(folder: str) -> float:
        forwards, backwards = parsers
        counts = revise(run.spark, folder, treebank, forwards, backwards, pull)
        return counts["agreed"] / max(counts["words"], 1)

    stage = run.stage_with(float, name, build, treebank=treebank, parsers=parsers, pull=pull)
    return stage.table(REVISED), stage.facts
