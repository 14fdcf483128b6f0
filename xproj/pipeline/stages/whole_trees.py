"""The projection stage by direct correspondence."""

from functools import partial
from typing import Any

from xproj.pipeline.parallel import Parallel
from xproj.pipeline.run import Run
from xproj.pipeline.stages.projected_trees import ProjectedTreebank, project
from xproj.projection.settings import CorrespondenceSettings, FilterSettings
from xproj.projection.whole_trees import project_whole_trees


def project_whole(
    run: Run,
    parallel: Parallel,
    settings: CorrespondenceSettings,
    filters: FilterSettings,
    name: str = "project",
) -> ProjectedTreebank:
    options: dict[str, Any] = {
        "heuristic": run.config.projection.symmetrise,
        "settings": settings,
        "filters": filters,
        "tag_set": parallel.tag_set,
    }
    return project(run, parallel, partial(project_whole_trees, **options), name, **options)
