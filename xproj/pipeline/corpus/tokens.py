"""Cut rows of a `text` table into words, and set the over-long ones aside."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.contracts.tokens import TOKENS
from xproj.formats.text.decoding import split_tokens
from xproj.pipeline.models.files import ModelFile, tokeniser_in
from xproj.shards.tasks import Output
from xproj.trees.sentences import MAX_WORDS

TOO_LONG = "too_long"
TEXT_COLUMNS = ("reference", "text", "tokenized", "file", "line")


def tokenise(rows: dict[str, pa.Table], language: str, tokeniser: ModelFile) -> Output:
    """A sentence of the table `given` keeps the words that it has there."""
    has_text = pc.not_equal(rows["text"]["text"], "")
    text = rows["text"].filter(has_text)
    as_given = text["tokenized"].combine_chunks()
    raw, spaced = (
        pc.if_else(mask, text["text"], "").to_pylist() for mask in (pc.invert(as_given), as_given)
    )
    split = pa.array(map(split_tokens, spaced), pa.list_(pa.string()))
    forms = pc.if_else(as_given, split, tokeniser_in(tokeniser).words_by_line(raw))
    if "given" in rows:
        forms = pc.coalesce(rows["given"]["forms"].filter(has_text).combine_chunks(), forms)
    tokens = pa.table([text["sentence_id"], forms, forms.value_lengths()], TOKENS.schema.names)
    too_long = np.asarray(tokens["length"]) > MAX_WORDS
    fault = {"language": language, "reason": TOO_LONG}
    rejects = [row | fault for row in text.filter(too_long).to_pylist()]
    tables = {
        TOKENS: tokens.filter(~too_long),
        REJECTS: pa.Table.from_pylist(rejects, REJECTS.schema),
    }
    return Output(tables, {TOO_LONG: len(rejects)})
