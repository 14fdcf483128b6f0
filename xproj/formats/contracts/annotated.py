"""One language's side of a parallel corpus."""

import pyarrow as pa

from xproj.formats.tables.contract import SENTENCE_ID, Column, Contract
from xproj.trees.sentences import WORD_COLUMNS


def per_word(name: str, kind: pa.DataType, description: str, required: bool = False) -> Column:
    return Column(name, pa.list_(kind), description, required, gaps=True, as_long_as="forms")


FORMS = Column("forms", pa.list_(pa.string()), WORD_COLUMNS["forms"].description)
ANNOTATION = tuple(
    per_word(name, column.type, column.description, required=name == "tags")
    for name, column in WORD_COLUMNS.items()
    if name != FORMS.name
)

ANNOTATED = Contract(
    "annotated",
    "One language's sentences, tagged, and for a source also parsed. A source may lack some ids.",
    (SENTENCE_ID, FORMS, *ANNOTATION),
)
