"""What the target's text says, in a source's words."""

import pyarrow as pa

from xproj.formats.tables.contract import SENTENCE_ID, Column, Contract

TRANSLATION = Contract(
    "translation",
    "The target's verses or lines as one source has them: English, or else the first.",
    (
        SENTENCE_ID,
        Column("language", pa.string(), "That source."),
        Column("text", pa.string(), "Its text, as it was written."),
    ),
)
