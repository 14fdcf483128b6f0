"""A sequence of partial parsers, each for its region of competence (Aufrant 2018)."""

import numpy as np

from xproj.base.errors import InputError
from xproj.base.progress import say
from xproj.config.root import Config
from xproj.ensembles.cascade import cascade_from_sample, cascade_from_similarity
from xproj.ensembles.combined import Cascade, members
from xproj.pipeline.inputs.annotation import sample_trees
from xproj.pipeline.papers.steps.delexicalised import transfer_parsers
from xproj.pipeline.papers.steps.rewriting import NEEDS_TEXT
from xproj.pipeline.papers.steps.training import combined_parser, sample_settings
from xproj.pipeline.sources.prepared import Sources
from xproj.pipeline.store import Store
from xproj.pipeline.target.outcome import Outcome
from xproj.trees.sentences import Sentences

_TRIAL_SENTENCES = 2000


def learn(config: Config, sources: Sources, store: Store) -> Outcome:
    settings = sample_settings(config)
    sample = sample_trees(config) if config.sample.train else None
    _check(config, sample)
    transferred = transfer_parsers(store, config)

    def build() -> Cascade:
        if sample is not None:
            return cascade_from_sample(transferred.voters, transferred.treebanks, sample, settings)
        assert transferred.text is not None
        text = transferred.text.take(np.arange(min(len(transferred.text), _TRIAL_SENTENCES)))
        return cascade_from_similarity(transferred.voters, transferred.treebanks, text)

    reference = sample or transferred.text
    parser = combined_parser(
        store, "cascade", build, sources=transferred.key, sample=reference, parser=settings
    )
    stages = members(parser)
    say("\n".join(stages))
    facts = {"cascade": stages, "sample_sentences": len(sample) if sample else 0}
    return Outcome(parser, facts=transferred.facts | facts)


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
