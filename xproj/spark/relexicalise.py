"""Parse the target, and keep the parse closest to the sources' (McDonald et al. 2011)."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from xproj.projection.agreement import most_agreeing
from xproj.projection.arcs import project_arcs
from xproj.projection.filters import drop_reasons
from xproj.projection.project import Projected
from xproj.projection.settings import FilterSettings, ProjectionSettings
from xproj.projection.sources import Source
from xproj.spark.models import ModelFile, perceptron_in
from xproj.trees.sentences import Sentences

_ANY_TREE = FilterSettings(min_coverage=0, projective=False)


def choose_parses(
    model: ModelFile,
    candidates: int,
    settings: ProjectionSettings,
    target: Sentences,
    sources: Mapping[str, Source],
) -> Projected:
    """A projector for the projection job. An arc's votes are the sources that have it too."""
    parser = perceptron_in(model)
    arcs = [project_arcs(target, source, settings) for source in sources.values()]
    heads = most_agreeing(*parser.k_best(target, candidates), arcs)
    trees = parser.label(replace(target.without_trees(), heads=heads))
    agreed = np.stack([source.sentences.heads == heads for source in arcs])
    faults = np.stack([source.faults for source in arcs])
    dropped = drop_reasons(trees, _ANY_TREE, faults)
    return Projected(trees, list(sources), agreed, np.zeros(len(heads), np.int8), dropped, faults)
