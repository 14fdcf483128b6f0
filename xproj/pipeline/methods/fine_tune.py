"""Delexicalised parsers that go on learning from a gold target sample, with its words."""

from xproj.ensembles.tuning import fine_tune
from xproj.pipeline.inputs.sample import target_sample
from xproj.pipeline.outcome import Outcome
from xproj.pipeline.run import Run
from xproj.pipeline.stages.delexicalised_parsers import transfer_parsers
from xproj.pipeline.stages.tuned_parser import parser_stage, sample_settings


def learn(run: Run) -> Outcome:
    sample, settings = target_sample(run), sample_settings(run.config)
    transferred = transfer_parsers(run)
    parser = parser_stage(
        run,
        "train-sample",
        lambda: fine_tune(transferred.voters, sample, settings),
        sources=transferred.key,
        sample=sample,
        parser=settings,
    )
    return Outcome(parser, facts=transferred.facts | {"sample_sentences": len(sample)})
