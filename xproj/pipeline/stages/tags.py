"""One language's words, tagged."""

from typing import Any

from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables.table import Table
from xproj.pipeline.run import Run
from xproj.spark.models import ModelFile
from xproj.spark.tag import tag


def tagged(
    run: Run, tokens: Table, language: str, model: ModelFile, given: Table | None = None
) -> Table:
    def build(folder: str) -> Any:
        return tag(run.spark, folder, tokens, model, given)

    return run.stage(f"tag-{language}", build, tokens=tokens, tagger=model, given=given).table(
        ANNOTATED
    )
