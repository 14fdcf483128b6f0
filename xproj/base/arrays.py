"""Array types shared by the kernels, and the form in which a model's parts are stored."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.floating[Any]]
Bools = NDArray[np.bool_]


class Stored(NamedTuple):
    """One part of a model as JSON values plus flat arrays, so that loading it runs no code."""

    settings: dict[str, Any]
    arrays: dict[str, Array]


def offsets_of(lengths: Array) -> Ints:
    """Where each run starts, and the last one ends, when runs of these lengths are joined."""
    offsets = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=offsets[1:])
    return offsets


def run_totals(values: Array, offsets: Ints) -> Ints:
    """The sum of each run, such as how many words of each sentence have a flag."""
    return np.diff(offsets_of(values)[offsets])
