"""Pair the words of two tokenisations of one text, by the rules of Zeman et al. (2018).

Tokens match if they cover the same characters. Where either side has a multiword token, the words
of that stretch are paired by their longest common subsequence, ignoring case.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Ints
from xproj.evaluation.attachment import UNMATCHED, f1
from xproj.tokeniser.roles import ZERO_WIDTH_SPACE
from xproj.tokeniser.tokens import Token

Tokenised = Sequence[Sequence[Token]]


class _Span(NamedTuple):
    start: int
    end: int
    words: dict[int, str]  # by place in the whole text

    @property
    def is_multiword(self) -> bool:
        return len(self.words) > 1


def characters(sentence: Sequence[Token]) -> str:
    """The text without its white space, which two tokenisations must share."""
    return "".join("".join(token.text for token in sentence).replace(ZERO_WIDTH_SPACE, "").split())


def match_words(gold: Tokenised, system: Tokenised) -> Ints:
    """For each gold word, the place of the system's word that stands for it, or UNMATCHED."""
    ours, theirs = _spans(gold), _spans(system)
    matches = np.full(sum(len(span.words) for span in ours), UNMATCHED)
    while ours and theirs:
        one, other = ours[-1], theirs[-1]
        if one.is_multiword or other.is_multiword:
            for gold_word, system_word in _common_words(*_pop_stretch(ours, theirs)):
                matches[gold_word] = system_word
        elif (one.start, one.end) == (other.start, other.end):
            matches[min(ours.pop().words)] = min(theirs.pop().words)
        else:
            (ours if one.start <= other.start else theirs).pop()
    return matches


def sentence_f1(gold: Tokenised, system: Tokenised) -> float:
    """How well the two agree on where sentences start and end, in percent."""

    def extents(sentences: Tokenised) -> set[tuple[int, int]]:
        ends = list(accumulate(len(characters(sentence)) for sentence in sentences))
        return set(zip([0, *ends], ends, strict=False))

    ours, theirs = extents(gold), extents(system)
    return f1(len(ours & theirs), len(ours) + len(theirs))


def _spans(sentences: Tokenised) -> list[_Span]:
    """Last token first, to be popped in order."""
    spans, start, first_word = [], 0, 0
    for token in chain.from_iterable(sentences):
        end = start + len(characters([token]))
        words = {place: word.lower() for place, word in enumerate(token.words, first_word)}
        spans.append(_Span(start, end, words))
        start, first_word = end, first_word + len(words)
    return spans[::-1]


def _pop_stretch(ours: list[_Span], theirs: list[_Span]) -> tuple[dict[int, str], dict[int, str]]:
    """Each side's words under a multiword token, and under any that overlap it in turn."""
    opener, opposite = (ours[-1], theirs) if ours[-1].is_multiword else (theirs[-1], ours)
    if not opposite[-1].is_multiword and opposite[-1].start < opener.start:
        opposite.pop()
    end = opener.end

    def is_inside(side: list[_Span]) -> bool:
        if not side:
            return False
        return side[-1].end <= end or (side[-1].is_multiword and side[-1].start < end)

    gold_words: dict[int, str] = {}
    system_words: dict[int, str] = {}
    while is_inside(ours) or is_inside(theirs):
        gold_is_next = bool(ours) and (not theirs or ours[-1].start <= theirs[-1].start)
        span = (ours if gold_is_next else theirs).pop()
        (gold_words if gold_is_next else system_words).update(span.words)
        if span.is_multiword:
            end = max(end, span.end)
    return gold_words, system_words


def _common_words(gold: dict[int, str], system: dict[int, str]) -> Iterator[tuple[int, int]]:
    ours, theirs = list(gold), list(system)
    longest = np.zeros((len(ours) + 1, len(theirs) + 1), np.int32)  # from here to the end
    for i in reversed(range(len(ours))):
        for j in reversed(range(len(theirs))):
            both = longest[i + 1, j + 1] + (gold[ours[i]] == system[theirs[j]])
            longest[i, j] = max(both, longest[i + 1, j], longest[i, j + 1])
    i = j = 0
    while i < len(ours) and j < len(theirs):
        if gold[ours[i]] == system[theirs[j]]:
            yield ours[i], theirs[j]
            i, j = i + 1, j + 1
        elif longest[i + 1, j] == longest[i, j]:
            i += 1
        else:
            j += 1
