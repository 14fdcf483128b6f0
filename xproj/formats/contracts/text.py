"""One language's text as it was read, and how its rows go with another's."""

import pyarrow as pa

from xproj.formats.tables.contract import SENTENCE_ID, Column, Contract

REFERENCE = Column(
    "reference",
    pa.string(),
    "Where the text stands in its corpus: its verses, such as `MAT 1:1` or `MAT 1:1-2`; its id; or "
    "else its row, from 1, with the number of any later [[bitext]] before it, as in `2:17`.",
    False,
)
WRITTEN = Column("text", pa.string(), "The text as it was written, in Unicode's NFC.", False)

TEXT = Contract(
    "text",
    "One language's text, a verse or a line a row. No other language decides its rows.",
    (
        SENTENCE_ID,
        REFERENCE,
        WRITTEN._replace(description=f"{WRITTEN.description} Null for a line of markup."),
        Column("characters", pa.int32(), "Its length."),
        Column("tokenized", pa.bool_(), "Whether spaces already separate its tokens."),
        Column("file", pa.string(), "The name of the file that it came from."),
        Column("line", pa.int64(), "Its line there, from 1.", False),
        Column("book", pa.string(), "The USFM code of a verse's book.", False),
        Column(
            "keys",
            pa.list_(pa.string()),
            "What it is paired by: its id, or each of its verses in the original versification. "
            "Null: by its place.",
            False,
        ),
    ),
)

PAIRS = Contract(
    "pairs",
    "Which rows of another language's `text` translate each row of one language's.",
    (SENTENCE_ID, Column("other_id", pa.int64(), "One such row. An id may have several.")),
)
