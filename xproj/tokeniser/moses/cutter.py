"""Sentences and tokens by Moses's rules (sacremoses) and a treebank's habits."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from xproj.tokeniser.moses.chunks import ChunkCutter
from xproj.tokeniser.multiwords import Multiwords
from xproj.tokeniser.tokens import LONGEST_WRAPPED_SENTENCE, SOFT_BREAK, Spans

_CACHED_CHUNKS = 200_000  # text repeats itself, so Moses sees few of a corpus's chunks
_STOPS = frozenset(".!?…。؟।॥።։۔")
_CLOSERS = frozenset("\"'’”“»«)]")


class MosesCutter:
    separators = ""

    def __init__(self, language: str, habits: Mapping[str, Any], multiwords: Multiwords) -> None:
        self.habits = dict(habits)
        self.enclitics = frozenset(habits.get("enclitics", ()))
        self._cut = lru_cache(_CACHED_CHUNKS)(ChunkCutter(language, habits, multiwords).tokens)

    def to_settings(self) -> dict[str, Any]:
        return {"conventions": self.habits}

    def spans(self, text: str, split: bool) -> Spans:
        found, at = [], 0
        for line in text.split("\n"):
            for chunks in self._sentences(line) if split else [line.split()]:
                opens = True
                for place, chunk in enumerate(chunks, 1):
                    at = text.index(chunk, at)
                    for token in self._cut(chunk, place == len(chunks)):
                        found.append((at, at + len(token), opens))
                        at, opens = at + len(token), False
        starts, ends, opening = np.array(found, np.int64).reshape(-1, 3).T
        return Spans(starts, ends, opening > 0)

    def _sentences(self, paragraph: str) -> Iterator[list[str]]:
        unfinished: list[str] = []
        for line in paragraph.split(SOFT_BREAK):
            *finished, unfinished = self._split(unfinished + line.split())
            yield from finished
            if len(" ".join(unfinished)) >= LONGEST_WRAPPED_SENTENCE:
                yield unfinished
                unfinished = []
        yield unfinished

    def _split(self, chunks: list[str]) -> list[list[str]]:
        """Each sentence ends at a stop that is no abbreviation's, before no small letter."""
        sentences, start, stopped = [], 0, False
        for place, chunk in enumerate(chunks):
            if stopped and chunk in ("»", "”", ")"):
                continue
            if stopped and _may_open_sentence(chunk):
                sentences.append(chunks[start:place])
                start = place
            stopped = place + 1 < len(chunks) and self._ends_in_stop(chunk)
        return [*sentences, chunks[start:]]

    def _ends_in_stop(self, chunk: str) -> bool:
        if _STOPS.isdisjoint(chunk):
            return False
        texts = [token for token in self._cut(chunk, False) if token not in _CLOSERS]
        return bool(texts) and set(texts[-1]) <= _STOPS


def _may_open_sentence(chunk: str) -> bool:
    letter = next((c for c in chunk if c.isalnum()), "")
    return not letter.islower() and chunk[0] not in _STOPS | {",", ";", ":"}
