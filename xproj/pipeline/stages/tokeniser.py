"""A language's tokeniser: learnt from its text and its gold tokens, or from a saved model."""

from collections.abc import Sequence
from itertools import islice

import pyarrow.compute as pc

from xproj.arrays import Stored
from xproj.config.usage import guiding_sample
from xproj.formats.conllu_tokens import read_tokens
from xproj.formats.contracts.sentences import side_of
from xproj.formats.tables import Table
from xproj.model import read_model
from xproj.pipeline.inputs.languages import saved_model, training_files
from xproj.pipeline.inputs.monolingual import monolingual_files, monolingual_sample
from xproj.pipeline.run import Run
from xproj.pipeline.stages.model_part import learnt_part
from xproj.spark.models import ModelFile
from xproj.tokeniser.learning import learn_tokeniser

_SAMPLE_ROWS, _SAMPLE_CHARACTERS = 20_000, 3_000_000


def learnt_tokeniser(run: Run, language: str, corpora: Sequence[Table] = ()) -> ModelFile:
    """`corpora` are `sentences` tables that have the language."""
    if saved := saved_model(run.config, language):
        return learnt_part(
            run,
            "tokeniser",
            language,
            lambda: read_model(saved).tokeniser_or_default().to_stored(),
            model=saved,
        )
    files, given = training_files(run.config, language), run.config.tokeniser.get(language)
    is_target, limit = language == run.config.target, run.config.sample.sentences
    untranslated = monolingual_files(run.config) if is_target else []
    sample = guiding_sample(run.config) if is_target else ()

    def learn() -> Stored:
        text = monolingual_sample(untranslated, language, _SAMPLE_CHARACTERS)
        for rows in (
            rows for table in corpora for rows in table.spread(_SAMPLE_ROWS // len(corpora) + 1)
        ):
            _, lines, tokenized = side_of(rows, language, "texts", "tokenized")
            text += lines.filter(pc.invert(tokenized)).to_pylist()
        treebank = [tokens for file in files for tokens in read_tokens(file)]
        treebank += islice((tokens for file in sample for tokens in read_tokens(file)), limit)
        return learn_tokeniser(language, treebank, text, given).to_stored()

    return learnt_part(
        run,
        "tokeniser",
        language,
        learn,
        treebank=(files, sample, limit) if sample else files,
        text=(corpora, untranslated),
        orthography=given,
    )
