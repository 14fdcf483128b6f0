"""A language's tokeniser: learnt from its treebank, or from a saved model."""

from itertools import chain

from xproj.arrays import Stored
from xproj.formats.conllu_tokens import read_tokens
from xproj.model import load_model
from xproj.pipeline.inputs.languages import saved_model, training_files
from xproj.pipeline.run import Run
from xproj.pipeline.stages.model_part import learnt_part
from xproj.spark.models import ModelFile
from xproj.tokeniser.learning import learn_tokeniser
from xproj.tokeniser.tokeniser import Tokeniser


def learnt_tokeniser(run: Run, language: str) -> ModelFile:
    files, saved = training_files(run.config, language), saved_model(run.config, language)

    def learn() -> Stored:
        if saved:
            return (load_model(saved).tokeniser or Tokeniser(language)).to_stored()
        return learn_tokeniser(language, chain.from_iterable(map(read_tokens, files))).to_stored()

    return learnt_part(run, "tokeniser", language, learn, text=saved or files)
