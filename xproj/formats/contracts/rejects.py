"""Input that was set aside."""

import pyarrow as pa

from xproj.formats.contracts.text import REFERENCE
from xproj.formats.tables.contract import SENTENCE_ID, Column, Contract

REJECTS = Contract(
    "rejects",
    "Faulty input that was set aside: a row for each sentence and language at fault.",
    (
        SENTENCE_ID._replace(required=False),
        Column("language", pa.string(), "The language whose sentence, tree or links are at fault."),
        Column("reason", pa.string(), "What is wrong; a key of `set_aside` in metrics.json."),
        Column("file", pa.string(), "The file that the sentence came from, if known.", False),
        Column("line", pa.int64(), "Its line there, from 1, if known.", False),
        Column("text", pa.string(), "The sentence as written, or else its translation.", False),
        REFERENCE,
    ),
)
