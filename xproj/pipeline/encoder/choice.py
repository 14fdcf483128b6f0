"""The encoder of [encoder], found and tried before any long work."""

from functools import lru_cache
from typing import NamedTuple

from xproj.base.progress import log
from xproj.config.sections.encoder import EncoderSection
from xproj.encoder.identity import EncoderId, folder_of, identified


class ChosenEncoder(NamedTuple):
    identity: EncoderId
    precision: str  # never "auto", since the vectors depend on it
    settings: EncoderSection

    @property
    def key(self) -> str:
        """Not its name: a copy in another folder gives the same vectors."""
        return f"{self.identity.digest} {self.precision}"


def chosen_encoder(settings: EncoderSection) -> ChosenEncoder | None:
    if settings.model is None:
        return None
    identity = identified(settings.model, settings.revision)
    return ChosenEncoder(identity, _precision(identity, settings.precision), settings)


@lru_cache(maxsize=4)
def _precision(identity: EncoderId, wanted: str) -> str:
    from xproj.encoder.backbone import Backbone

    precision = Backbone(folder_of(identity), wanted).precision
    log(f"encoder: {identity.name}, in {precision}")
    return precision
