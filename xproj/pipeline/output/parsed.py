"""All of the target's text, parsed by its final model as `xproj parse` would."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import offsets_of
from xproj.config.sections.output import OutputSection
from xproj.formats.contracts.parsed import PARSED
from xproj.formats.tables.table import Table
from xproj.formats.text.decoding import split_tokens
from xproj.model.model import Model, analysed, read_model
from xproj.pipeline.models.files import ModelFile
from xproj.pipeline.store import Store
from xproj.pipeline.target.outcome import Outcome
from xproj.shards.tasks import Output
from xproj.tokeniser.batch import TokenBatch
from xproj.tokeniser.offsets import token_spans
from xproj.tokeniser.tokens import Token
from xproj.trees.splitting import part_numbers


class ParsedText(NamedTuple):
    table: Table
    counts: dict[str, int]


def parsed_text(
    store: Store, outcome: Outcome, model: Model, file: ModelFile, settings: OutputSection
) -> ParsedText | None:
    """A sentence that came annotated keeps its words and tags."""
    parallel = outcome.projected.parallel if outcome.projected else None
    if not (settings.parsed and parallel and parallel.text and (model.tagger or parallel.given)):
        return None
    return parsed_table(store, parallel.text, file, settings.confidence, parallel.given)


def parsed_table(
    store: Store, text: Table, model: ModelFile, confidence: bool, given: Table | None = None
) -> ParsedText:
    tables = {"text": text.only("reference", "text", "tokenized")}
    tables |= {"given": given.only("forms", "tags")} if given else {}
    stage = store.sharded("parsed", parse_rows, tables, model=model, confidence=confidence)
    return ParsedText(stage.table(PARSED), stage.facts)


def parse_rows(rows: dict[str, pa.Table], model: ModelFile, confidence: bool) -> Output:
    text, loaded = rows["text"], _model_in(model)
    for name in ("forms", "tags") if "given" in rows else ():
        text = text.append_column(name, rows["given"][name])
    text = text.filter(pc.field("text") != "")
    raw, cut = (text.filter(pc.field("tokenized") == flag) for flag in (False, True))
    parts = [PARSED.schema.empty_table()]
    if len(raw):
        tokens = loaded.tokeniser_or_default().cut("\n".join(raw["text"].to_pylist()), split=True)
        parts.append(
            _rows(loaded, raw.select(["sentence_id", "reference", "text"]), tokens, confidence)
        )
    if len(cut):
        lines = (row.get("forms") or split_tokens(row["text"]) for row in cut.to_pylist())
        tokens = TokenBatch.of([[Token(form, (form,)) for form in line] for line in lines])
        parts.append(_rows(loaded, cut, tokens, confidence))
    parsed = pa.concat_tables(parts).sort_by("sentence_id")
    words = pc.sum(pc.list_value_length(parsed["forms"])).as_py() or 0
    return Output({PARSED: parsed}, {"verses": len(text), "sentences": len(parsed), "words": words})


def _rows(model: Model, verses: pa.Table, tokens: TokenBatch, confidence: bool) -> pa.Table:
    verses = verses.take(tokens.lines)
    words = tokens.sentences(verses["sentence_id"].to_numpy())
    if "tags" in verses.schema.names:
        has_tags = np.repeat(np.asarray(verses["tags"].is_valid()), words.lengths)
        given = pc.list_flatten(verses["tags"]).combine_chunks()
        words = replace(words, tags=given.take(pa.array(has_tags.cumsum() - 1, mask=~has_tags)))
    trees, morphology, confidences = analysed(model, words, confidence=confidence)
    texts, starts, ends = token_spans(tokens, verses["text"].to_pylist())
    per_word = {
        "starts": np.repeat(starts, tokens.sizes),
        "ends": np.repeat(ends, tokens.sizes),
        **{
            name: each for name, each in morphology._asdict().items() if each.null_count < len(each)
        },
        **({} if confidences is None else {"confidences": confidences.astype(np.float32)}),
    }
    annotated = trees.to_arrow()
    return PARSED.rows(
        {
            **dict(zip(annotated.schema.names, annotated.columns, strict=True)),
            **{name: trees.list_column(values) for name, values in per_word.items()},
            "reference": verses["reference"],
            "part": part_numbers(tokens.lines),
            "text": pa.array(texts, pa.string()),
            "multiword_tokens": _multiword_tokens(tokens),
        }
    )


def _multiword_tokens(tokens: TokenBatch) -> pa.ListArray:
    before, places = offsets_of(tokens.sizes), np.flatnonzero(tokens.sizes > 1)
    sentences = np.searchsorted(tokens.offsets, places, "right") - 1
    firsts = before[places] - before[tokens.offsets[sentences]] + 1
    fields = firsts, firsts + tokens.sizes[places] - 1, tokens.texts.take(places)
    offsets = pa.array(np.searchsorted(places, tokens.offsets), pa.int32())
    return pa.ListArray.from_arrays(
        offsets, pa.StructArray.from_arrays(fields, ["first", "last", "form"])
    )


@lru_cache(maxsize=1)
def _model_in(file: ModelFile) -> Model:
    return read_model(file.path)
