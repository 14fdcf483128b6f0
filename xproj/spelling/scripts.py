"""First guesses at the rules between two scripts, where no two words are near enough to compare."""

import numpy as np
from anyascii import anyascii

from xproj.base.arrays import Floats
from xproj.spelling.lexicon import EDGE, WordCounts
from xproj.spelling.rules import LetterRule

_RARE_LETTER, _MOST_LETTERS, _FOREIGN = 1e-4, 400, 0.1
_ITERATIONS, _LIKELY = 150, 0.2


def first_guesses(text: WordCounts, corpus: WordCounts) -> list[list[LetterRule]]:
    """Sets of rules to try; none if the two have much the same alphabet."""
    ours, theirs = _letters(text), _letters(corpus)
    for lexicon, others in ((text, theirs), (corpus, ours)):
        foreign = sum(uses for letter, uses in lexicon.alphabet.items() if letter not in others)
        if foreign > _FOREIGN * lexicon.alphabet.total():
            return [_romanised(set(ours), set(theirs)), _deciphered(text, corpus)]
    return []


def sound_alike(written: str, read: str) -> bool:
    return anyascii(written).lower() == anyascii(read).lower()


def _romanised(ours: set[str], theirs: set[str]) -> list[LetterRule]:
    """Letters match if their usual romanisations do. One that has no match is dropped."""
    latin = {letter: anyascii(letter).lower() for letter in ours | theirs}
    rules = {LetterRule(a, b) for a in ours - theirs for b in theirs if latin[a] == latin[b] != ""}
    rules |= {LetterRule(a, latin[a]) for a in ours - theirs if set(latin[a]) <= theirs}
    rules |= {LetterRule(latin[b], b) for b in theirs - ours if set(latin[b]) <= ours}
    unmatched = ours - theirs - {rule.written for rule in rules}
    return sorted(
        rules | {LetterRule(letter, "") for letter in unmatched if not letter.isdecimal()}
    )


def _deciphered(text: WordCounts, corpus: WordCounts) -> list[LetterRule]:
    """As a substitution cipher, by EM on the counts of letter pairs (Ravi and Knight 2008)."""
    ours, theirs = _letters(text), _letters(corpus)
    seen, expected = _pairs(text, ours), _pairs(corpus, theirs)
    writes = np.ones((len(theirs), len(ours)))  # the chance of each of ours, given one of theirs
    writes[0, 1:] = writes[1:, 0] = 0  # the edge
    for _ in range(_ITERATIONS):
        writes /= writes.sum(axis=1, keepdims=True).clip(1e-30)
        ratios = seen / (writes.T @ expected @ writes + 1e-12)
        writes *= expected @ writes @ ratios.T + expected.T @ writes @ ratios
    likely = np.argwhere(writes > _LIKELY * writes.sum(axis=0))
    return [LetterRule(ours[b], theirs[a]) for a, b in likely if ours[b] != theirs[a]]


def _letters(lexicon: WordCounts) -> list[str]:
    """The edge comes first."""
    least = _RARE_LETTER * lexicon.alphabet.total()
    common = lexicon.alphabet.most_common(_MOST_LETTERS)
    return [EDGE, *(letter for letter, uses in common if uses > least and letter != EDGE)]


def _pairs(lexicon: WordCounts, letters: list[str]) -> Floats:
    places = {letter: place for place, letter in enumerate(letters)}
    codes = np.array([places.get(letter, len(letters)) for letter in "".join(lexicon.counts)])
    weights = np.sqrt(list(lexicon.counts.values())).repeat(list(map(len, lexicon.counts)))
    counts = np.zeros((len(letters) + 1, len(letters) + 1))
    np.add.at(counts, (codes[:-1], codes[1:]), weights[1:])
    counts[0, 0] = 0
    return np.asarray(counts[:-1, :-1] / counts.sum())
