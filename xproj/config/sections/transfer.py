"""[transfer]: transfer without parallel text."""

from typing import Literal

from pydantic import PositiveInt, field_validator

from xproj.config.paths import File, Files
from xproj.config.section import Language, Section
from xproj.delexicalised.typology import MEANINGS

Features = dict[Language, dict[str, int]]


class Transfer(Section):
    """[Transfer without parallel text](../../benchmarks/papers/README.md#without-parallel-text)."""

    closest: PositiveInt | None = None
    """Use only this many sources, the closest by KLcpos3."""
    max_sentences: PositiveInt | None = None
    """Learn from only the first so many sentences of each source's treebank."""
    rewrite: Literal["none", "wals", "select", "reorder"] = "none"
    """How source treebanks are adapted first: by WALS rules, or by selecting or reordering their
    sentences with a language model of the target's tags."""
    wals: File | None = None
    """A WALS CLDF folder, as `xproj fetch wals` makes."""
    wals_ids: dict[Language, str] = {}
    """Per language, the ID of its WALS row, where its ISO code finds none or the wrong one."""
    features: Features = {}
    """Per language, WALS value numbers such as `{ 87A = 2 }`. They override the folder's."""
    parsers: Files = ()
    """Saved models of the target language, such as a projected one, to join a cascade."""

    @field_validator("features")
    @classmethod
    def _known_values(cls, features: Features) -> Features:
        for feature, value in (pair for values in features.values() for pair in values.items()):
            if feature not in MEANINGS:
                raise ValueError(f"no rule uses {feature}; the features are {', '.join(MEANINGS)}")
            if not 1 <= value <= len(MEANINGS[feature]):
                raise ValueError(f"{feature} has values 1 to {len(MEANINGS[feature])}, not {value}")
        return features
