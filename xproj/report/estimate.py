"""The LAS to expect on the model's own tags, from how often two parsers agree on the corpus."""

from typing import NamedTuple

# From benchmarks/estimate.py.
INTERCEPT, SLOPE, REACH = 17.9, 3.1, 8
_HIGHEST = 65  # the best that it was fitted on
CALIBRATION = (
    "This is an estimate, from how often two parsers agree on your corpus. Over 29 runs in ten "
    "languages, each left out of the fit in turn, the range held the true LAS 21 times. Its middle "
    "was 6 points off on average, and 18 at worst. Fifty gold trees under [evaluate] say more."
)


class Estimate(NamedTuple):
    low: int
    high: int


def odds(agreement: float) -> float:
    return agreement / max(1 - agreement, 1e-6)


def estimated_las(agreement: float) -> Estimate:
    """`agreement` is the share of the words to which the two revisers give the same head."""
    middle = min(INTERCEPT + SLOPE * odds(agreement), _HIGHEST)
    return Estimate(round(middle - REACH), round(middle + REACH))
