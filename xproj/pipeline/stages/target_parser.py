"""Training the target's parser, with the clusters and gold sentences that the config adds."""

from collections.abc import Sequence

from xproj.config.usage import learns_from_sample
from xproj.pipeline.inputs.sample import target_sample
from xproj.pipeline.parallel import Parallel
from xproj.pipeline.run import Run
from xproj.pipeline.stages.clusters import target_clusters
from xproj.pipeline.stages.parser import Data, train
from xproj.spark.models import ModelFile


def train_target(run: Run, parallel: Parallel, *data: Data, name: str = "train") -> ModelFile:
    gold: Sequence[Data] = [target_sample(run)] if learns_from_sample(run.config) else []
    return train(run, name, [*data, *gold], clusters=target_clusters(run, parallel.texts))
