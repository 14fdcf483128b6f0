"""All of a language's text, parsed by its final model."""

import pyarrow as pa

from xproj.formats.contracts.annotated import ANNOTATION, FORMS, per_word
from xproj.formats.contracts.text import REFERENCE, WRITTEN
from xproj.formats.contracts.treebank import PART
from xproj.formats.tables.contract import SENTENCE_ID, Column, Contract

_MULTIWORD = pa.struct([("first", pa.int32()), ("last", pa.int32()), ("form", pa.string())])

PARSED = Contract(
    "parsed",
    "All of a language's text as its model parses it, a sentence a row. The files are in folders "
    "such as `language=wo`, from which readers take a column `language`.",
    (
        SENTENCE_ID,
        REFERENCE._replace(required=True),
        PART._replace(required=True),
        WRITTEN._replace(required=True),
        FORMS,
        *(column for column in ANNOTATION if column.name != "weights"),
        per_word("lemmas", pa.string(), "Each word's lemma, if the model gives any."),
        per_word("features", pa.string(), "Each word's features as CoNLL-U has them, or null."),
        per_word("confidences", pa.float32(), "How likely its head and label are to be right."),
        per_word("starts", pa.int32(), "Where its token starts in `text`, in characters from 0."),
        per_word("ends", pa.int32(), "Where its token ends there: one past its last character."),
        Column(
            "multiword_tokens",
            pa.list_(_MULTIWORD),
            "Each token of several words: its first and last word, from 1, and its form.",
            False,
        ),
    ),
)
