"""A source's links along the corpus, and the stretch where they go wrong."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xproj.alignment.shifts import best_stretch
from xproj.base.arrays import Floats
from xproj.projection.survey import Survey

_MEASURES = ("pairs", "words", "links", "x", "y", "xx", "yy", "xy")
_RELATED = 0.55  # a correlation of lengths. Most translations have 0.8, and the freest about this
_EVIDENCE = 8  # log odds for a shift; the worst stretch of a free translation has less
_THIN, _FEWER = 0.6, 0.9  # shares of the link density elsewhere
_FEWEST_PAIRS = 40
_LOCAL = 0.05  # every real corpus has short bad stretches


class Fault(NamedTuple):
    first_id: int
    last_id: int
    out_of_step: bool  # or else only thinly linked
    density: float
    density_elsewhere: float | None  # None if the fault is everywhere
    correlation: float  # of the two sides' sentence lengths
    share: float  # of the sentence pairs
    to_the_end: bool

    @property
    def is_local(self) -> bool:
        return self.share < _LOCAL


class Along(NamedTuple):
    starts: list[int]  # the first id of each stretch
    width: int
    sums: Floats  # [measure, stretch]

    @classmethod
    def of(cls, survey: Survey, source: str) -> "Along":
        counts = [survey.of("along", source, measure) for measure in _MEASURES]
        starts = sorted(map(int, counts[0]))
        sums = np.array([[each[str(start)] for start in starts] for each in counts], np.float64)
        return cls(starts, min((b - a for a, b in pairwise(starts)), default=1), sums)

    @property
    def density(self) -> Floats:
        """In each stretch, the share of target words that have a usable link."""
        return _density(self.sums)

    @property
    def mean_density(self) -> float:
        return float(_density(self.sums.sum(axis=1)))

    def fault(self) -> Fault | None:
        """Translations have proportional lengths (Gale & Church 1993); shifted pairs do not."""
        if not self.starts:
            return None
        pairs, density = self.sums[0], self.density
        shift = self._stretch(pairs * (_RELATED - _correlation(self.sums)), out_of_step=True)
        thin = self._stretch(pairs * (_THIN * np.quantile(density, 0.8) - density), False)
        if thin and thin.density_elsewhere is None:
            thin = None
        if (
            shift
            and self._log_odds(shift) > _EVIDENCE
            and not (thin and thin.share > 2 * shift.share)
        ):
            elsewhere = shift.density_elsewhere
            if elsewhere is None or shift.density < _FEWER * elsewhere:
                return shift
        return thin

    def _log_odds(self, stretch: Fault) -> float:
        """That its lengths are unrelated, and not as related as the whole text's (Fisher's z)."""
        whole = self.sums.sum(axis=1)
        usual = np.clip(_correlation(whole), _RELATED, 0.99)
        own, expected = np.arctanh([np.clip(stretch.correlation, 0, 0.99), usual])
        return float(stretch.share * whole[0] * ((own - expected) ** 2 - own**2) / 2)

    def _stretch(self, gains: Floats, out_of_step: bool) -> Fault | None:
        _, start, end = best_stretch(gains)
        inside = self.sums[:, start:end].sum(axis=1)
        outside = self.sums.sum(axis=1) - inside
        if inside[0] < _FEWEST_PAIRS:
            return None
        return Fault(
            self.starts[start],
            self.starts[end - 1] + self.width - 1,
            out_of_step,
            float(_density(inside)),
            float(_density(outside)) if outside[0] >= _FEWEST_PAIRS / 2 else None,
            float(_correlation(inside)),
            float(inside[0] / self.sums[0].sum()),
            end == len(self.starts),
        )


def _density(sums: Floats) -> Floats:
    return np.asarray(sums[2] / np.maximum(sums[1], 1))


def _correlation(sums: Floats) -> Floats:
    """Pearson's; NaN where a side's sentences are all of one length."""
    n, _, _, x, y, xx, yy, xy = sums
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.asarray((n * xy - x * y) / np.sqrt((n * xx - x * x) * (n * yy - y * y)))
