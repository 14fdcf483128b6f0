"""[encoder]: a pretrained multilingual encoder."""

import os
from typing import Any, Literal, Self

from pydantic import NonNegativeInt, PositiveInt, ValidationInfo, field_validator, model_validator

from xproj.config.section import Section
from xproj.formats.storage.files import local_path


class EncoderSection(Section):
    """A [pretrained multilingual encoder](../how-to/encoder.md). Needs `xproj[encoder]`."""

    model: str | None = None
    """Its name on the Hugging Face hub, such as `"FacebookAI/xlm-roberta-base"`, or its folder."""
    revision: str | None = None
    """A commit, tag or branch on the hub. Default: the copy that you have, or else the newest."""
    words: PositiveInt = 50_000
    """Encode this many words of the target's parallel text, and as many of `[monolingual]`."""
    treebank_words: PositiveInt = 200_000
    """Encode this many words of the source treebanks, shared evenly among them."""
    source_words: NonNegativeInt = 0
    """Encode this many words of each source's text, to teach its tagger and parser."""
    precision: Literal["auto", "bfloat16", "int8", "float32"] = "auto"
    """`auto` is the fastest that the driver's processor has."""

    @model_validator(mode="after")
    def _names_a_model(self) -> Self:
        if self.model is None and self.model_dump(exclude_defaults=True):
            raise ValueError('name one, as in model = "FacebookAI/xlm-roberta-base"')
        return self

    @field_validator("model", mode="before")
    @classmethod
    def _absolute_if_folder(cls, name: Any, info: ValidationInfo) -> Any:
        if not isinstance(name, str | os.PathLike):
            return name
        if not (text := os.fspath(name)):
            raise ValueError("the name is empty")
        if (path := local_path(text)) is None:
            raise ValueError("an encoder's folder must be a local one")
        beside = local_path((info.context or {}).get("folder") or ".") or "."
        folder = os.path.abspath(os.path.join(beside, path))
        if os.path.isdir(folder):
            return folder
        if isinstance(name, os.PathLike) or os.path.isabs(path) or path.startswith((".", "~")):
            raise ValueError(f"there is no folder {folder}")
        return text
