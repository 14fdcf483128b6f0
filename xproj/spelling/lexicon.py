"""The words of a text with their counts, and a character language model of them."""

import unicodedata
from collections import Counter
from collections.abc import Mapping
from functools import cached_property, lru_cache
from math import log

import pyarrow as pa

EDGE = "#"  # a word's start or end, as linguists write it

_ORDER, _DISCOUNT, _CACHED = 3, 0.8, 1 << 17
_NEW_LETTER = 1e-3


def letters_of(form: str) -> str:
    """In lower case, between edges, and with each accent a letter, so that one rule drops it."""
    return EDGE + unicodedata.normalize("NFD", form.lower().replace("’", "'")) + EDGE


def is_word(form: str) -> bool:
    return any(map(str.isalpha, form))


def form_counts(forms: pa.StringArray) -> Counter[str]:
    distinct, uses = forms.drop_null().value_counts().flatten()
    return Counter(dict(zip(distinct.to_pylist(), uses.to_pylist(), strict=True)))


class WordCounts:
    def __init__(self, forms: Mapping[str, int]) -> None:
        self.usual: dict[str, str] = {}  # each word's commonest form, by its letters
        self.counts = Counter[str]()  # by letters
        for form, uses in sorted(forms.items(), key=lambda item: (-item[1], item[0])):
            if is_word(form):
                self.usual.setdefault(word := letters_of(form), form)
                self.counts[word] += uses
        self.log_odds = lru_cache(_CACHED)(self._log_odds)

    def __contains__(self, word: str) -> bool:
        return word in self.usual

    def commonest(self, count: int) -> list[str]:
        return [word for word, _ in self.counts.most_common(count)]

    @cached_property
    def alphabet(self) -> Counter[str]:
        return Counter("".join(self.counts))

    def _log_odds(self, start: str, letter: str) -> float:
        """How much likelier the letter is after this start of a word than anywhere."""
        runs, contexts, kinds, letters = self._ngrams
        anywhere = chance = (self.alphabet[letter] + _NEW_LETTER) / letters
        for context in (*(start[-n:] for n in range(1, min(_ORDER + 1, len(start)))), start):
            if total := contexts.get(context):
                own = max(runs.get(context + letter, 0) - _DISCOUNT, 0)
                chance = (own + _DISCOUNT * kinds[context] * chance) / total
        return log(chance / anywhere) if letter in self.alphabet else log(chance * _NEW_LETTER)

    @cached_property
    def _ngrams(self) -> tuple[Counter[str], Counter[str], Counter[str], int]:
        """Counts over distinct words, as new words resemble rare ones. A word's whole start is the
        longest context, which favours known words and stems."""
        runs = Counter(word[:end] for word in self.counts for end in range(2, len(word) + 1))
        for length in range(2, _ORDER + 2):
            runs.update(
                w[n : n + length] for w in self.counts for n in range(1, len(w) - length + 1)
            )
        contexts, kinds = Counter[str](), Counter(run[:-1] for run in runs)
        for run, uses in runs.items():
            contexts[run[:-1]] += uses
        return runs, contexts, kinds, self.alphabet.total() + 1
