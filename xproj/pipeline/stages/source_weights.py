"""How close each source is to the target, as a sample of the links shows."""

from collections.abc import Mapping

from xproj.formats.tables.table import Table
from xproj.pipeline.inputs.corpus_samples import linked_sample
from xproj.pipeline.parallel import Linked
from xproj.pipeline.run import Run
from xproj.projection.source_weights import SourceWeights
from xproj.trees.tags import TagSet

_SENTENCES = 5000


def source_weights(
    run: Run,
    target: Table,
    trees: Mapping[str, Table],
    links: Mapping[str, Linked],
    tag_set: TagSet | None,
) -> SourceWeights:
    def build(folder: str) -> SourceWeights:
        return SourceWeights.of(linked_sample(target, trees, links, _SENTENCES), tag_set)

    inputs = {"target": target, "sources": trees, "links": links, "tag_set": tag_set}
    return run.stage_with(SourceWeights, "weights", build, **inputs).facts
