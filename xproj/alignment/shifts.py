"""Notice where two files stop being translations line for line, from the lines' lengths alone.

Translations have proportional lengths (Gale & Church 1993), so after a slip each line fits one of
its partner's neighbours better than its partner.
"""

from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Floats, Ints

_LONGEST_LAG = 20
_WORST_MISFIT = 1.0  # in log length ratio; one odd pair should not count for many
_NEIGHBOUR_MARGIN, _NEIGHBOUR_EVIDENCE = 0.6, 5.0  # about twenty lines of ordinary text
_CHANCE_MARGIN, _CHANCE_EVIDENCE = 0.8, 15.0  # about two hundred
_UNRELATED = 0.3  # a correlation


class Shift(NamedTuple):
    start: int
    end: int
    lag: int | None  # row i of the first side goes with row i + lag of the second; None if unknown


def find_shift(first: Ints, second: Ints) -> Shift | None:
    """The stretch of rows that is most clearly out of step, given each side's lengths."""
    both = (first > 0) & (second > 0)
    if not both.any():
        return None
    ours, theirs = (np.log(np.where(side > 0, side + 5.0, np.nan)) for side in (first, second))
    ours += np.median((theirs - ours)[both])

    def misfit(lag: int) -> Floats:
        return np.asarray(np.abs(ours - np.roll(theirs, -lag)).clip(max=_WORST_MISFIT))

    in_step = misfit(0)
    lags = [lag for size in range(1, min(_LONGEST_LAG + 1, len(first))) for lag in (size, -size)]
    stretches = {lag: best_stretch(_NEIGHBOUR_MARGIN * in_step - misfit(lag)) for lag in lags}
    lag = max(lags, key=lambda lag: stretches[lag][0], default=0)
    evidence, start, end = stretches.get(lag, (0, 0, 0))
    if evidence > _NEIGHBOUR_EVIDENCE and end - start > 2 * abs(lag):  # a list fits at any lag
        return Shift(start, end, lag)
    evidence, start, end = best_stretch(in_step - _CHANCE_MARGIN * misfit(2 * _LONGEST_LAG + 1))
    if evidence <= _CHANCE_EVIDENCE:
        return None
    # A very free translation misfits too, but its long lines still go with long ones.
    one, other = (side[start:end][both[start:end]] for side in (ours, theirs))
    is_related = np.cov(one, other, bias=True)[0, 1] > _UNRELATED * one.std() * other.std()
    return None if is_related else Shift(start, end, None)


def best_stretch(gains: Floats) -> tuple[float, int, int]:
    """The largest sum of consecutive gains, with its start and end."""
    totals = np.concatenate([[0], np.nancumsum(gains)])
    end = int(np.argmax(totals - np.minimum.accumulate(totals)))
    start = int(np.argmin(totals[: end + 1]))
    return float(totals[end] - totals[start]), start, end
