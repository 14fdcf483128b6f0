"""The LAS to expect on the model's own tags, from how often two parsers agree on the corpus."""

from typing import NamedTuple

# From benchmarks/estimate.py.
INTERCEPT, SLOPE, REACH = 17.9, 3.1, 8
_HIGHEST = 65  # the best that it was fitted on
_USUAL = 44  # the panel's mean
CALIBRATION = (
    "This is an estimate, from how often two parsers agree on your corpus. Over 29 runs in ten "
    "languages, each left out of the fit in turn, the range held the true LAS 21 times. Its middle "
    "was 6 points off on average, and 18 at worst. Twenty gold trees under [sample] say more."
)
ENCODER_CALIBRATION = (
    "This is an estimate, from how sure the encoder's head is of its own arcs in your text. It was "
    "fitted with XLM-R base and nine sources, and may be further off with others. Fifty gold "
    "trees under [evaluate] say more."
)


class Estimate(NamedTuple):
    low: int
    high: int


def odds(agreement: float) -> float:
    return agreement / max(1 - agreement, 1e-6)


def likeliest_las(agreement: float | None) -> float:
    """`agreement` is the share of the words to which the two revisers give the same head."""
    if agreement is None:
        return _USUAL
    return round(min(INTERCEPT + SLOPE * odds(agreement), _HIGHEST), 1)


def estimated_las(agreement: float) -> Estimate:
    return around(likeliest_las(agreement))


def around(middle: float) -> Estimate:
    return Estimate(max(round(middle - REACH), 0), min(round(middle + REACH), 100))
