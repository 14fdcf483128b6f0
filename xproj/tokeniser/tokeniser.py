"""Plain text to sentences, tokens and words."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa

from xproj.base.arrays import Ints, Stored, offsets_of
from xproj.tokeniser.batch import TokenBatch
from xproj.tokeniser.conventions import Conventions
from xproj.tokeniser.cutter import UnicodeCutter
from xproj.tokeniser.moses.cutter import MosesCutter
from xproj.tokeniser.multiwords import Multiwords
from xproj.tokeniser.tokens import code_points

_STRAY_SPACE = re.compile(r"(?<=\w)(['’]) (\w+)")
_UTF8_STEPS = (0x80, 0x800, 0x10000)


@dataclass(frozen=True, eq=False)
class Tokeniser:
    language: str = ""
    cutter: UnicodeCutter | MosesCutter = field(
        default_factory=lambda: UnicodeCutter(Conventions())
    )
    multiwords: Multiwords = field(default_factory=Multiwords)
    frequent: Sequence[str] = ()  # a treebank's commonest words, by which to know its language

    def cut(self, text: str, *, split: bool = False) -> TokenBatch:
        """Each line is a sentence or, with `split`, a paragraph."""
        starts, ends, opens = self.cutter.spans(text, split)
        codes = code_points(text)
        texts = _slices(text, codes, starts, ends)
        firsts = np.flatnonzero(opens)
        return TokenBatch(
            np.append(firsts, len(starts)),
            np.searchsorted(np.flatnonzero(codes == ord("\n")), starts[firsts]),
            texts,
            ends != np.append(starts, -1)[1:],
            self.multiwords.words_of(texts, opens),
        )

    def words_by_line(self, lines: Sequence[str]) -> pa.ListArray:
        """The words of a corpus's sentences, whose spacing need not be given back."""
        text = "\n".join(line.replace("\n", " ") for line in lines)
        if self.cutter.enclitics and ("' " in text or "’ " in text):
            text = _STRAY_SPACE.sub(self._close_up, text)
        batch = self.cut(text)
        words, lengths = batch.sentences(), np.zeros(len(lines), np.int64)
        np.add.at(lengths, batch.lines, words.lengths)
        return pa.ListArray.from_arrays(pa.array(offsets_of(lengths), pa.int32()), words.forms)

    def words(self, sentence: str) -> list[str]:
        return list(self.words_by_line([sentence])[0].as_py())

    def familiarity(self, chunks: Counter[str]) -> float:
        """The share of a folded text that is among the treebank's frequent words."""
        return sum(chunks[word] for word in set(self.frequent)) / max(chunks.total(), 1)

    def to_stored(self) -> Stored:
        settings: dict[str, Any] = {
            "language": self.language,
            "conventions": {},
        } | self.cutter.to_settings()
        words = {"frequent": list(self.frequent), **self.multiwords.to_json()}
        return Stored({**settings, "conventions": {**settings["conventions"], **words}}, {})

    @classmethod
    def from_stored(cls, stored: Stored) -> "Tokeniser":
        language, conventions = stored.settings["language"], stored.settings["conventions"]
        multiwords = Multiwords.from_json(conventions)
        cutter = (
            UnicodeCutter.from_settings(stored.settings)
            if "orthography" in stored.settings
            else MosesCutter(language, conventions, multiwords)
        )
        return cls(language, cutter, multiwords, conventions.get("frequent", ()))

    @classmethod
    def of_format_1(cls, language: str) -> "Tokeniser":
        """For an old model that holds none."""
        return cls.from_stored(Stored({"language": language, "conventions": {}}, {}))

    def _close_up(self, match: re.Match[str]) -> str:
        # Europarl writes "minute' s".
        return match[1] + match[2] if "'" + match[2] in self.cutter.enclitics else match[0]


def _slices(text: str, codes: Ints, starts: Ints, ends: Ints) -> pa.StringArray:
    bounds = np.append(np.column_stack([starts, ends]).ravel(), len(codes))
    if not text.isascii():
        sizes = np.ones(len(codes), np.int8)
        for step in _UTF8_STEPS:
            sizes += codes >= step
        bounds = offsets_of(sizes)[bounds]
    buffers = pa.py_buffer(bounds.astype(np.int32)), pa.py_buffer(text.encode())
    tokens_and_gaps = pa.StringArray.from_buffers(len(bounds) - 1, *buffers)
    return tokens_and_gaps.take(np.arange(0, len(bounds) - 1, 2))
