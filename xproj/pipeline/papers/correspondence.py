"""Project whole trees from each source, with dummy nodes (Hwa et al. 2005; Tiedemann 2015)."""

from xproj.config.root import Config
from xproj.pipeline.models.files import parser_in
from xproj.pipeline.papers.steps.training import train_target
from xproj.pipeline.papers.steps.whole_trees import project_whole
from xproj.pipeline.sources.prepared import Sources
from xproj.pipeline.store import Store
from xproj.pipeline.target.assembly import parallel_corpus
from xproj.pipeline.target.outcome import Outcome
from xproj.pipeline.target.selection import within_budget


def learn(config: Config, sources: Sources, store: Store) -> Outcome:
    parallel, heuristic = parallel_corpus(config, sources, store), config.projection.symmetrise
    projected = project_whole(store, parallel, heuristic, config.correspondence, config.filter)
    projected = within_budget(store, projected, config.selection)
    store.done_with("project")
    return Outcome(parser_in(train_target(store, config, parallel, projected.treebank)), projected)
