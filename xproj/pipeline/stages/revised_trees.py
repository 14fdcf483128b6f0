"""Projected trees, completed and corrected by two parsers."""

from collections import Counter

from xproj.formats.contracts.treebank import REVISED
from xproj.formats.tables import Table
from xproj.pipeline.run import Run
from xproj.spark.models import ModelFile
from xproj.spark.revise import revise


def revised(run: Run, treebank: Table, parsers: list[ModelFile]) -> Table:
    pull = run.config.consensus.pull

    def build(folder: str) -> Counter[str]:
        forwards, backwards = parsers
        return revise(run.spark, folder, treebank, forwards, backwards, pull)

    return run.stage("revise", build, treebank=treebank, parsers=parsers, pull=pull).table(REVISED)
