"""A source's parser: learnt from its treebank, or from a saved model."""

from xproj.formats.contracts.annotated import ANNOTATED
from xproj.pipeline.inputs.languages import saved_model
from xproj.pipeline.run import Run
from xproj.pipeline.stages.jackknifed_treebank import jackknifed
from xproj.pipeline.stages.parser import train
from xproj.spark.models import ModelFile


def source_parser(run: Run, language: str) -> ModelFile:
    if saved := saved_model(run.config, language):
        return ModelFile(saved, run.fingerprints.of(saved))
    treebank = jackknifed(run, language).table(ANNOTATED)
    return train(run, f"parser-{language}", treebank, run.config.source_parser, dev=())
