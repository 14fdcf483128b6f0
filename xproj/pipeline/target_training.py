"""Training the target's parser, with the clusters and gold sentences that the config adds."""

from collections.abc import Sequence

from xproj.clusters.induction import induce_clusters
from xproj.formats.brown import read_clusters, write_clusters
from xproj.formats.files import join
from xproj.formats.tables import Table
from xproj.pipeline.excerpts import opening_of
from xproj.pipeline.parallel import Parallel
from xproj.pipeline.run import Run
from xproj.pipeline.sample import target_sample
from xproj.pipeline.training import Data, train
from xproj.spark.models import ModelFile

_CLUSTERS = "clusters.txt"


def train_target(run: Run, parallel: Parallel, *data: Data, name: str = "train") -> ModelFile:
    gold: Sequence[Data] = [target_sample(run)] if run.config.selection.add_sample else []
    return train(run, name, [*data, *gold], clusters=target_clusters(run, parallel.target))


def target_clusters(run: Run, text: Table) -> dict[str, str] | None:
    """Word to bit string, as [clusters] asks."""
    settings = run.config.clusters
    if settings.file is not None:
        return read_clusters(settings.file)
    return induced_clusters(run, text) if settings.induce else None


def induced_clusters(run: Run, text: Table) -> dict[str, str] | None:
    """From the forms of any language's table; None if it is too small to give any."""
    classes, words = run.config.clusters.classes, run.config.clusters.words

    def build(folder: str) -> dict[str, int]:
        clusters = induce_clusters(opening_of(text, words), classes)
        write_clusters(join(folder, _CLUSTERS), clusters)
        return {"words": len(clusters)}

    stage = run.stage("clusters", build, text=text, classes=classes, words=words)
    return read_clusters(stage.path(_CLUSTERS)) if stage.facts["words"] else None
