"""A corpus as a `sentences` table, for the jobs `ingest` and `join`. No later stage reads it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from xproj.formats.contracts.sentences import SENTENCES
from xproj.formats.tables.table import Rows, Table
from xproj.pipeline.corpus.target_corpus import TargetCorpus

_COLUMNS = {"texts": "text", "tokenized": "tokenized", "files": "file", "lines": "line"}


def side_by_side(corpus: TargetCorpus, name: str, languages: Sequence[str]) -> None:
    """A row for each of the target's that has a translation, with the languages in this order."""
    others = [code for code in languages if corpus.pairs_with(code)]

    def rows() -> Iterator[Rows]:
        places = {code: corpus.rows_of(code).set_index("id") for code in others}
        for own in corpus.text.batches():
            ids = own["sentence_id"].to_numpy()
            sides = {corpus.language: dict(zip(ids.tolist(), own.to_pylist(), strict=True))}
            for code in others:
                texts = {n: pairs.theirs.table for n, pairs in corpus.pairs_with(code).items()}
                sides[code] = _translations(texts, places[code].loc[ids.min() : ids.max()])
            found = (
                {c: sides[c][id_] for c in languages if id_ in sides.get(c, ())}
                for id_ in ids.tolist()
            )
            joined = [_row(each, corpus.language) for each in found if len(each) > 1]
            yield pa.Table.from_pylist(joined, SENTENCES.schema)

    corpus.store.table(name, SENTENCES, rows, text={c: corpus.key_with(c) for c in languages})


def _translations(texts: Mapping[int, Table], places: pd.DataFrame) -> dict[int, dict[str, Any]]:
    found: dict[int, dict[str, Any]] = {}
    for number, table in texts.items():
        others = places["other"][places["corpus"] == number]
        for id_, row in zip(
            others.index, table.rows_of(np.asarray(others)).to_pylist(), strict=True
        ):
            if (first := found.setdefault(id_, row)) is not row:
                first["text"] += f" {row['text']}"
    return found


def _row(sides: Mapping[str, Mapping[str, Any]], target: str) -> dict[str, Any]:
    lists = {name: [side[column] for side in sides.values()] for name, column in _COLUMNS.items()}
    return {**sides[target], "languages": list(sides), **lists}
