"""How close each source is to the target, as a sample of the links shows."""

from xproj.pipeline.corpus.parallel import Parallel
from xproj.pipeline.corpus.samples import linked_sample
from xproj.pipeline.store import Store
from xproj.projection.source_weights import SourceWeights

_SENTENCES = 5000


def source_weights(store: Store, parallel: Parallel) -> SourceWeights:
    def build(folder: str) -> SourceWeights:
        return SourceWeights.of(linked_sample(parallel, _SENTENCES, forms=True), parallel.tag_set)

    inputs = {**parallel.aligned, "tag_set": parallel.tag_set}
    return store.stage_with(SourceWeights, "weights", build, **inputs).facts
