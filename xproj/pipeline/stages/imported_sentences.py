"""A language of [annotated], streamed from CoNLL-U or Parquet into a table."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables.foreign import is_parquet, read_foreign
from xproj.formats.tables.table import write_table
from xproj.formats.treebanks.conllu import read_conllu
from xproj.pipeline.engine.cache import Stage
from xproj.pipeline.inputs.checks import tag_counts
from xproj.pipeline.run import Run
from xproj.trees.sentences import UNKNOWN, Sentences


@dataclass(frozen=True)
class Imported:
    sentences: int
    end: int  # its ids are below this
    heads: int
    tags: dict[str, int]


def imported_sentences(run: Run, language: str, *, trees: bool) -> Stage[Imported]:
    files = run.config.annotated[language]

    def build(folder: str) -> Imported:
        tags: Counter[str] = Counter()
        heads = end = 0

        def rows() -> Iterator[pa.RecordBatch]:
            nonlocal heads, end
            for batch in _sentences(files, trees):
                tags.update(tag_counts(batch))
                heads += int(np.count_nonzero(batch.heads != UNKNOWN))
                end = max(end, int(batch.ids.max(initial=-1)) + 1)
                columns = batch.to_arrow()
                yield columns if trees else columns.drop_columns(["heads", "labels"])

        sentences = write_table(folder, ANNOTATED, rows())
        return Imported(sentences, end, heads, dict(tags))

    return run.stage_with(Imported, f"import-{language}", build, annotated=files, trees=trees)


def _sentences(files: Sequence[str], trees: bool) -> Iterator[Sentences]:
    read = 0
    for file in files:
        if is_parquet(file):
            unread = () if trees else ("heads", "labels")
            yield from map(Sentences.from_arrow, read_foreign(file, ANNOTATED, unread))
            continue
        for batch in read_conllu(file, trees=trees):
            yield replace(batch, ids=np.arange(read, read + len(batch)))
            read += len(batch)
