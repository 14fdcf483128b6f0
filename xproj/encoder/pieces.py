"""From words to an encoder's subword pieces, in windows that it can read."""

from collections.abc import Iterator
from itertools import pairwise
from math import ceil
from typing import Any, NamedTuple

import numpy as np

from xproj.base.arrays import Ints, offsets_of
from xproj.trees.sentences import Sentences

_MOST_PIECES_A_WORD = 16


class Window(NamedTuple):
    """Consecutive words of one sentence."""

    pieces: list[int]  # with the encoder's opening and closing marks
    words: Ints  # for each piece, its word's place in the batch; -1 for a mark


class Pieces:
    def __init__(self, tokenizer: Any, window: int) -> None:
        self._tokenizer = tokenizer
        marked = tokenizer("a", return_special_tokens_mask=True)
        inner = np.flatnonzero(np.array(marked["special_tokens_mask"]) == 0)
        self._opening: list[int] = marked["input_ids"][: inner[0]]
        self._closing: list[int] = marked["input_ids"][inner[-1] + 1 :]
        self._room = window - len(self._opening) - len(self._closing)
        self._most = min(_MOST_PIECES_A_WORD, self._room // 2)
        self._unknown: int = tokenizer.unk_token_id or 0

    def windows(self, sentences: Sentences) -> Iterator[Window]:
        """Each word is in one window. A sentence that is too long is cut into even parts."""
        if not sentences.words:
            return
        forms = sentences.forms.dictionary_encode()
        of_form = self._of_forms(forms.dictionary.to_pylist())
        of_word = [of_form[form] for form in forms.indices.to_pylist()]
        counts = np.array([len(each) for each in of_word])
        for start, end in pairwise(sentences.offsets.tolist()):
            for first, last in pairwise(start + self._cuts(counts[start:end])):
                inner = [piece for each in of_word[first:last] for piece in each]
                words = np.repeat(np.arange(first, last), counts[first:last])
                marks = len(self._opening), len(self._closing)
                pieces = self._opening + inner + self._closing
                yield Window(pieces, np.pad(words, marks, constant_values=-1))

    def _cuts(self, counts: Ints) -> Ints:
        starts = offsets_of(counts)
        parts = 1 if starts[-1] <= self._room else ceil(starts[-1] / (self._room - self._most))
        return np.unique(np.searchsorted(starts, np.linspace(0, starts[-1], parts + 1)))

    def _of_forms(self, forms: list[str]) -> list[list[int]]:
        spaced = [f" {form}" for form in forms]
        cut = self._tokenizer(
            spaced, add_special_tokens=False, split_special_tokens=True, verbose=False
        )
        return [self._tidied(*each) for each in zip(forms, cut["input_ids"], strict=True)]

    def _tidied(self, form: str, pieces: list[int]) -> list[int]:
        if not any(map(str.isalnum, form)):
            # In running text, punctuation has no piece for a space before it.
            pieces = [piece for piece in pieces if self._tokenizer.decode([piece]).strip()]
        if len(pieces) > self._most:
            pieces = pieces[: self._most // 2] + pieces[-(self._most // 2) :]
        return pieces or [self._unknown]
