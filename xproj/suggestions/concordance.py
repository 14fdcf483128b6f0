"""A word's uses in a text: short sentences that show it, and what it is linked to."""

from collections import Counter
from functools import cached_property

import numpy as np

from xproj.base.arrays import Ints
from xproj.projection.soft_links import SoftLinks
from xproj.projection.sources import Source
from xproj.tagger.listed import headwords
from xproj.trees.sentences import Sentences

_IDEAL_WORDS, _SURE_LINK, _LEAST_SHARE, _MOST_GLOSSES = 9, 0.5, 0.1, 3


class Concordance:
    def __init__(self, text: Sentences, source: Source | None = None) -> None:
        self._text, self._source = text, source
        words = headwords(text.forms).dictionary_encode()
        self._numbers = {word: n for n, word in enumerate(words.dictionary.to_pylist())}
        self._order = np.argsort(words.indices, kind="stable")
        self._sorted = np.asarray(words.indices)[self._order]

    def examples(self, headword: str, count: int) -> list[tuple[str, str]]:
        """Each with its translation, which is empty only if no translated sentence has the word."""
        text, theirs = self._text, self._source.sentences if self._source else None
        holders = np.unique(np.searchsorted(text.offsets, self._uses(headword), "right") - 1)
        lacking = theirs.lengths[holders] == 0 if theirs else np.zeros(len(holders))
        found: dict[str, str] = {}
        for place in holders[np.lexsort([abs(text.lengths[holders] - _IDEAL_WORDS), lacking])]:
            found.setdefault(_spelt(text, place), _spelt(theirs, place) if theirs else "")
            if len(found) == count:
                break
        return list(found.items())

    def glosses(self, headword: str) -> list[str]:
        """The source words that it is most often linked to."""
        if self._source is None:
            return []
        uses, partners = self._uses(headword), self._links.of_target
        linked = partners.words[uses[partners.probabilities[uses] > _SURE_LINK]]
        counts = Counter(map(str.lower, self._source.sentences.forms.take(linked).to_pylist()))
        common = counts.most_common(_MOST_GLOSSES)
        return [word for word, count in common if count >= _LEAST_SHARE * len(linked)]

    def _uses(self, headword: str) -> Ints:
        number = self._numbers.get(headword, -1)
        return self._order[slice(*np.searchsorted(self._sorted, [number, number + 1]))]

    @cached_property
    def _links(self) -> SoftLinks:
        assert self._source is not None
        return SoftLinks.of(self._text, self._source)


def _spelt(sentences: Sentences, place: int) -> str:
    return " ".join(sentences.forms[slice(*sentences.offsets[place : place + 2])].to_pylist())
