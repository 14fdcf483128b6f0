"""Projection by direct correspondence."""

from functools import partial

from xproj.pipeline.corpus.parallel import Parallel
from xproj.pipeline.store import Store
from xproj.pipeline.target.projection import ProjectedTreebank, project
from xproj.projection.settings import CorrespondenceSettings, FilterSettings, Heuristic
from xproj.projection.whole_trees import project_whole_trees


def project_whole(
    store: Store,
    parallel: Parallel,
    heuristic: Heuristic,
    settings: CorrespondenceSettings,
    filters: FilterSettings,
    name: str = "project",
) -> ProjectedTreebank:
    projector = partial(
        project_whole_trees,
        heuristic=heuristic,
        settings=settings,
        filters=filters,
        tag_set=parallel.tag_set,
    )
    return project(store, parallel, projector, name)
