"""One thing that is wrong with a run."""

from collections.abc import Mapping
from enum import IntEnum
from typing import Any, NamedTuple

Metrics = Mapping[str, Any]


class Gravity(IntEnum):
    FAULT = 0  # of the input
    DOUBT = 1
    NOTE = 2  # too small to change the verdict


class Finding(NamedTuple):
    gravity: Gravity
    title: str
    evidence: str
    cure: str
