"""Projected trees with a row for each sentence, where a verse held several."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Ints
from xproj.formats.contracts.treebank import REVISED
from xproj.formats.tables.table import Table
from xproj.pipeline.store import Store
from xproj.projection.filters import coverage
from xproj.tokeniser.roles import Role, default_role
from xproj.trees.sentences import UNKNOWN, Sentences
from xproj.trees.splitting import part_numbers, split_at_stops


def split_trees(store: Store, treebank: Table) -> Table:
    """In one process, since [selection] has bounded the treebank."""
    return store.table("split", REVISED, lambda: map(_split, treebank.batches()), treebank=treebank)


def sentences_of_verses(verses: Sentences) -> tuple[Sentences, Ints]:
    """With the verse of each."""
    signs = (form for form in pc.unique(verses.forms).to_pylist() if len(form) == 1 and form != "…")
    stops = "".join(sign for sign in signs if default_role(sign) & Role.STOP)
    return split_at_stops(verses, stops or ".")


def _split(rows: pa.Table) -> pa.RecordBatch:
    sentences, of_row = sentences_of_verses(Sentences.from_arrow(rows))
    shares, is_kept = pa.array(coverage(sentences)), sentences.heads != UNKNOWN
    score, reference, text = (
        rows[name].take(of_row).combine_chunks() for name in ("score", "reference", "text")
    )
    parts = part_numbers(of_row)
    columns = {
        "coverage": shares,
        "score": pc.coalesce(score, shares),
        "reference": reference,
        "text": pa.array(_texts(sentences, text.to_pylist(), parts), pa.string()),
        "part": pa.array(parts),
    }
    for name, none in (("votes", 0), ("sources", "")):
        values = pc.if_else(is_kept, pc.list_flatten(rows[name]).combine_chunks(), none)
        columns[name] = sentences.list_column(values)
    table = sentences.to_arrow()
    return pa.record_batch({**dict(zip(table.schema.names, table.columns, strict=True)), **columns})


def _texts(sentences: Sentences, verses: list[str], parts: Ints) -> Iterator[str]:
    """A part ends in a sign, which is in its words as often as in its text."""
    letters = pc.binary_join(sentences.list_column(sentences.forms), "").to_pylist()
    rest = ""
    for own, verse, part, next_part in zip(
        letters, verses, parts, np.append(parts, 1)[1:], strict=True
    ):
        rest = verse if part == 1 else rest
        after = rest.split(own[-1], own.count(own[-1]))[-1] if next_part > 1 else ""
        yield rest[: len(rest) - len(after)].strip()
        rest = after
