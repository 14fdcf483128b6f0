"""How sure a difference between two parsers is: the paired bootstrap (Koehn 2004)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Ints

_RESAMPLES = 2000


class Difference(NamedTuple):
    """In percentage points, with the ends of a 95% interval."""

    points: float
    low: float
    high: float


def paired_bootstrap(test_sets: Sequence[tuple[Ints, Ints]]) -> Difference:
    """The mean difference in accuracy over some test sets, each resampled by sentence.

    A set gives for each sentence how many more words one parser gets right, and how many count.
    """
    random = np.random.default_rng(0)
    observed, resampled = 0.0, np.zeros(_RESAMPLES)
    for gained, counted in test_sets:
        observed += gained.sum() / max(counted.sum(), 1)
        for resample in range(_RESAMPLES):
            drawn = random.integers(len(counted), size=len(counted))
            resampled[resample] += gained[drawn].sum() / max(counted[drawn].sum(), 1)
    scale = 100 / len(test_sets)
    low, high = np.percentile(resampled, [2.5, 97.5]) * scale
    return Difference(float(observed * scale), float(low), float(high))
