"""A sequence of partial parsers, each for its region of competence (Aufrant 2018)."""

import numpy as np

from xproj.base.errors import InputError
from xproj.base.progress import say
from xproj.config.root import Config
from xproj.ensembles.cascade import cascade_from_sample, cascade_from_similarity
from xproj.ensembles.combined import Cascade, members
from xproj.pipeline.inputs.sample import target_sample
from xproj.pipeline.outcome import Outcome
from xproj.pipeline.run import Run
from xproj.pipeline.stages.adapted_treebanks import NEEDS_TEXT
from xproj.pipeline.stages.delexicalised_parsers import transfer_parsers
from xproj.pipeline.stages.tuned_parser import parser_stage, sample_settings
from xproj.trees.sentences import Sentences

_TRIAL_SENTENCES = 2000


def learn(run: Run) -> Outcome:
    config, settings = run.config, sample_settings(run.config)
    sample = target_sample(run) if config.sample.train else None
    _check(config, sample)
    sources = transfer_parsers(run)

    def build() -> Cascade:
        if sample is not None:
            return cascade_from_sample(sources.voters, sources.treebanks, sample, settings)
        assert sources.text is not None
        text = sources.text.take(np.arange(min(len(sources.text), _TRIAL_SENTENCES)))
        return cascade_from_similarity(sources.voters, sources.treebanks, text)

    reference = sample or sources.text
    parser = parser_stage(
        run, "train-cascade", build, sources=sources.key, sample=reference, parser=settings
    )
    stages = members(parser)
    say("\n".join(stages))
    facts = {"cascade": stages, "sample_sentences": len(sample) if sample else 0}
    return Outcome(parser, facts=sources.facts | facts)


def _check(config: Config, sample: Sentences | None) -> None:
    if config.parser.has_static_oracle:
        cause = f"a cascade needs partial parsers, which {config.parser.system} cannot learn"
        raise InputError(cause, 'Set [parser] system to "arc-eager" or "arc-hybrid".')
    if sample is not None:
        if len(sample) < 2:
            cause = "a cascade needs two sample sentences or more, to hold some out"
            raise InputError(cause, 'Use recipe = "fine-tune".', config.sample.train[0])
    elif not (config.sources or config.transfer.parsers):
        raise InputError("there is nothing to learn from", "Add [treebanks] or [sample].")
    elif not (config.tagger.train or config.target in config.annotated):
        cause = "a cascade needs target sentences to try its parsers on"
        raise InputError(cause, f"{NEEDS_TEXT} Gold trees, as [sample] train, are better.")
