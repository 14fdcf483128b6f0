"""A candidate's score, and which candidates to take."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import log, sqrt

from xproj.base.arrays import Floats
from xproj.choice.translation import TextSigns
from xproj.spelling.likeness import copy_of

# One for each of `predictors`, from benchmarks/fits/source_choice.py.
COEFFICIENTS = (1.16, 0.46, 2.65, 0.36, 0.51, 2.05)
_SOUND = 0.75  # a treebank that is still more like the others is no better for it
_COPY_COST = 0.25
_RELATIVES, _LEAST_LIKENESS = 2, 0.56


@dataclass(frozen=True, eq=False)
class Profile:
    """What is known of a candidate before any target."""

    trigrams: Floats
    coverage: float  # the share of its parallel text's words that its treebank has
    soundness: float


def predictors(text: TextSigns, profile: Profile) -> tuple[float, ...]:
    """Of the log of the LAS that the candidate alone would project, up to a constant."""
    return (
        log(text.links + 0.01),
        log(text.links_back + 0.01),
        text.order,
        sqrt(text.cognates),
        log(profile.coverage + 0.01),
        min(profile.soundness, _SOUND),
    )


def score(text: TextSigns, profile: Profile) -> float:
    return sum(a * b for a, b in zip(COEFFICIENTS, predictors(text, profile), strict=True))


def best_first(scores: Mapping[str, float], profiles: Mapping[str, Profile]) -> Iterator[str]:
    """A near copy of an earlier one adds less, so it comes later."""
    left = dict(scores)
    while left:
        yield (best := max(left, key=left.__getitem__))
        del left[best]
        for name in left:
            left[name] -= _COPY_COST * copy_of(profiles[name].trigrams, profiles[best].trigrams)


def relatives(likeness: Mapping[str, float]) -> list[str]:
    """Those that are spelt so like the target that their gold trees can teach it directly."""
    closest = sorted(likeness, key=lambda name: -likeness[name])[:_RELATIVES]
    return [name for name in closest if likeness[name] >= _LEAST_LIKENESS]
