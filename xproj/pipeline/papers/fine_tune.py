"""Delexicalised parsers that go on learning from a gold target sample, with its words."""

from xproj.config.root import Config
from xproj.ensembles.tuning import fine_tune
from xproj.pipeline.inputs.annotation import sample_trees
from xproj.pipeline.papers.steps.delexicalised import transfer_parsers
from xproj.pipeline.papers.steps.training import combined_parser, sample_settings
from xproj.pipeline.sources.prepared import Sources
from xproj.pipeline.store import Store
from xproj.pipeline.target.outcome import Outcome


def learn(config: Config, sources: Sources, store: Store) -> Outcome:
    sample, settings = sample_trees(config), sample_settings(config)
    transferred = transfer_parsers(store, config)
    parser = combined_parser(
        store,
        "sample",
        lambda: fine_tune(transferred.voters, sample, settings),
        sources=transferred.key,
        sample=sample,
        parser=settings,
    )
    return Outcome(parser, facts=transferred.facts | {"sample_sentences": len(sample)})
