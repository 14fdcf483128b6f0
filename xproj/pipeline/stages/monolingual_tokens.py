"""The target's untranslated text, as sentences of words."""

from collections.abc import Iterator

import numpy as np

from xproj.formats.contracts.tokens import TOKENS, token_rows
from xproj.formats.tables.table import Rows, Table, write_table
from xproj.pipeline.inputs.corpus_samples import sample_of
from xproj.pipeline.inputs.monolingual import monolingual_files, monolingual_sample
from xproj.pipeline.run import Run
from xproj.spark.models import ModelFile, tokeniser_in
from xproj.trees.sentences import MAX_WORDS

_CHARACTERS_A_WORD, _PARAGRAPHS_AT_ONCE = 10, 2000


def monolingual_tokens(run: Run, tokeniser: ModelFile) -> Table | None:
    """As much as the clusters can use, which bounds the work however much there is."""
    if not (files := monolingual_files(run.config)):
        return None
    target, characters = run.config.target, _CHARACTERS_A_WORD * run.config.clusters.words

    def rows() -> Iterator[Rows]:
        paragraphs, count = monolingual_sample(files, target, characters), 0
        for first in range(0, len(paragraphs), _PARAGRAPHS_AT_ONCE):
            text = "\n".join(paragraphs[first : first + _PARAGRAPHS_AT_ONCE])
            batch = tokeniser_in(tokeniser).cut(text, split=True)
            sentences = batch.sentences(count + np.arange(len(batch)))
            count += len(batch)
            yield token_rows(sentences.take(sentences.lengths <= MAX_WORDS))

    stage = run.stage(
        "monolingual",
        lambda folder: write_table(folder, TOKENS, rows()),
        text=files,
        tokeniser=tokeniser,
        size=characters,
    )
    return stage.table(TOKENS)


def for_self_training(run: Run, tokens: Table) -> Table:
    words = run.config.monolingual.self_trained_words

    def build(folder: str) -> None:
        write_table(folder, TOKENS, [token_rows(sample_of(tokens, words))])

    return run.stage("select-monolingual", build, text=tokens, words=words).table(TOKENS)
