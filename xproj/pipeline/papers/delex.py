"""Delexicalised transfer (Zeman and Resnik 2008); several sources vote by KLcpos3 weights."""

from xproj.base.errors import InputError
from xproj.config.root import Config
from xproj.ensembles.combined import vote_of
from xproj.pipeline.papers.steps.delexicalised import transfer_parsers
from xproj.pipeline.sources.prepared import Sources
from xproj.pipeline.store import Store
from xproj.pipeline.target.outcome import Outcome


def learn(config: Config, sources: Sources, store: Store) -> Outcome:
    transferred = transfer_parsers(store, config)
    if not transferred.voters:
        raise InputError("there is no source to learn from", "Add one under [treebanks].")
    return Outcome(vote_of(transferred.voters), facts=transferred.facts)
