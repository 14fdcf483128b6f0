"""Multiword tokens, such as du = de le: learning them from a treebank, and finding them."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Bools
from xproj.tokeniser.roles import Role, default_role
from xproj.tokeniser.scripts import may_be_unspaced
from xproj.tokeniser.splitting.rules import END, START
from xproj.tokeniser.splitting.splitter import Splitter
from xproj.tokeniser.tokens import Token, folded

_MOST_CUTS = 6
_LISTS = ("multiwords", "ambiguous", "multiword_endings")


@dataclass(frozen=True)
class Multiwords:
    """Forms are `folded`."""

    multiwords: dict[str, list[str]] = field(default_factory=dict)
    # A form that is only sometimes a multiword token (des): whether it is, by `_contexts`.
    ambiguous: dict[str, dict[str, bool]] = field(default_factory=dict)
    # In place of a splitter, models before format 3 have endings and their words (arse: se).
    multiword_endings: dict[str, list[str]] = field(default_factory=dict)
    splitter: Splitter = field(default_factory=Splitter)  # for forms that are not listed

    def to_json(self) -> dict[str, Any]:
        lists = {name: getattr(self, name) for name in _LISTS}
        return lists | ({"splitter": self.splitter.to_json()} if self.splitter.rules else {})

    @classmethod
    def from_json(cls, values: Mapping[str, Any]) -> "Multiwords":
        lists = {name: values.get(name, {}) for name in _LISTS}
        return cls(**lists, splitter=Splitter(**values.get("splitter", {})))

    def words(self, text: str) -> tuple[str, ...]:
        lower = folded(text)
        if self.splitter.rules and lower not in self.multiwords:
            return _as_written(self._split(lower), text)
        words = self.multiwords.get(lower) or self._words_by_ending(lower)
        if len(words) == 1:
            return (text,)
        if "".join(words) == lower:
            return tuple(text[a:b] for a, b in pairwise([0, *accumulate(map(len, words))]))
        if text.isupper():
            return tuple(word.upper() for word in words)
        return (words[0].capitalize() if text[0].isupper() else words[0], *words[1:])

    def words_of(self, tokens: pa.StringArray, opens_sentence: Bools) -> pa.ListArray:
        """Each token's words. Python sees only the distinct forms that may have several."""
        if not self.multiwords:
            return _singly(tokens)
        encoded = tokens.dictionary_encode()
        forms, of_token = encoded.dictionary, np.array(encoded.indices, np.int64)
        lower = pc.utf8_lower(pc.replace_substring(forms, "’", "'"))
        # Arrow knows no final sigma.
        suspect = np.array(pc.match_substring(forms, "Σ"))
        suspect |= np.asarray(pc.is_in(lower, self._forms))
        if self.splitter.rules:
            cuts = map(self.splitter.best_cut, map(folded, forms.to_pylist()))
            suspect |= np.fromiter(map(bool, cuts), np.bool_)
        for length in {len(ending) for ending in self.multiword_endings}:
            suspect |= np.asarray(pc.is_in(pc.utf8_slice_codeunits(lower, -length), self._endings))
        suspects = forms.filter(suspect).to_pylist()
        readings = pa.array(map(self.words, suspects), pa.list_(pa.string()))
        reading = np.where(suspect, len(forms) + np.cumsum(suspect) - 1, np.arange(len(forms)))[
            of_token
        ]

        in_doubt = np.zeros(len(forms), np.bool_)
        in_doubt[suspect] = [folded(form) in self.ambiguous for form in suspects]
        places = np.flatnonzero(in_doubt[of_token])
        before = pc.if_else(opens_sentence[places], "", tokens.take((places - 1).clip(0)))
        pairs = zip(tokens.take(places).to_pylist(), before.to_pylist(), strict=True)
        single = places[np.array([not self._is_multiword(*pair) for pair in pairs], np.bool_)]
        reading[single] = of_token[single]
        return pa.concat_arrays([_singly(forms), readings]).take(reading)

    @cached_property
    def _forms(self) -> pa.StringArray:
        return pa.array(list(self.multiwords), pa.string())

    @cached_property
    def _endings(self) -> pa.StringArray:
        return pa.array(list(self.multiword_endings), pa.string())

    def _is_multiword(self, text: str, previous: str) -> bool:
        rules = self.ambiguous[folded(text)]
        return next(rules[context] for context in _contexts(previous) if context in rules)

    def _split(self, form: str, cut_ends: int = 0, depth: int = 0) -> list[str]:
        if form in self.multiwords and not self.splitter.is_word(form):
            return self.multiwords[form]
        cut = self.splitter.best_cut(form, cut_ends) if depth < _MOST_CUTS else None
        if cut is None:
            return [form]
        first, *middle, last = cut.words
        return [
            *(self._split(first, cut_ends | END, depth + 1) if cut.before else [first]),
            *middle,
            *(self._split(last, cut_ends | START, depth + 1) if cut.after else [last]),
        ]

    def _words_by_ending(self, lower: str) -> list[str]:
        if endings := self.multiword_endings:
            for start in range(1, len(lower)):
                if clitics := endings.get(lower[start:]):
                    return [lower[: -sum(map(len, clitics))], *clitics]
        return [lower]


def learn_multiwords(sentences: Sequence[Sequence[Token]]) -> Multiwords:
    readings: defaultdict[str, Counter[tuple[str, ...]]] = defaultdict(Counter)
    for token in (token for tokens in sentences for token in tokens if len(token.words) > 1):
        readings[folded(token.text)][tuple(map(folded, token.words))] += 1
    if not readings:
        return Multiwords()
    before: defaultdict[str, Counter[tuple[str, bool]]] = defaultdict(Counter)
    for tokens in sentences:
        for previous, token in zip(["", *(t.text for t in tokens)], tokens, strict=False):
            before[folded(token.text)][previous, len(token.words) > 1] += 1
    rules = {form: _context_rules(before[form]) for form in readings}
    split = {f: list(readings[f].most_common(1)[0][0]) for f in readings if any(rules[f].values())}
    ambiguous = {form: each for form, each in rules.items() if len(set(each.values())) > 1}
    return Multiwords(split, ambiguous)


def with_multiwords_joined(sentence: Sequence[Token]) -> list[Token]:
    """Some treebanks write a multiword token as tokens with no space between their letters. One
    whose words have been left blank shows nothing, and is dropped."""
    joined: list[Token] = []
    for token in sentence:
        if len(token.words) > 1 and "_" in token.words and "_" not in token.text:
            continue
        if joined and not joined[-1].space_after and _are_one(joined[-1].text, token.text):
            last = joined.pop()
            token = Token(last.text + token.text, last.words + token.words, token.space_after)
        joined.append(token)
    return joined


def _are_one(before: str, after: str) -> bool:
    is_in_word = default_role(before[-1:] or " ") & (Role.LETTER | Role.MARK)
    return bool(is_in_word) and after[:1].isalpha() and not may_be_unspaced(before + after)


def _as_written(words: Sequence[str], text: str) -> tuple[str, ...]:
    """With the token's own capitals and apostrophes."""
    lower, at, written = folded(text), 0, []
    for word in words:
        if (start := lower.find(word, at)) >= 0:
            at = start + len(word)
            written.append(text[start:at])
        elif text.isupper():
            written.append(word.upper())
        else:
            written.append(word.capitalize() if text[0].isupper() and not written else word)
    return tuple(written)


def _singly(texts: pa.StringArray) -> pa.ListArray:
    return pa.ListArray.from_arrays(np.arange(len(texts) + 1, dtype=np.int32), texts)


def _contexts(previous: str) -> tuple[str, str, str]:
    """From most to least telling: the token before, its ending, and nothing."""
    return f"={folded(previous)}", f"-{folded(previous)[-2:]}", ""


def _context_rules(before: Counter[tuple[str, bool]]) -> dict[str, bool]:
    """For each context that says so, whether the form is mostly a multiword token there."""
    lead: Counter[str] = Counter()
    for (previous, is_multiword), count in before.items():
        for context in _contexts(previous):
            lead[context] += count if is_multiword else -count
    if lead[""] < -0.9 * before.total() or lead[""] > 0.9 * before.total():
        return {"": lead[""] > 0}  # the few exceptions are more likely slips than a rule
    return {context: n > 0 for context, n in sorted(lead.items()) if n or not context}
