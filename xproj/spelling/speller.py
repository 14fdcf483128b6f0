"""The part of a model that respells a text as its corpus would have it."""

import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np
import pyarrow as pa

from xproj.base.arrays import Array, Stored
from xproj.spelling.channel import Channel
from xproj.spelling.lexicon import EDGE, WordCounts, is_word, letters_of
from xproj.spelling.rules import LetterRule, spelt
from xproj.trees.sentences import Sentences

MOST_STRANGE = 0.5  # of a text's words, before it is worth a warning

_CACHED, _LONGEST_WORD = 1 << 17, 60
_STEM = 7  # the edge and six letters: another form of a known word is not strange


@dataclass(frozen=True, eq=False)
class Speller:
    rules: Mapping[LetterRule, float] = field(default_factory=dict)  # how often each applies
    corpus: Mapping[str, int] = field(default_factory=dict)  # its forms, counted
    text: Mapping[str, int] = field(default_factory=dict)  # those of the user's own, if learnt from

    def respelt(self, sentences: Sentences) -> Sentences:
        if not self.rules:
            return sentences
        encoded = sentences.forms.dictionary_encode()
        distinct = pa.array(map(self.respell, encoded.dictionary.to_pylist()), pa.string())
        return replace(sentences, forms=distinct.take(encoded.indices))

    @cached_property
    def respell(self) -> Callable[[str], str]:
        """A form of the corpus stays as it is, so a text may mix the two spellings."""
        return lru_cache(_CACHED)(self._respell)

    def strange_share(self, forms: Mapping[str, int]) -> float:
        """Of these counted words, those that even respelt begin like no word that it knows."""
        words = {form: uses for form, uses in forms.items() if is_word(form)}
        strange = (
            uses
            for form, uses in words.items()
            if letters_of(form)[:_STEM] not in self._stems
            and letters_of(self.respell(form))[:_STEM] not in self._stems
        )
        return sum(strange) / max(sum(words.values()), 1)

    def to_stored(self) -> Stored:
        rules = [[*rule, share] for rule, share in self.rules.items()]
        return Stored({"rules": rules}, _packed("corpus", self.corpus) | _packed("text", self.text))

    @classmethod
    def from_stored(cls, stored: Stored) -> "Speller":
        rules = {
            LetterRule(written, read): share for written, read, share in stored.settings["rules"]
        }
        return cls(rules, _unpacked("corpus", stored.arrays), _unpacked("text", stored.arrays))

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Speller, (self.rules, self.corpus, self.text)  # without its caches

    def _respell(self, form: str) -> str:
        if not (self.rules and is_word(form)) or len(form) > _LONGEST_WORD or EDGE in form:
            return form
        word = spelt(self._channel.read(letters := letters_of(form)))
        if word == letters or not is_word(word):
            return form
        lower = unicodedata.normalize("NFC", word[1:-1])
        if form.lower() == form.upper():  # a script with no capitals: the corpus knows the names
            return self._lexicon.usual.get(word, lower)
        if form.isupper() and len(form) > 1:
            return lower.upper()
        return lower.capitalize() if form[0].isupper() else lower

    @cached_property
    def _lexicon(self) -> WordCounts:
        return WordCounts(self.corpus)

    @cached_property
    def _channel(self) -> Channel:
        return Channel(self.rules, self._lexicon)

    @cached_property
    def _stems(self) -> set[str]:
        return {letters_of(form)[:_STEM] for form in (*self.corpus, *self.text)}


def _packed(name: str, forms: Mapping[str, int]) -> dict[str, Array]:
    letters = np.frombuffer("".join(forms).encode(), np.uint8)
    sizes = np.array([list(map(len, forms)), list(forms.values())], np.int64)
    return {f"{name}_letters": letters, f"{name}_sizes": sizes}


def _unpacked(name: str, arrays: Mapping[str, Array]) -> dict[str, int]:
    letters, (lengths, uses) = arrays[f"{name}_letters"].tobytes().decode(), arrays[f"{name}_sizes"]
    places = zip(lengths.cumsum().tolist(), lengths.tolist(), uses.tolist(), strict=True)
    return {letters[end - length : end]: count for end, length, count in places}
