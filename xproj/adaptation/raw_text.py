"""A gold sample as a tokeniser that has not seen it would cut it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Ints
from xproj.evaluation.attachment import UNMATCHED
from xproj.evaluation.word_matching import match_words
from xproj.tokeniser.batch import TokenBatch
from xproj.tokeniser.tokeniser import Tokeniser
from xproj.tokeniser.tokens import Token
from xproj.trees.sentences import Sentences


class GoldText(NamedTuple):
    text: str
    tokens: Sequence[Token]


class Recut(NamedTuple):
    words: Sentences
    matches: Sequence[Ints]  # in each sentence, each gold word's place or UNMATCHED

    @classmethod
    def of(cls, gold: Sequence[GoldText], tokenisers: Sequence[Tokeniser]) -> "Recut":
        """Sentence `i` is cut by tokeniser `i`, and is not split."""
        cut = [
            [token for line in tokeniser.cut(each.text) for token in line] or each.tokens
            for each, tokeniser in zip(gold, tokenisers, strict=True)
        ]
        matches = [match_words([one.tokens], [other]) for one, other in zip(gold, cut, strict=True)]
        return cls(TokenBatch.of(cut).sentences(), matches)

    def places(self, order: Ints) -> Ints:
        """For the gold words of these sentences, their places in `words.take(order)`."""
        starts = self.words.take(order).offsets
        own = (self.matches[n] for n in order)
        parts = zip(own, starts, strict=False)
        return np.concatenate([np.where(m == UNMATCHED, m, m + start) for m, start in parts])
