"""How far to trust the encoder against projection, from unlabelled text alone.

There are two signs. A head that knows the language is sure of its arcs, which gives an estimate of
its LAS to set beside projection's. And it agrees with projection, whose errors are not its own.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xproj.evaluation.attachment import is_punctuation, score
from xproj.trees.sentences import Sentences

# Fitted to the panel's dev sets, as they are and with letters swapped.
_INTERCEPT, _SLOPE = -19.0, 115.0
_PROJECTION_INTERCEPT, _PROJECTION_SLOPE, _BEST_PROJECTION, _USUAL_PROJECTION = 17.9, 3.1, 65, 44
# Each pair is where a share leaves 0, and where it reaches 1.
_AGREEMENT, _LEAD_TO_VOTE, _LEAD_TO_TEACH_ALONE = (18, 34), (-24, -4), (-4, 12)
_AGREEMENT_TO_KEEP = (60, 70)  # projection is then as good as the head, and has far more text
_BETTER_PARSER, _KNOWN_LAS = 0.5, 25


class ProjectedPrior(NamedTuple):
    """Projection's tags and partial trees for the same words, and how much say the head keeps."""

    projected: Sentences
    trust: float


@dataclass(frozen=True)
class Trust:
    encoder_las: float  # estimated, before self-training
    projection_las: float | None = None  # estimated
    agreement: float | None = None  # the LAS of the head's parses against the projected arcs

    @classmethod
    def of(
        cls, parsed: Sentences, projected: Sentences | None, projection_las: float | None
    ) -> "Trust":
        """The weights of `parsed` are the head's probabilities."""
        is_word = ~is_punctuation(parsed)
        sureness = float(parsed.weights[is_word].mean()) if is_word.any() else 0
        estimate = round(max(_INTERCEPT + _SLOPE * sureness, 0), 1)
        if projected is None:
            return cls(estimate)
        return cls(estimate, projection_las, round(score(projected, parsed).las, 1))

    @property
    def weight(self) -> float:
        """From 0, where projection alone decides, to 1."""
        if self.agreement is None:
            return 1
        return min(_ramp(self.agreement, _AGREEMENT), _ramp(self._lead, _LEAD_TO_VOTE))

    @property
    def projected_share(self) -> float:
        """Of the projected data, from which the perceptron learns beside the head's parses."""
        share = 1 - self.weight * _ramp(self._lead, _LEAD_TO_TEACH_ALONE)
        return round(max(share, _ramp(self.agreement or 0, _AGREEMENT_TO_KEEP)), 2)

    @property
    def head_teaches(self) -> bool:
        """A perceptron falls short of its teacher, so a head that is behind would only harm it."""
        return self._lead >= 0

    @property
    def head_is_better(self) -> bool:
        return self.weight >= _BETTER_PARSER

    @property
    def best_las(self) -> float:
        """Estimated, for the head that has learnt from both."""
        return max(self.encoder_las, self.projection_las or 0)

    @property
    def knows_language(self) -> bool:
        return self.weight > 0 and self.encoder_las >= _KNOWN_LAS

    def prior(self, projected: Sentences) -> ProjectedPrior | None:
        return None if self.agreement is None else ProjectedPrior(projected, self.weight)

    @property
    def _lead(self) -> float:
        return self.encoder_las - (self.projection_las or 0)


def las_of_projection(agreement: float | None) -> float:
    """On the scale that the bounds of trust were fitted with: by how often the revisers agree."""
    if agreement is None:
        return _USUAL_PROJECTION
    odds = agreement / max(1 - agreement, 1e-6)
    return round(min(_PROJECTION_INTERCEPT + _PROJECTION_SLOPE * odds, _BEST_PROJECTION), 1)


def _ramp(value: float, ends: tuple[int, int]) -> float:
    return round(float(np.interp(value, ends, (0, 1))), 2)
