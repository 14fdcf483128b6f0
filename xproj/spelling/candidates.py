"""Candidate rules: the edits between unseen words and their nearest known ones."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist

from xproj.spelling.lexicon import EDGE
from xproj.spelling.rules import LetterRule, Reading, spelt

_FARTHEST, _LONGEST = 2, 3
_SECOND_EDIT, _NO_MATCH, _USUAL_RATE = 0.1, 0.002, 1 / 30
_NEIGHBOURS, _ITERATIONS = 8, 3


@dataclass
class CandidateRule:
    replaces: str = ""  # what the rules so far make of its letters
    # For each word that it would find, the chance that this match is the right one.
    matches: dict[str, float] = field(default_factory=dict)


class _Match(NamedTuple):
    word: str
    prior: float
    edits: dict[LetterRule, str]  # the first has no context; each with what it replaces


def candidates(
    unseen: Mapping[str, Reading], known: Sequence[str]
) -> dict[LetterRule, CandidateRule]:
    """`known` has the commonest first. A word's neighbours share one vote, so a short word, which
    is near many by chance, says little for any. EM moves the vote to the edits that recur."""
    found, matches = (
        defaultdict[LetterRule, CandidateRule](CandidateRule),
        list(_matches(unseen, known)),
    )
    places, odds = cache("".join(unseen).count), [match.prior for match in matches]
    for _ in range(_ITERATIONS):
        totals = defaultdict[str, float](lambda: _NO_MATCH)
        for match, each in zip(matches, odds, strict=True):
            totals[match.word] += each
        for (word, _, edits), each in zip(matches, odds, strict=True):
            for rule, replaces in edits.items():
                found[rule].replaces, found[rule].matches[word] = replaces, each / totals[word]
        rates = {
            rule: (sum(each.matches.values()) + 0.1) / (places(rule.written) + 20)
            for rule, each in found.items()
        }
        odds = [prior * rates[next(iter(edits))] / _USUAL_RATE for _, prior, edits in matches]
    return found


def _matches(unseen: Mapping[str, Reading], known: Sequence[str]) -> Iterator[_Match]:
    spellings = [spelt(reading) for reading in unseen.values()]
    table = cdist(
        spellings, known, scorer=Levenshtein.distance, score_cutoff=_FARTHEST, dtype=np.uint8
    )
    for (word, reading), distances in zip(unseen.items(), table, strict=True):
        near = np.flatnonzero(distances <= _FARTHEST)
        priors = np.where(distances[near] == 1, 1, _SECOND_EDIT) / np.sqrt(near + 10)
        for place in np.argsort(-priors, kind="stable")[:_NEIGHBOURS].tolist():
            if edits := dict(_edits(reading, known[near[place]])):
                yield _Match(word, float(priors[place]), edits)


def _edits(reading: Reading, other: str) -> Iterator[tuple[LetterRule, str]]:
    """The one rule that makes `other` of the reading; if it is of one letter, also the same with
    the letter before and with the letter after."""
    first, last, start, end = 1, len(reading) - 1, 1, len(other) - 1
    if reading[0].read != EDGE or reading[-1].read != EDGE:
        first, last, start, end = 0, len(reading), 0, len(other)
    while first < last and other.startswith(reading[first].read, start, end):
        start, first = start + len(reading[first].read), first + 1
    while first < last and other.endswith(reading[last - 1].read, start, end):
        end, last = end - len(reading[last - 1].read), last - 1

    def edit(before: Reading = (), after: Reading = ()) -> tuple[LetterRule, str]:
        pieces = (*before, *reading[first:last], *after)
        read = spelt(before) + other[start:end] + spelt(after)
        return LetterRule("".join([piece.written for piece in pieces]), read), spelt(pieces)

    bare = edit()
    if (length := max(map(len, bare[0]))) <= _LONGEST and bare[0].keeps_edges:
        yield bare
        if length == 1:
            yield edit(before=reading[max(first - 1, 0) : first])
            yield edit(after=reading[last : last + 1])
