"""One `sentences` table from those of several corpora."""

from collections.abc import Sequence

from xproj.formats.contracts.sentences import SENTENCES
from xproj.formats.tables import Table
from xproj.pipeline.engine.cache import Stage
from xproj.pipeline.run import Run
from xproj.spark.join import Corpus, join_corpora


def joined(run: Run, ingests: Sequence[Stage]) -> Table:
    corpora = [
        Corpus(stage.table(SENTENCES), tuple(sorted(stage.facts["languages"])), stage.facts["rows"])
        for stage in ingests
    ]
    if len(corpora) == 1:
        return corpora[0].table
    stage = run.stage("join", lambda to: join_corpora(run.spark, to, corpora), corpora=ingests)
    return stage.table(SENTENCES)
