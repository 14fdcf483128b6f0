"""Project, vote, filter, and learn from the partial trees as they are (Lacroix et al. 2016)."""

from xproj.config.root import Config
from xproj.pipeline.models.files import parser_in
from xproj.pipeline.papers.steps.training import train_target
from xproj.pipeline.sources.prepared import Sources
from xproj.pipeline.store import Store
from xproj.pipeline.target.assembly import parallel_corpus
from xproj.pipeline.target.outcome import Outcome
from xproj.pipeline.target.projection import project_by_counts
from xproj.pipeline.target.selection import within_budget


def learn(config: Config, sources: Sources, store: Store) -> Outcome:
    parallel = parallel_corpus(config, sources, store)
    projected = project_by_counts(store, parallel, config.projection, config.filter)
    projected = within_budget(store, projected, config.selection)
    store.done_with("project")
    return Outcome(parser_in(train_target(store, config, parallel, projected.treebank)), projected)
