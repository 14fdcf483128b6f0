"""One language's side of the corpus, cut into words."""

from typing import Any

from xproj.formats.tables import Table
from xproj.pipeline.engine.cache import Stage
from xproj.pipeline.run import Run
from xproj.spark.models import ModelFile
from xproj.spark.tokenise import tokenise


def tokenised(run: Run, text: Table, language: str, model: ModelFile) -> Stage:
    def build(folder: str) -> Any:
        return tokenise(run.spark, folder, text, language, model)

    return run.stage(f"tokenise-{language}", build, text=text, tokeniser=model)
