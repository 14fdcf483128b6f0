"""The inflected forms of a dictionary's stems, found with no grammar.

A pattern is a change at either end of a headword of one tag, such as "a verb: -er becomes -ons".
It is taken for inflection if it leads to many words of the text, and seldom to a headword of
another tag, as derivation does.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from math import log
from typing import NamedTuple

# In letters: what a headword may lose at its start and end, and what a form may have there.
_LOST_BEFORE, _LOST_AFTER, _PREFIX, _SUFFIX = 2, 3, 4, 8
_SHORTEST_STEM = 3
_HEADWORDS_A_USE, _FEWEST_USES = 150, 2  # a larger dictionary matches more by chance
_INFLECTED_A_DERIVED = 4
_NEAR_BEST = 1.0  # in letters of the stem, or in the logarithm of a pattern's uses


class Pattern(NamedTuple):
    tag: str
    lost_before: str
    lost_after: str
    prefix: str
    suffix: str


_Stems = Mapping[str, Sequence[tuple[str, str, str]]]  # each one's tag, and what its headword lost


def inflected_forms(
    headwords: Mapping[str, Sequence[str]], vocabulary: Collection[str]
) -> dict[str, list[str]]:
    """The tags of the words that are no headword, but inflect one."""
    stems, uses, derived = _stems(headwords), Counter[Pattern](), Counter[Pattern]()
    for word in vocabulary:
        patterns = {pattern for pattern, _ in _analyses(word, stems)}
        if word in headwords:
            derived.update(each for each in patterns if each.tag not in headwords[word])
        else:
            uses.update(patterns)
    fewest, found = max(_FEWEST_USES, len(headwords) / _HEADWORDS_A_USE), {}
    for word in (word for word in vocabulary if word not in headwords):
        scores = [
            (length + log(uses[pattern]), pattern.tag)
            for pattern, length in _analyses(word, stems)
            if uses[pattern] >= max(fewest, _INFLECTED_A_DERIVED * derived[pattern])
        ]
        if ranked := sorted(scores, reverse=True):
            near = (tag for score, tag in ranked if score >= ranked[0][0] - _NEAR_BEST)
            found[word] = list(dict.fromkeys(near))
    return found


def _stems(headwords: Mapping[str, Sequence[str]]) -> _Stems:
    stems = defaultdict[str, list[tuple[str, str, str]]](list)
    for word, tags in headwords.items():
        for start in range(_LOST_BEFORE + 1):
            for end in range(max(start + _SHORTEST_STEM, len(word) - _LOST_AFTER), len(word) + 1):
                stems[word[start:end]] += [(tag, word[:start], word[end:]) for tag in tags]
    return stems


def _analyses(word: str, stems: _Stems) -> Iterator[tuple[Pattern, int]]:
    """Each with the length of its stem, which is as long as it can be."""
    for start in range(_PREFIX + 1):
        for end in range(max(start + _SHORTEST_STEM, len(word) - _SUFFIX), len(word) + 1):
            prefix, suffix = word[:start], word[end:]
            for tag, before, after in stems.get(word[start:end], ()):
                could_grow = (after and after[0] == suffix[:1]) or (
                    before and before[-1] == prefix[-1:]
                )
                # A word's first letters may change, as in a mutation, but do not just fall away.
                if not could_grow and (prefix or not before):
                    yield Pattern(tag, before, after, prefix, suffix), end - start
