"""Units of text as rows of a `text` table, and back."""

import re
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Ints
from xproj.formats.bitext.lines import composed_and_cleaned
from xproj.formats.contracts.text import TEXT
from xproj.formats.scripture.references import Verse
from xproj.formats.tables.table import Table
from xproj.formats.text.units import Unit

_VERSE = re.compile(r"(\S+) (\d+):(\d+)")


def line_references(ids: Ints) -> pa.StringArray:
    return pa.array(ids + 1).cast(pa.string())


def text_rows(first_id: int, texts: Sequence[str], tokenized: bool, **columns: Any) -> pa.Table:
    ids = first_id + np.arange(len(texts))
    cleaned = pa.array(map(composed_and_cleaned, texts), pa.string(), size=len(texts))
    own = {"sentence_id": ids, "reference": line_references(ids), "text": cleaned}
    own["characters"] = pc.utf8_length(cleaned).fill_null(0)
    return TEXT.rows(own | {"tokenized": pa.repeat(tokenized, len(ids))} | columns)


def keyed_rows(units: Sequence[Unit], references: Sequence[str], tokenized: bool) -> pa.Table:
    firsts = (unit.keys[0] for unit in units)
    return text_rows(
        0,
        [unit.text for unit in units],
        tokenized,
        reference=references,
        file=[unit.file for unit in units],
        line=[unit.line for unit in units],
        book=[key.book if isinstance(key, Verse) else None for key in firsts],
        keys=[list(map(_written, unit.keys)) for unit in units],
    )


def stored_units(table: Table, ids: Ints) -> list[Unit]:
    """These rows, with their ids in place of their lines. A row with no key has its own number
    from 1, as a line of another file may."""
    rows = table.only("text", "keys").rows_of(ids).to_pydict()
    return [
        Unit("", id_, text, tuple(map(_key, keys)) if keys else (id_ + 1,))
        for id_, text, keys in zip(*rows.values(), strict=True)
    ]


def _written(key: Hashable) -> str:
    return "{} {}:{}".format(*key) if isinstance(key, Verse) else repr(key)


def _key(written: str) -> Hashable:
    if verse := _VERSE.fullmatch(written):
        return Verse(verse[1], int(verse[2]), int(verse[3]))
    return int(written) if written.isdecimal() else written
