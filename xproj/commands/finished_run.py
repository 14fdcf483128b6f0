"""A run's folder, as the commands that come after the run read it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from xproj.base.errors import InputError
from xproj.base.progress import say
from xproj.formats.storage.files import exists, join
from xproj.formats.storage.folders import read_json
from xproj.formats.storage.input_path import InputPath
from xproj.model.model import Model, load_model
from xproj.pipeline.output.folder import ENCODER_MODEL, METRICS, MODEL


@dataclass(frozen=True)
class FinishedRun:
    folder: str
    metrics: dict[str, Any]

    @classmethod
    def at(cls, folder: str) -> "FinishedRun":
        if not exists(file := join(folder, METRICS)):
            cure = "Give the --out of `xproj run`."
            raise InputError("there is no finished run here", cure, folder)
        metrics = read_json(file)
        if not isinstance(metrics, dict) or not {"config", "dropped"} <= metrics.keys():
            raise InputError("the file is damaged", "Run again to remake it.", file)
        return cls(folder, metrics)

    @property
    def own_files(self) -> list[str]:
        """Its results and its inputs, which no command's output may replace."""
        results = [join(self.folder, name) for name in (MODEL, ENCODER_MODEL, METRICS)]
        return [*results, *self.metrics.get("inputs", ())]

    def model(self) -> Model:
        model = load_model(join(self.folder, MODEL))
        if model.tagger is None:
            cure = "Run from raw text under [[bitext]], or give tagged text under [tagger]."
            raise InputError("this run's model has no tagger", cure, self.folder)
        return model

    def annotated_files(self, *keys: str) -> Iterator[InputPath]:
        """Those that these dotted keys name, as they are now."""
        config = self.metrics["config"]
        for section, name in (key.split(".") for key in keys):
            for file in config.get(section, {}).get(name, ()):
                if exists(file):
                    yield InputPath(file).read_as(config.get("encoding"))
                else:
                    say(f"warning: {file} is gone, so what it holds may be suggested again")
