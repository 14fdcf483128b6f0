"""Any part of a model that is learnt on the driver and kept as a stage."""

from collections.abc import Callable
from typing import Any

from xproj.base.arrays import Stored
from xproj.formats.model_file import write_parts
from xproj.formats.storage.files import join
from xproj.pipeline.run import Run
from xproj.spark.models import ModelFile


def learnt_part(
    run: Run, part: str, language: str, learn: Callable[[], Stored], **dependencies: Any
) -> ModelFile:
    def build(folder: str) -> None:
        write_parts(join(folder, f"{part}.model"), {part: learn()})

    stage = run.stage(f"{part}-{language}", build, **dependencies)
    return ModelFile(stage.path(f"{part}.model"), stage.key)
