"""Warnings that a stage keeps with its result, so that a later run repeats them."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple


class Notice(NamedTuple):
    text: str
    kind: Literal["shift", "other"] = "other"  # the report weighs a shift with its own evidence


@dataclass(frozen=True, kw_only=True)
class Noticed:
    """The facts of a stage that may warn."""

    notices: list[Notice] = field(default_factory=list)
