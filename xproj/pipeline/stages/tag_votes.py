"""The target's words, with the tags that the sources' links vote for."""

from collections.abc import Mapping
from typing import Any

from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables.table import Table
from xproj.pipeline.parallel import Linked
from xproj.pipeline.run import Run
from xproj.spark.project import SourceTables
from xproj.spark.tag_votes import project_tags


def projected_tags(
    run: Run, target: Table, tags: Mapping[str, Table], links: Mapping[str, Linked]
) -> Table:
    def build(folder: str) -> Any:
        sources = {code: SourceTables(tags[code], *linked) for code, linked in links.items()}
        return project_tags(run.spark, folder, target, sources)

    return run.stage("tag_votes", build, target=target, tags=tags, links=links).table(ANNOTATED)
