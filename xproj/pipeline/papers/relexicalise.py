"""Relexicalise a delexicalised parser on the parallel text (McDonald, Petrov and Hall 2011)."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from xproj.config.root import Config
from xproj.pipeline.corpus.parallel import Parallel
from xproj.pipeline.models.files import ModelFile, parser_in, perceptron_in
from xproj.pipeline.models.parser import Data, train
from xproj.pipeline.papers.steps.training import train_target
from xproj.pipeline.sources.prepared import Sources
from xproj.pipeline.store import Store
from xproj.pipeline.target.assembly import parallel_corpus
from xproj.pipeline.target.outcome import Outcome
from xproj.pipeline.target.projection import project
from xproj.pipeline.target.selection import within_budget
from xproj.projection.agreement import most_agreeing
from xproj.projection.arcs import project_arcs
from xproj.projection.filters import drop_reasons
from xproj.projection.project import Projected
from xproj.projection.settings import FilterSettings, ProjectionSettings
from xproj.projection.sources import Source
from xproj.projection.tag_rule import convert_tags
from xproj.trees.sentences import Sentences

_ANY_TREE = FilterSettings(min_coverage=0, projective=False)


def learn(config: Config, sources: Sources, store: Store) -> Outcome:
    parallel, settings = parallel_corpus(config, sources, store), config.relexicalise
    treebanks = [_source_trees(code, sources, parallel) for code in parallel.sources]
    trained = train(store, "seed", treebanks, replace(config.parser, lexical=False))
    for number in range(1, settings.rounds + 1):
        chooser = partial(
            _choose, parser=trained, candidates=settings.candidates, projection=config.projection
        )
        chosen = project(store, parallel, chooser, f"project-round{number}")
        chosen = within_budget(store, chosen, config.selection)
        if number == settings.rounds:
            store.done_with("project")
        trained = train_target(
            store, config, parallel, chosen.treebank, name=f"train-round{number}"
        )
    return Outcome(parser_in(trained), chosen)


def _source_trees(code: str, sources: Sources, parallel: Parallel) -> Data:
    """Its treebank, or for want of one its parsed side of the parallel text."""
    if code not in sources or (treebank := sources[code].treebank) is None:
        return parallel.sources[code]
    trees = treebank.sentences()
    return convert_tags(trees, parallel.tag_set) if parallel.tag_set else trees


def _choose(
    target: Sentences,
    sources: Mapping[str, Source],
    parser: ModelFile,
    candidates: int,
    projection: ProjectionSettings,
) -> Projected:
    """The parse closest to the sources'. An arc's votes are the sources that have it too."""
    perceptron = perceptron_in(parser)
    arcs = [project_arcs(target, source, projection) for source in sources.values()]
    heads = most_agreeing(*perceptron.k_best(target, candidates), arcs)
    trees = perceptron.label(replace(target.without_trees(), heads=heads))
    agreed = np.stack([source.sentences.heads == heads for source in arcs])
    faults = np.stack([source.faults for source in arcs])
    dropped = drop_reasons(trees, _ANY_TREE, faults)
    return Projected(trees, list(sources), agreed, np.zeros(len(heads), np.int8), dropped, faults)
