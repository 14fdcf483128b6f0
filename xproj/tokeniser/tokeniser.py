"""Plain text to sentences and tokens, by Moses's rules (sacremoses) and a treebank's habits."""

import re
from dataclasses import asdict
from functools import lru_cache

from xproj.arrays import Stored
from xproj.tokeniser.chunks import ChunkCutter
from xproj.tokeniser.conventions import Conventions, contexts
from xproj.tokeniser.tokens import Token, folded

_CACHED_CHUNKS = 200_000  # text repeats itself, so Moses sees few of a corpus's chunks
_STOPS = frozenset(".!?…。؟।॥።։۔")
_CLOSERS = frozenset("\"'’”“»«)]")
_STRAY_SPACE = re.compile(r"(?<=\w)(['’]) (\w+)")


class Tokeniser:
    def __init__(self, language: str, conventions: Conventions | None = None) -> None:
        self.language = language
        self.conventions = conventions or Conventions()
        self._cut = lru_cache(_CACHED_CHUNKS)(ChunkCutter(language, self.conventions).tokens)

    def tokenise(self, sentence: str) -> list[Token]:
        """The tokens' texts and spaces give the sentence back, any white space as one space."""
        chunks = sentence.split()
        tokens: list[Token] = []
        for chunk in chunks[:-1]:
            tokens += self._cut(chunk, False)
        if chunks:
            tokens += self._cut(chunks[-1], True)
        return self._in_context(tokens) if self.conventions.ambiguous else tokens

    def words(self, sentence: str) -> list[str]:
        """The words of a corpus sentence, whose spacing need not be given back."""
        if "' " in sentence or "’ " in sentence:
            sentence = _STRAY_SPACE.sub(self._close_up, sentence)
        return [word for token in self.tokenise(sentence) for word in token.words]

    def split(self, paragraph: str) -> list[str]:
        """Its sentences: each ends at a stop that is no abbreviation's, before no small letter."""
        chunks = paragraph.split()
        sentences, start, stopped = [], 0, False
        for place, chunk in enumerate(chunks):
            if stopped and chunk in ("»", "”", ")"):
                continue
            if stopped and _may_open_sentence(chunk):
                sentences.append(" ".join(chunks[start:place]))
                start = place
            stopped = place + 1 < len(chunks) and self._ends_in_stop(chunk)
        return [*sentences, " ".join(chunks[start:])] if chunks else []

    def familiarity(self, text: str) -> float:
        """The share of the text that is among the treebank's frequent words."""
        frequent, chunks = set(self.conventions.frequent), folded(text).split()
        return sum(chunk in frequent for chunk in chunks) / max(len(chunks), 1)

    def to_stored(self) -> Stored:
        return Stored({"language": self.language, "conventions": asdict(self.conventions)}, {})

    @classmethod
    def from_stored(cls, stored: Stored) -> "Tokeniser":
        return cls(stored.settings["language"], Conventions(**stored.settings["conventions"]))

    def _ends_in_stop(self, chunk: str) -> bool:
        if _STOPS.isdisjoint(chunk):
            return False
        texts = [token.text for token in self._cut(chunk, False) if token.text not in _CLOSERS]
        return bool(texts) and set(texts[-1]) <= _STOPS

    def _in_context(self, tokens: list[Token]) -> list[Token]:
        for place, token in enumerate(tokens):
            if len(token.words) > 1 and (
                rules := self.conventions.ambiguous.get(folded(token.text))
            ):
                known = contexts(tokens[place - 1].text if place else "")
                if not next(rules[context] for context in known if context in rules):
                    tokens[place] = token._replace(words=(token.text,))
        return tokens

    def _close_up(self, match: re.Match[str]) -> str:
        # Europarl writes "minute' s".
        is_clitic = "'" + match[2] in self.conventions.enclitics
        return match[1] + match[2] if is_clitic else match[0]


def _may_open_sentence(chunk: str) -> bool:
    letter = next((c for c in chunk if c.isalnum()), "")
    return not letter.islower() and chunk[0] not in _STOPS | {",", ";", ":"}
