"""A source's side of the corpus, parsed."""

from typing import Any

from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables.table import Table
from xproj.pipeline.run import Run
from xproj.spark.models import ModelFile
from xproj.spark.parse import parse


def parsed(run: Run, tags: Table, language: str, model: ModelFile) -> Table:
    def build(folder: str) -> Any:
        return parse(run.spark, folder, tags, model)

    return run.stage(f"parse-{language}", build, tags=tags, parser=model).table(ANNOTATED)
