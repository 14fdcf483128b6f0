"""The target's tokeniser, and its untranslated text as sentences of words."""

from collections.abc import Iterator

import numpy as np

from xproj.config.root import Config
from xproj.config.usage import guiding_sample
from xproj.formats.contracts.tokens import TOKENS, token_rows
from xproj.formats.tables.table import Rows, Table
from xproj.pipeline.inputs.monolingual import monolingual_files, monolingual_sample
from xproj.pipeline.models.files import ModelFile, tokeniser_in
from xproj.pipeline.models.tokeniser import learnt_tokeniser
from xproj.pipeline.store import Store
from xproj.trees.sentences import MAX_WORDS

_CHARACTERS_A_WORD, _PARAGRAPHS_AT_ONCE = 10, 2000


def target_tokeniser(
    store: Store, config: Config, text: Table | None, with_sample: bool = True
) -> ModelFile:
    target, sample = (
        config.target,
        config.sample if with_sample and guiding_sample(config) else None,
    )
    orthography, untranslated = config.tokeniser.get(target), monolingual_files(config)
    return learnt_tokeniser(
        store, target, orthography, config.tagged_text, text, untranslated, sample
    )


def monolingual_tokens(store: Store, config: Config, tokeniser: ModelFile) -> Table | None:
    """As much as the clusters can use, which bounds the work however much there is."""
    if not (files := monolingual_files(config)):
        return None
    target, characters = config.target, _CHARACTERS_A_WORD * config.clusters.words

    def rows() -> Iterator[Rows]:
        paragraphs, count = monolingual_sample(files, target, characters), 0
        for first in range(0, len(paragraphs), _PARAGRAPHS_AT_ONCE):
            text = "\n".join(paragraphs[first : first + _PARAGRAPHS_AT_ONCE])
            batch = tokeniser_in(tokeniser).cut(text, split=True)
            sentences = batch.sentences(count + np.arange(len(batch)))
            count += len(batch)
            yield token_rows(sentences.take(sentences.lengths <= MAX_WORDS))

    inputs = {"text": (files, target), "tokeniser": tokeniser, "size": characters}
    return store.table("monolingual", TOKENS, rows, **inputs)
