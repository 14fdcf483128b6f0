"""A language of [annotated], streamed from CoNLL-U or Parquet into a table."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from xproj.formats.conllu import read_conllu
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.foreign_tables import is_parquet, read_foreign
from xproj.formats.tables import write_table
from xproj.pipeline.engine.cache import Stage
from xproj.pipeline.inputs.checks import tag_counts
from xproj.pipeline.run import Run
from xproj.trees.sentences import UNKNOWN, Sentences


def imported_sentences(run: Run, language: str, *, trees: bool) -> Stage:
    """A language of [annotated]. The facts count its `sentences`, `heads` and `tags`."""
    files = run.config.annotated[language]

    def build(folder: str) -> dict[str, Any]:
        tags: Counter[str] = Counter()
        heads = 0

        def rows() -> Iterator[pa.RecordBatch]:
            nonlocal heads
            for batch in _sentences(files, trees):
                tags.update(tag_counts(batch))
                heads += int(np.count_nonzero(batch.heads != UNKNOWN))
                columns = batch.to_arrow()
                yield columns if trees else columns.drop_columns(["heads", "labels"])

        return {"sentences": write_table(folder, ANNOTATED, rows()), "heads": heads, "tags": tags}

    return run.stage(f"import-{language}", build, annotated=files, trees=trees)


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
