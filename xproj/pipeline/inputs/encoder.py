"""The encoder of [encoder], found and tried before any long work."""

from typing import NamedTuple

from xproj.base.progress import say
from xproj.encoder.identity import EncoderId, folder_of, identified
from xproj.pipeline.run import Run
from xproj.spark.java import require_java


class ChosenEncoder(NamedTuple):
    identity: EncoderId
    precision: str  # never "auto", since the vectors depend on it

    @property
    def key(self) -> str:
        """Not its name: a copy in another folder gives the same vectors."""
        return f"{self.identity.digest} {self.precision}"


def chosen_encoder(run: Run) -> ChosenEncoder | None:
    settings = run.config.encoder
    if settings.model is None:
        return None
    identity = identified(settings.model, settings.revision)
    require_java()
    from xproj.encoder.backbone import Backbone

    precision = Backbone(folder_of(identity), settings.precision).precision
    say(f"encoder: {identity.name}, in {precision}")
    return ChosenEncoder(identity, precision)
