"""One language's side of a parallel corpus, cut into words."""

from typing import Any

import pyarrow as pa

from xproj.formats.contracts.annotated import FORMS
from xproj.formats.tables.contract import SENTENCE_ID, Column, Contract
from xproj.trees.sentences import Sentences

TOKENS = Contract(
    "tokens",
    "One language's sentences as words. A multiword token gives each of its words.",
    (SENTENCE_ID, FORMS, Column("length", pa.int32(), "How many words there are.")),
)


def token_rows(sentences: Sentences) -> dict[str, Any]:
    forms = sentences.list_column(sentences.forms)
    return {"sentence_id": sentences.ids, "forms": forms, "length": sentences.lengths}
