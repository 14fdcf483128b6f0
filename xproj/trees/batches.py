"""Batches of a fixed size, so that several files can be read in step."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

import numpy as np

from xproj.trees.links import Links
from xproj.trees.sentences import Sentences

Batch = TypeVar("Batch", Links, Sentences)


def rebatched(parts: Iterable[Batch], size: int) -> Iterator[Batch]:
    """The same rows in batches of exactly `size`, but for the last."""
    waiting: list[Batch] = []
    for part in parts:
        waiting.append(part)
        if sum(map(len, waiting)) >= size:
            rows = part.concat(waiting)
            whole = len(rows) - len(rows) % size
            for start in range(0, whole, size):
                yield rows.take(np.arange(start, start + size))
            waiting = [rows.take(np.arange(whole, len(rows)))]
    if any(map(len, waiting)):
        yield waiting[0].concat(waiting)
