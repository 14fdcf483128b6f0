"""A language's tokeniser: learnt from its text and its gold tokens, or from a saved model."""

from collections.abc import Sequence
from itertools import islice

import pyarrow.compute as pc

from xproj.base.arrays import Stored
from xproj.config.usage import guiding_sample
from xproj.formats.contracts.sentences import side_of
from xproj.formats.storage.files import join
from xproj.formats.storage.folders import read_json, write_json
from xproj.formats.tables.table import Table
from xproj.formats.treebanks.tokens import read_tokens
from xproj.model.model import read_model
from xproj.pipeline.engine.cache import Stage
from xproj.pipeline.inputs.languages import saved_model, training_files
from xproj.pipeline.inputs.monolingual import monolingual_files, monolingual_sample
from xproj.pipeline.run import Run
from xproj.pipeline.stages.model_part import learnt_part
from xproj.spark.models import ModelFile
from xproj.tokeniser.gold_tokens import GoldTokens
from xproj.tokeniser.learning import learn_tokeniser

_SAMPLE_ROWS, _SAMPLE_CHARACTERS = 20_000, 3_000_000
_GOLD = "tokens.json"


def learnt_tokeniser(
    run: Run, language: str, corpora: Sequence[Table] = (), with_sample: bool = True
) -> ModelFile:
    """`corpora` are `sentences` tables that have the language."""
    if saved := saved_model(run.config, language):
        return learnt_part(
            run,
            "tokeniser",
            language,
            lambda: read_model(saved).tokeniser_or_default().to_stored(),
            model=saved,
        )
    is_target, given = language == run.config.target, run.config.tokeniser.get(language)
    untranslated = monolingual_files(run.config) if is_target else []
    sample = guiding_sample(run.config) if is_target and with_sample else ()
    gold = _gold_tokens(run, language, sample)

    def learn() -> Stored:
        text = monolingual_sample(untranslated, language, _SAMPLE_CHARACTERS)
        for rows in (
            rows for table in corpora for rows in table.spread(_SAMPLE_ROWS // len(corpora) + 1)
        ):
            _, lines, tokenized = side_of(rows, language, "texts", "tokenized")
            text += lines.filter(pc.invert(tokenized)).to_pylist()
        treebank = GoldTokens.from_json(read_json(gold.path(_GOLD))) if gold else ()
        return learn_tokeniser(language, treebank, text, given).to_stored()

    return learnt_part(
        run,
        "tokeniser",
        language,
        learn,
        treebank=gold,
        text=(corpora, untranslated),
        orthography=given,
    )


def _gold_tokens(run: Run, language: str, sample: Sequence[str]) -> Stage[None] | None:
    """A stage of its own, since a source's serves every corpus."""
    files, limit = training_files(run.config, language), run.config.sample.sentences
    if not files and not sample:
        return None

    def build(folder: str) -> None:
        treebank = [tokens for file in files for tokens in read_tokens(file)]
        treebank += islice((tokens for file in sample for tokens in read_tokens(file)), limit)
        write_json(join(folder, _GOLD), GoldTokens.of(treebank).to_json())

    given = (files, sample, limit) if sample else files
    return run.stage(f"spelling-{language}", build, treebank=given)
