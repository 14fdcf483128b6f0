"""One language's side of the corpus, cut into words."""

from xproj.formats.tables.table import Table
from xproj.pipeline.engine.cache import Stage
from xproj.pipeline.run import Run
from xproj.spark.models import ModelFile
from xproj.spark.tokenise import TokenCounts, tokenise


def tokenised(run: Run, text: Table, language: str, model: ModelFile) -> Stage[TokenCounts]:
    def build(folder: str) -> TokenCounts:
        return tokenise(run.spark, folder, text, language, model)

    return run.stage_with(TokenCounts, f"tokenise-{language}", build, text=text, tokeniser=model)
