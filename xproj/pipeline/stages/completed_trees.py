"""Dense partial trees, completed by a parser and scored."""

from collections import Counter

from xproj.formats.contracts.treebank import TREEBANK
from xproj.formats.tables.table import Table
from xproj.pipeline.run import Run
from xproj.spark.models import ModelFile


def completed_trees(run: Run, name: str, treebank: Table, trained: ModelFile, span: int) -> Table:
    coverage = run.config.density.min_coverage

    def build(folder: str) -> Counter[str]:
        from xproj.spark.complete import complete

        return complete(run.spark, folder, treebank, trained, coverage, span)

    stage = run.stage(name, build, treebank=treebank, parser=trained, dense=(coverage, span))
    return stage.table(TREEBANK)
