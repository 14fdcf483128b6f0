"""The model that a run publishes: its parser, with a tagger, a tokeniser and its provenance."""

import os

from xproj.model import Model
from xproj.pipeline.inputs.checks import require_tag_set
from xproj.pipeline.outcome import Outcome
from xproj.pipeline.output.metrics import sentence_counts
from xproj.pipeline.run import Run
from xproj.pipeline.stages.tagger import learnt_tagger
from xproj.pipeline.stages.tokeniser import learnt_tokeniser
from xproj.tagger.tagger import Tagger
from xproj.tokeniser.tokeniser import Tokeniser


def final_model(run: Run, outcome: Outcome) -> Model:
    config, tagger, tokeniser = run.config, outcome.tagger, outcome.tokeniser
    if outcome.projected is not None:
        tagger = tagger or outcome.projected.parallel.tagger
        tokeniser = tokeniser or outcome.projected.parallel.tokeniser
    if tagger is None and config.tagger.train:
        tagger = learnt_tagger(run, config.target).load("tagger", Tagger.from_stored)
        require_tag_set(tagger.tag_set, outcome.parser.tag_set, config.tagger.train[0])
    if tokeniser is None and config.tagger.train:
        learnt = learnt_tokeniser(run, config.target)
        tokeniser = learnt.load("tokeniser", Tokeniser.from_stored)
    files = [file for file in run.fingerprints.files if file not in config.evaluate.dev]
    data = {"files": sorted({os.path.basename(file) for file in files})}
    info = {"language": config.target, "recipe": config.recipe, "sources": list(config.sources)}
    return Model(
        outcome.parser,
        tagger,
        tokeniser,
        {**info, "training_data": data | sentence_counts(outcome.projected)},
    )
