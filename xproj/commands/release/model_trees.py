"""The run's corpus, as its model parses it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.commands.comments import Names, Translations
from xproj.commands.finished_run import FinishedRun
from xproj.commands.release.tree import BY_MODEL, ReleasedTree
from xproj.evaluation.attachment import is_punctuation
from xproj.formats.treebanks.tokens import format_tokens, letters_of, text_of
from xproj.formats.treebanks.unchecked import UNCHECKED, digest_of
from xproj.model.model import Model, analysed
from xproj.model.valid_trees import RULES, rules_for
from xproj.tokeniser.batch import TokenBatch
from xproj.tokeniser.offsets import token_spans
from xproj.tokeniser.tokens import Token
from xproj.trees.morphology import Analysis, Morphology
from xproj.trees.sentences import Sentences
from xproj.trees.splitting import part_numbers

_Batch = tuple[pa.Table, list[list[Token]], Analysis]  # the rows have a reference, part and text


def model_trees(
    run: FinishedRun, model: Model, names: Names, needs_confidence: bool
) -> Iterator[ReleasedTree]:
    """From `parsed/`. If that is missing or will not do, the verses are parsed now."""
    has_confidence = run.metrics["config"].get("output", {}).get("confidence")
    if run.parsed().files and model.info.get(RULES) and (has_confidence or not needs_confidence):
        batches = (_stored(rows) for rows in run.parsed().batches())
    else:
        model = replace(run.model(), info=model.info | rules_for(model.parser))
        batches = (_parsed(model, verses) for verses in run.verses())
    translations = Translations(run)
    for rows, tokens, analysis in batches:
        trees = analysis.trees
        blocks = format_tokens(analysis, TokenBatch.of(tokens), None, [""] * len(trees))
        about = rows.select(["reference", "part", "text"]).to_pylist()
        columns = about, tokens, trees, translations.of(trees.ids), _confidences(analysis)
        for lines, row, own, tree, translation, confidence in zip(
            blocks.split("\n\n")[:-1], *columns, strict=True
        ):
            is_spelt = row["text"].split() == text_of(own).split()
            comments = {
                "sent_id": names.of_row(row),
                "reference": row["reference"],
                "text": row["text"] if is_spelt else text_of(own),
                **translation,
                "annotation": BY_MODEL,
                UNCHECKED: digest_of(tree),
            }
            yield ReleasedTree(comments, lines, letters_of(own), len(tree.forms), confidence)


def _stored(rows: pa.Table) -> _Batch:
    trees = Sentences.from_arrow(rows)

    def column(name: str) -> pa.Array:
        lists = rows[name].combine_chunks()
        return (
            pc.list_flatten(lists) if not lists.null_count else pa.nulls(trees.words, pa.string())
        )

    confidences = None if rows["confidences"].null_count else np.asarray(column("confidences"))
    written = rows.select(["forms", "starts", "ends", "multiword_tokens"]).to_pylist()
    morphology = Morphology(column("lemmas"), column("features"))
    return rows, list(map(_tokens, written)), Analysis(trees, morphology, confidences)


def _tokens(row: dict[str, Any]) -> list[Token]:
    several = {each["first"] - 1: (each["last"], each["form"]) for each in row["multiword_tokens"]}
    forms, tokens, word = row["forms"], [], 0
    while word < len(forms):
        end, text = several.get(word) or (word + 1, forms[word])
        has_space = end == len(forms) or row["starts"][end] > row["ends"][word]
        tokens.append(Token(text, tuple(forms[word:end]), has_space))
        word = end
    return tokens


def _parsed(model: Model, verses: pa.Table) -> _Batch:
    tokens = model.tokeniser_or_default().cut("\n".join(verses["text"].to_pylist()), split=True)
    verses = verses.take(tokens.lines)
    texts, _, _ = token_spans(tokens, verses["text"].to_pylist())
    rows = {"reference": verses["reference"], "part": part_numbers(tokens.lines), "text": texts}
    words = tokens.sentences(verses["sentence_id"].to_numpy())
    return pa.table(rows), list(tokens), analysed(model, words, confidence=True)


def _confidences(analysis: Analysis) -> list[float]:
    """Each sentence's mean, without punctuation."""
    trees, _, confidences = analysis
    if confidences is None:
        return [1] * len(trees)
    counted = ~is_punctuation(trees)
    parts = (confidences[a:b][counted[a:b]] for a, b in pairwise(trees.offsets))
    return [float(each.mean()) if len(each) else 0 for each in parts]
