"""A word's likeliest spelling in the corpus, by beam search through a noisy channel."""

from collections.abc import Mapping
from heapq import nlargest
from math import log

from xproj.spelling.lexicon import WordCounts
from xproj.spelling.rules import LetterRule, Reading

_BEAM, _MARGIN = 6, 9.0
_KNOWN_WORD = 2.0  # the log odds that being in the lexicon adds to a spelling
_LEAST_SHARE = 0.001

_Beam = dict[str, tuple[float, Reading]]  # by the spelling so far


class Channel:
    def __init__(self, shares: Mapping[LetterRule, float], lexicon: WordCounts) -> None:
        """`shares` are how often each rule applies where it could."""
        self._lexicon = lexicon
        self._options: dict[str, list[tuple[LetterRule, float]]] = {}  # by their first letter
        for rule, share in shares.items():
            self._options.setdefault(rule.written[:1], []).append((rule, share))
        self._insertions = self._options.pop("", [])
        self._written = {rule.written for rule in shares}

    def read(self, word: str) -> Reading:
        """A word of the lexicon stays as it is."""
        if word in self._lexicon or not any(each in word for each in self._written):
            return tuple([LetterRule(letter, letter) for letter in word])
        beams: list[_Beam] = [{} for _ in range(len(word) + 1)]
        beams[0][""] = 0, ()
        for at, letter in enumerate(word):
            if at and self._insertions:
                for start, (score, reading) in _best(beams[at]):
                    for rule, share in self._insertions:
                        self._extend(beams[at], start, score + log(share), (*reading, rule))
            options = [
                o for o in self._options.get(letter, ()) if word.startswith(o[0].written, at)
            ]
            stays = max(1 - sum(share for _, share in options), _LEAST_SHARE)
            for start, (score, reading) in _best(beams[at]):
                for rule, share in (*options, (LetterRule(letter, letter), stays)):
                    beam = beams[at + len(rule.written)]
                    self._extend(beam, start, score + log(share), (*reading, rule))
        counts, last = self._lexicon.counts, beams[-1]

        def final(spelling: str) -> float:
            uses = counts[spelling]
            return last[spelling][0] + (_KNOWN_WORD + log(uses) if uses else 0)

        return last[max(last, key=final)][1]

    def _extend(self, beam: _Beam, start: str, score: float, reading: Reading) -> None:
        for letter in reading[-1].read:
            score += self._lexicon.log_odds(start, letter) if start else 0
            start += letter
        if start not in beam or beam[start][0] < score:
            beam[start] = score, reading


def _best(beam: _Beam) -> list[tuple[str, tuple[float, Reading]]]:
    if len(beam) == 1:
        return list(beam.items())
    best = nlargest(_BEAM, beam.items(), key=lambda item: item[1][0])
    return [item for item in best if item[1][0] > best[0][1][0] - _MARGIN]
