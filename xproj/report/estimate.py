"""The LAS to expect on the model's own tags with no gold trees: a regression on the run's signs."""

from collections.abc import Mapping
from typing import NamedTuple

# From benchmarks/estimate.py.
INTERCEPT, SLOPES, REACH = 0.0, {"support": 0.0}, 8
_HIGHEST = 70  # beyond anything that it was fitted on
CALIBRATION = "@CALIBRATION@"


class Estimate(NamedTuple):
    low: int
    high: int


def estimated_las(signs: Mapping[str, float]) -> Estimate:
    middle = INTERCEPT + sum(slope * signs[name] for name, slope in SLOPES.items())
    middle = min(max(middle, REACH), _HIGHEST)
    return Estimate(round(middle - REACH), round(middle + REACH))
