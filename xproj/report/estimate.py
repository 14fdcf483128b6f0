"""The LAS to expect on the user's own text, with the model's own tags, from signs that need no
gold trees."""

from collections.abc import Mapping
from math import log
from typing import Any, NamedTuple

import numpy as np

from xproj.spelling.lexicon import is_word, letters_of
from xproj.spelling.speller import Speller

# From benchmarks/fits/estimate.py: the intercept, and then one for each of `predictors`.
WITH_OWN_TEXT = (22.7, 10.3, 76.7, -63.1, -16.2)
WITHOUT = (20.9, 9.1, 76.4, -96.3)
REACH = 12

_LEAST_SENTENCES, _AMPLE_SENTENCES, _LEAST_OWN_WORDS = 200, 2000, 200
_FOR_NO_OWN_TEXT, _FOR_FEW_SENTENCES = 2, 6  # more reach
_ENCODER_REACH = 8
_LOWEST, _HIGHEST = 5, 75  # about what it was fitted on
CALIBRATION = (
    "This is an estimate, from how often two parsers agree on your corpus, how close the sources "
    "are, and how many words are rare or, in any [monolingual] text, unseen. Over 43 "
    "languages, each with its family left out of the fit, its middle was 7 points off on average, "
    "and 24 at worst. Twenty gold trees under [sample] say more."
)
ENCODER_CALIBRATION = (
    "This is an estimate, from how sure the encoder's parser is of its arcs in your text. It was "
    "fitted with XLM-R base and nine sources, and may be further off with others. Fifty gold "
    "trees under [evaluate] say more."
)


class Estimate(NamedTuple):
    low: int
    high: int


class EstimateSigns(NamedTuple):
    sentences: int  # with a projected tree
    agreement: float  # the share of the words to which the two revisers give the same head
    cognates: float  # of the links, with each source by its weight
    hapaxes: float  # the share of the corpus's words that it has only once
    unseen: float | None  # of the user's own words, once respelt; None if there are too few

    @classmethod
    def of(cls, metrics: Mapping[str, Any], speller: Speller) -> "EstimateSigns":
        sources, uses = metrics["source_weights"].values(), list(speller.corpus.values())
        weights, cognates = ([each[name] for each in sources] for name in ("weight", "cognates"))
        known = set(map(letters_of, speller.corpus))
        own = {form: count for form, count in speller.text.items() if is_word(form)}
        unseen = sum(n for form, n in own.items() if letters_of(speller.respell(form)) not in known)
        return cls(
            metrics["kept"],
            metrics["revisers_agree"],
            float(np.average(cognates, weights=weights)),
            uses.count(1) / max(sum(uses), 1),
            unseen / total if (total := sum(own.values())) >= _LEAST_OWN_WORDS else None,
        )

    @property
    def predictors(self) -> tuple[float, ...]:
        odds = (self.agreement + 1e-3) / (1 - self.agreement + 1e-3)
        own = () if self.unseen is None else (self.unseen,)
        return 1, log(odds), self.cognates, self.hapaxes, *own


def estimated_las(signs: EstimateSigns) -> Estimate | None:
    """None for a corpus so much smaller than any that it was fitted on that nothing can be said."""
    if signs.sentences < _LEAST_SENTENCES:
        return None
    middle = np.dot(WITHOUT if signs.unseen is None else WITH_OWN_TEXT, signs.predictors)
    return around(float(np.clip(middle, _LOWEST, _HIGHEST)), reach_of(signs))


def reach_of(signs: EstimateSigns) -> float:
    few = np.interp(signs.sentences, (_LEAST_SENTENCES, _AMPLE_SENTENCES), (_FOR_FEW_SENTENCES, 0))
    return REACH + float(few) + _FOR_NO_OWN_TEXT * (signs.unseen is None)


def around(middle: float, reach: float = _ENCODER_REACH) -> Estimate:
    return Estimate(max(round(middle - reach), 0), min(round(middle + reach), 100))
