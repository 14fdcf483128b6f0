"""A tokeniser, learnt from a language's text and any gold tokens."""

from collections.abc import Sequence
from itertools import islice

import pyarrow.compute as pc

from xproj.base.arrays import Stored
from xproj.config.sections.sample import Sample
from xproj.formats.storage.files import join
from xproj.formats.storage.folders import read_json, write_json
from xproj.formats.tables.table import Table
from xproj.formats.treebanks.tokens import read_tokens
from xproj.pipeline.engine.cache import Stage
from xproj.pipeline.inputs.monolingual import monolingual_sample
from xproj.pipeline.models.files import ModelFile, learnt_part
from xproj.pipeline.store import Store
from xproj.tokeniser.gold_tokens import GoldTokens
from xproj.tokeniser.learning import Orthography, learn_tokeniser

_SAMPLE_ROWS, _SAMPLE_CHARACTERS = 20_000, 3_000_000
_GOLD = "tokens.json"


def learnt_tokeniser(
    store: Store,
    language: str,
    orthography: Orthography | None,
    treebank: Sequence[str],
    text: Table | None,
    untranslated: Sequence[str] = (),
    sample: Sample | None = None,
) -> ModelFile:
    gold = _gold_tokens(store, language, treebank, sample or Sample())

    def learn() -> Stored:
        lines = raw_lines(language, text, untranslated)
        tokens = GoldTokens.from_json(read_json(gold.path(_GOLD))) if gold else ()
        return learn_tokeniser(language, tokens, lines, orthography).to_stored()

    inputs = {"treebank": gold, "text": (text, untranslated), "orthography": orthography}
    return learnt_part(store, "tokeniser", language, learn, **inputs)


def raw_lines(language: str, text: Table | None, untranslated: Sequence[str]) -> list[str]:
    lines = monolingual_sample(untranslated, language, _SAMPLE_CHARACTERS)
    for rows in text.only("text", "tokenized").spread(_SAMPLE_ROWS) if text else ():
        lines += filter(None, rows["text"].filter(pc.invert(rows["tokenized"])).to_pylist())
    return lines


def _gold_tokens(
    store: Store, language: str, treebank: Sequence[str], sample: Sample
) -> Stage[None] | None:
    """A stage of its own, since a source's serves every corpus."""
    if not treebank and not sample.train:
        return None

    def build(folder: str) -> None:
        sentences = [tokens for file in treebank for tokens in read_tokens(file)]
        sampled = (tokens for file in sample.train for tokens in read_tokens(file))
        sentences += islice(sampled, sample.sentences)
        write_json(join(folder, _GOLD), GoldTokens.of(sentences).to_json())

    return store.stage(f"gold-tokens-{language}", build, treebank=treebank, sample=sample)
