"""How a head is trained."""

from typing import NamedTuple


class Schedule(NamedTuple):
    seed: int = 1
    threads: int = 1
    read_tags: float = 0.15  # the share of the sentences in which the parser is given their tags
    epochs: int = 5
    rate: float = 3e-3
