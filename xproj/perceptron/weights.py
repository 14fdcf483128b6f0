"""Weights in one flat int16 table, with the classes of a feature side by side.

Scoring waits on memory, not on arithmetic, so small weights are fast weights. Integer sums also
make a model the same on every machine.
"""

from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Floats, Ints
from xproj.base.kernels import inline
from xproj.perceptron.templates import ROW_WIDTH, Templates
from xproj.perceptron.vectors import row_summer

MAX_CLASSES = 1024  # the table's padding: the last row needs room for all its classes
STEP = 8  # a full update; a less trusted example gets a smaller one
LIMIT = np.iinfo(np.int16).max
_WIDE = 16
_sum_narrow, _sum_wide = row_summer(ROW_WIDTH), row_summer(_WIDE)


class Scorer(NamedTuple):
    weights: Ints
    templates: Templates
    shift: np.uint64  # of a 32-bit hash, to leave a row's number


def scorer_of(weights: Ints, templates: Templates) -> Scorer:
    # Read-only like a memory-mapped model, so that one compiled kernel serves both.
    view = weights.view()
    view.flags.writeable = False
    rows = (len(weights) - MAX_CLASSES) // ROW_WIDTH
    return Scorer(view, templates, np.uint64(33 - rows.bit_length()))


def zero_weights(wanted_rows: int, max_bits: int) -> Ints:
    bits = min(max(wanted_rows.bit_length(), 14), max_bits)
    return np.zeros((ROW_WIDTH << bits) + MAX_CLASSES, np.int16)


def averaged(weights: Ints, totals: Floats, time: int) -> tuple[Ints, float]:
    """The mean of the weights over time, scaled up to fill int16; and that scale."""
    mean = totals * np.float32(-1 / max(time, 1))
    mean += weights
    scale = LIMIT / max(float(mean.max()), -float(mean.min()), 1.0)
    mean *= np.float32(scale)
    return np.rint(mean, out=mean).astype(np.int16), scale


@inline
def score_classes(weights: Ints, rows: Ints, classes: int, scores: Ints) -> None:
    """Sum the features' weights. Above four classes, `scores` needs room for MAX_CLASSES."""
    if classes <= ROW_WIDTH:
        _sum_narrow(weights, rows, 0, scores)
    else:
        for first in range(0, classes, _WIDE):
            _sum_wide(weights, rows, first, scores)
