"""The word links between a source and the target."""

from collections.abc import Mapping
from typing import Any

from xproj.alignment.aligner import OWN_SETTINGS
from xproj.base.errors import InputError
from xproj.formats.contracts.alignments import ALIGNMENTS
from xproj.formats.tables.table import Table
from xproj.pipeline.parallel import Linked
from xproj.pipeline.run import Run
from xproj.spark.align import align_tables, plan_shards


def aligned(
    run: Run, source: str, target: str, tokens: Mapping[str, Table], tags: Mapping[str, Table]
) -> Linked:
    """The table's languages are in alphabetical order, so that it serves either as target."""
    first, second = pair = sorted((source, target))
    settings = run.config.aligner
    sides = [
        tags[code].only("forms", "tags")
        if code in tags and settings.setting in OWN_SETTINGS
        else tokens[code].only("forms")
        for code in pair
    ]

    def build(folder: str) -> Any:
        shards = plan_shards(run.spark, folder, tokens[first], tokens[second])
        if not shards:
            cause = f"no sentence has both {source} and {target}"
            cure = f"Give a [[bitext]] of the two, or take {source} out of `sources`. Corpora are "
            raise InputError(cause, cure + "joined only where a third language's text is the same.")
        return align_tables(run.spark, folder, sides[0], sides[1], settings, shards)

    stage = run.stage(f"align-{first}-{second}", build, text=sides, aligner=settings)
    return Linked(stage.table(ALIGNMENTS), flipped=first == target)
