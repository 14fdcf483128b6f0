"""The `sentences` table of each [[bitext]]."""

from collections.abc import Sequence

from xproj.config.bitext import Bitext
from xproj.pipeline.engine.cache import Stage
from xproj.pipeline.run import Run
from xproj.spark.ingest import EMPTY_SIDE, Ingested, file_name, ingest
from xproj.spark.pieces import is_large
from xproj.spark.tokenise import TOO_LONG, TokenCounts


def ingested(run: Run) -> list[Stage[Ingested]]:
    corpora = run.config.bitext
    if not any(is_large(bitext.files) for bitext in corpora):
        return [_ingested(run, bitext) for bitext in corpora]
    return list(run.each(lambda n: _ingested(run, corpora[n]), range(len(corpora))).values())


def _ingested(run: Run, bitext: Bitext) -> Stage[Ingested]:
    names = [file_name(path) for paths in bitext.files.values() for path in paths]
    name = "-".join(["ingest", names[0].partition(".")[0][:20], *bitext.files])

    def build(folder: str) -> Ingested:
        return ingest(folder, bitext, lambda: run.spark)

    return run.stage_with(Ingested, name, build, bitext=bitext, file_names=names)


def set_aside(
    corpora: Sequence[Stage[Ingested]], tokens: Stage[TokenCounts], language: str
) -> dict[str, int]:
    """How many of a language's sentences never reached its `tokens` table, by reason."""
    empty = sum(corpus.facts.set_aside.get(language, 0) for corpus in corpora)
    return {EMPTY_SIDE: empty, TOO_LONG: tokens.facts.too_long}
