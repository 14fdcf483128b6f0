"""One `sentences` table from those of several corpora."""

from collections.abc import Sequence
from pathlib import PurePath

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.contracts.sentences import SENTENCES
from xproj.formats.tables.table import Rows, Table, write_table
from xproj.pipeline.engine.cache import Stage
from xproj.pipeline.run import Run
from xproj.pipeline.stages.imported_sentences import Imported
from xproj.spark.ingest import Ingested
from xproj.spark.join import Corpus, join_corpora
from xproj.trees.sentences import Sentences


def joined(run: Run, ingests: Sequence[Stage[Ingested]]) -> Corpus:
    corpora = [
        Corpus(stage.table(SENTENCES), tuple(sorted(stage.facts.languages)), stage.facts.rows)
        for stage in ingests
    ]
    if len(corpora) == 1:
        return corpora[0]
    stage = run.stage("join", lambda to: join_corpora(run.spark, to, corpora), corpora=ingests)
    languages = sorted({code for corpus in corpora for code in corpus.languages})
    return Corpus(stage.table(SENTENCES), tuple(languages), sum(each.rows for each in corpora))


def joined_to_annotated(run: Run, annotated: Stage[Imported], raw: Corpus) -> Table:
    """The target's annotated sentences, under their own ids and in their own words, with the raw
    rows whose target side has the same characters. The other raw rows follow."""
    target = run.config.target
    file = PurePath(run.config.annotated[target][0]).name

    def as_text(folder: str) -> None:
        shards = annotated.table(ANNOTATED).only("forms").corpus()
        write_table(folder, SENTENCES, (_rows(shard.load(), target, file) for shard in shards))

    text = run.stage(f"ingest-{target}", as_text, annotated=annotated, file_name=file)
    corpora = [Corpus(text.table(SENTENCES), (target,), annotated.facts.end), raw]
    stage = run.stage(
        "join-annotated", lambda to: join_corpora(run.spark, to, corpora, target), corpora=corpora
    )
    return stage.table(SENTENCES)


def _rows(sentences: Sentences, language: str, file: str) -> Rows:
    sentences = sentences.take(sentences.lengths > 0)
    unbroken = pc.replace_substring_regex(sentences.forms, r"[ \t]", "\u00a0")
    count = len(sentences)
    columns = {
        "languages": pa.repeat(language, count),
        "texts": pc.binary_join(sentences.list_column(unbroken), " "),
        "tokenized": pa.repeat(True, count),
        "files": pa.repeat(file, count),
        "lines": pa.array(sentences.ids + 1),
    }
    offsets = pa.array(np.arange(count + 1), pa.int32())
    lists = {name: pa.ListArray.from_arrays(offsets, values) for name, values in columns.items()}
    return {"sentence_id": sentences.ids, **lists}
