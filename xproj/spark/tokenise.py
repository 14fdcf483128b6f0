"""Cut one language's side of a `sentences` table into words, and set over-long ones aside."""

from functools import partial
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark import SparkContext

from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.contracts.sentences import side_of
from xproj.formats.contracts.tokens import TOKENS
from xproj.formats.tables.table import Table
from xproj.formats.text.decoding import split_tokens
from xproj.spark.models import ModelFile, tokeniser_in
from xproj.spark.shards import Output, map_shards
from xproj.trees.sentences import MAX_WORDS

TOO_LONG = "too_long"


class TokenCounts(NamedTuple):
    sentences: int
    too_long: int


def tokenise(
    spark: SparkContext, folder: str, sentences: Table, language: str, model: ModelFile
) -> TokenCounts:
    counts = map_shards(spark, folder, partial(_tokenise, language, model), {"text": sentences})
    return TokenCounts(counts["sentences"], counts[TOO_LONG])


def _tokenise(language: str, model: ModelFile, rows: dict[str, pa.Table]) -> Output:
    columns = side_of(rows["text"], language, "texts", "files", "lines", "tokenized")
    side = pa.table(columns, ["sentence_id", "text", "file", "line", "tokenized"])
    as_given = side["tokenized"].combine_chunks()
    raw, given = (
        pc.if_else(mask, side["text"], "").to_pylist() for mask in (pc.invert(as_given), as_given)
    )
    split = pa.array(map(split_tokens, given), pa.list_(pa.string()))
    forms = pc.if_else(as_given, split, tokeniser_in(model).words_by_line(raw))
    tokens = pa.table([side["sentence_id"], forms, forms.value_lengths()], TOKENS.schema.names)
    too_long = np.asarray(tokens["length"]) > MAX_WORDS
    fault = {"language": language, "reason": TOO_LONG}
    rejects = [row | fault for row in side.filter(too_long).to_pylist()]
    tables = {
        TOKENS: tokens.filter(~too_long),
        REJECTS: pa.Table.from_pylist(rejects, REJECTS.schema),
    }
    return Output(tables, {"sentences": len(tables[TOKENS]), TOO_LONG: len(rejects)})
