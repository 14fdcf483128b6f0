"""Target sentences with the partial trees that were carried over to them."""

import pyarrow as pa

from xproj.formats.contracts.annotated import ANNOTATION, FORMS, per_word
from xproj.formats.contracts.text import REFERENCE, WRITTEN
from xproj.formats.tables.contract import SENTENCE_ID, Column, Contract

_BEFORE_PROVENANCE = 3  # tags, heads and labels: released columns keep their order

PART = Column("part", pa.int32(), "Which sentence of its verse or line it is, from 1.", False)
_PROJECTED = (
    SENTENCE_ID,
    FORMS,
    *ANNOTATION[:_BEFORE_PROVENANCE],
    per_word("votes", pa.int32(), "How many sources gave the word its head."),
    per_word("sources", pa.string(), "Which sources those were, with commas between."),
    per_word("headless", pa.string(), "Why the word has no head; null if it has one."),
    *ANNOTATION[_BEFORE_PROVENANCE:],
    per_word(
        "positions",
        pa.int32(),
        "The word's place in the annotated sentence, from 0; null for an inserted word. A "
        "place that is absent was deleted. A null list means that the words are unchanged.",
    ),
    Column("coverage", pa.float64(), "The share of the words that have a head.", False),
    Column("deleted", pa.list_(pa.string()), "The words at the absent `positions`.", False),
    Column(
        "score",
        pa.float64(),
        "Per word: the support of a weighted vote, or the score of a completing parser.",
        False,
    ),
)

TREEBANK = Contract(
    "treebank",
    "The target sentences that were kept, with partial trees. A list has one item a word.",
    (*_PROJECTED, REFERENCE, WRITTEN),
)

DROPPED = Contract(
    "dropped",
    "The target sentences that were not kept, with whatever was projected onto them.",
    (
        *_PROJECTED,
        Column("reason", pa.string(), "Why; a key of `dropped` in metrics.json."),
        REFERENCE,
        WRITTEN,
    ),
)

REVISED = Contract(
    "revised",
    "The trees that the default recipe's parser learnt from: those of `treebank`, a sentence "
    "a row, completed and corrected. `sentence_id` and `part` are its key. "
    "`votes` and `sources` are kept for the arcs that are as projected.",
    (
        *_PROJECTED,
        per_word(
            "origins",
            pa.string(),
            "Where the word's head came from: `projected`; `completed`, if it had none; or "
            "`corrected`, if it had another. Null if it has no head.",
        ),
        REFERENCE,
        WRITTEN,
        PART,
    ),
)
