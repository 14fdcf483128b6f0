"""Parallel text as it was read."""

import pyarrow as pa

from xproj.formats.contracts.text import REFERENCE
from xproj.formats.tables.contract import SENTENCE_ID, Column, Contract


def _per_language(name: str, kind: pa.DataType, description: str) -> Column:
    return Column(name, pa.list_(kind), description, as_long_as="languages")


SENTENCES = Contract(
    "sentences",
    "A sentence and its translations: one corpus as it was read, or all corpora joined. "
    "The jobs `ingest` and `join` write it for you to read.",
    (
        SENTENCE_ID,
        Column("languages", pa.list_(pa.string()), "The languages that have this sentence."),
        _per_language("texts", pa.string(), "The sentence in each language."),
        _per_language("tokenized", pa.bool_(), "Whether spaces already separate its tokens."),
        _per_language("files", pa.string(), "The name of the file that each text came from."),
        _per_language("lines", pa.int64(), "Its line there, from 1."),
        REFERENCE,
    ),
)
