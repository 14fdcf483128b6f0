"""Cut the text between two spaces into tokens: Moses's rules, then the treebank's conventions."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any

from xproj.tokeniser.multiwords import Multiwords
from xproj.tokeniser.tokens import folded, plain

_ADDRESS = re.compile(r"(?:https?://|www\.)\S*[\w/]|\b[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+")
# Moses would cut at these; a letter stands in for them until the conventions have had their say.
_INSIDE_WORD = re.compile(r"(?<=\w)'(?=\w)|(?<=\d)[:/](?=\d)|(?<=[A-Z\d]):(?=[a-z]{1,4}\b)")
_DASHES = re.compile(r"(--+|^-(?=\D)|(?<=\w)-$)")
_HYPHENS = re.compile(r"(-+)")
_WORD_AND_STOP = re.compile(r"\w+\.")
_WORD_AND_MARK = re.compile(r"([^\W\d_]+(?:'[^\W\d_]+)?)([,;?!).]?)")  # needs no library
_LONGEST_WORD = 200  # characters; anything longer is left whole
_MOST_PIECES_REJOINED = 5


class ChunkCutter:
    def __init__(self, language: str, habits: Mapping[str, Any], multiwords: Multiwords) -> None:
        self._language, self._words = language, multiwords.words
        self._whole, self._proclitics, self._enclitics = (
            frozenset(habits.get(name, ())) for name in ("whole", "proclitics", "enclitics")
        )
        self._split_hyphens = habits.get("split_hyphens", False)

    def tokens(self, chunk: str, ends_sentence: bool) -> tuple[str, ...]:
        """They join up to the chunk."""
        pieces = list(self._pieces(plain(chunk), ends_sentence))
        if ends_sentence and _WORD_AND_STOP.fullmatch(pieces[-1]):
            pieces[-1:] = pieces[-1][:-1], "."
        cuts = [0, *accumulate(map(len, pieces))]
        return tuple(chunk[start:end] for start, end in pairwise(cuts))

    @cached_property
    def _moses(self) -> Any:
        from sacremoses import MosesTokenizer  # slow to import, and plain words do not need it

        return MosesTokenizer(re.split("[-_]", self._language)[0])

    def _pieces(self, chunk: str, ends_sentence: bool) -> Iterator[str]:
        if chunk.isalnum() or len(chunk) > _LONGEST_WORD:
            return iter([chunk])
        simple = _WORD_AND_MARK.fullmatch(chunk)
        if simple and (simple[2] != "." or ends_sentence):
            pieces = [piece for piece in simple.groups() if piece]
        else:
            pieces = self._library_pieces(chunk)
        return (part for piece in self._rejoined(pieces) for part in self._cut_word(piece))

    def _library_pieces(self, chunk: str) -> list[str]:
        masked = _ADDRESS.sub(lambda address: "x" * len(address[0]), chunk)
        masked = "".join(
            # Accents, joiners and soft hyphens belong to their word in every script.
            "x" if unicodedata.category(c) in ("Mn", "Mc", "Cf", "Cc", "Lo", "Lm") else c
            for c in _INSIDE_WORD.sub("x", masked)
        )
        pieces = self._moses.tokenize(masked, escape=False)
        if "".join(pieces) != masked:
            return [chunk]
        return [chunk[a:b] for a, b in pairwise([0, *accumulate(map(len, pieces))])]

    def _rejoined(self, pieces: list[str]) -> Iterator[str]:
        start = 0
        while start < len(pieces):
            ends = range(min(start + _MOST_PIECES_REJOINED, len(pieces)), start + 1, -1)
            end = next((e for e in ends if self._is_whole("".join(pieces[start:e]))), start + 1)
            yield "".join(pieces[start:end])
            start = end

    def _is_whole(self, piece: str) -> bool:
        return piece in self._whole or folded(piece) in self._whole

    def _cut_word(self, word: str) -> list[str]:
        if word.isalnum() or len(word) == 1 or _ADDRESS.fullmatch(word):
            return [word]
        parts = self._cut_proclitic(word)
        if not parts and not self._is_whole(word) and len(self._words(word)) == 1:
            parts = self._cut_enclitic(word) or self._cut_marks(word)
        if len(parts) <= 1:
            return [word]
        return [piece for part in parts for piece in self._cut_word(part)]

    def _cut_proclitic(self, word: str) -> list[str]:
        end = word.find("'") + 1
        is_clitic = end < len(word) and folded(word[:end]) in self._proclitics
        return [word[:end], word[end:]] if is_clitic else []

    def _cut_enclitic(self, word: str) -> list[str]:
        lower = folded(word)
        start = next((i for i in range(1, len(word)) if lower[i:] in self._enclitics), None)
        return [] if start is None else [word[:start], word[start:]]

    def _cut_marks(self, word: str) -> list[str]:
        split_hyphens = self._split_hyphens
        parts = [part for part in (_HYPHENS if split_hyphens else _DASHES).split(word) if part]
        if not split_hyphens and parts[1:] == ["-"]:
            return [word]  # the first half of a shared compound: Ein- und Ausgang
        if len(parts) == 1 and word.count("'") == 1 and word.replace("'", "").isalpha():
            # Two parts mean that Moses has a rule for this language's apostrophes.
            elided: list[str] = self._moses.tokenize(word, escape=False)
            if len(elided) == 2 and "".join(elided) == word and not self._enclitic_only:
                return elided
        return parts

    @property
    def _enclitic_only(self) -> bool:
        """The treebank has shown which endings come off, so O'Brien stays whole."""
        return sum("'" in clitic for clitic in self._enclitics) > len(self._proclitics)
