"""A ragged batch of tokens, with no Python object for each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Bools, Ints, offsets_of
from xproj.tokeniser.tokens import Token
from xproj.trees.sentences import Sentences


@dataclass(frozen=True, eq=False)
class TokenBatch:
    """Sentence `i` is tokens `offsets[i]` to `offsets[i + 1]`. None is empty."""

    offsets: Ints
    lines: Ints  # for each sentence, the line of the text that it is on, from 0
    texts: pa.StringArray
    space_after: Bools
    words: pa.ListArray  # for each token

    @classmethod
    def of(cls, lines: Sequence[Sequence[Token]]) -> "TokenBatch":
        lengths = np.array([len(line) for line in lines], np.int64)
        tokens = [token for line in lines for token in line]
        return cls(
            offsets_of(lengths[lengths > 0]),
            np.flatnonzero(lengths),
            pa.array([token.text for token in tokens], pa.string()),
            np.array([token.space_after for token in tokens], np.bool_),
            pa.array([token.words for token in tokens], pa.list_(pa.string())),
        )

    def __len__(self) -> int:
        return len(self.lines)

    def __iter__(self) -> Iterator[list[Token]]:
        words = map(tuple, self.words.to_pylist())
        tokens = list(map(Token, self.texts.to_pylist(), words, self.space_after.tolist()))
        return (tokens[start:end] for start, end in pairwise(self.offsets.tolist()))

    @property
    def sizes(self) -> Ints:
        """Each token's number of words."""
        return np.asarray(np.diff(self.words.offsets.to_numpy()))

    def between(self, first: int, end: int) -> "TokenBatch":
        tokens = slice(self.offsets[first], self.offsets[end])
        columns = self.texts[tokens], self.space_after[tokens], self.words[tokens]
        return TokenBatch(
            self.offsets[first : end + 1] - tokens.start, self.lines[first:end], *columns
        )

    def sentences(self, ids: Ints | None = None) -> Sentences:
        """Their words."""
        offsets = offsets_of(self.sizes)[self.offsets]
        ids = np.arange(len(self)) if ids is None else ids
        return Sentences.of_columns(ids, offsets, forms=pa.concat_arrays([self.words.flatten()]))

    def running_texts(self) -> pa.StringArray:
        spaced = self.space_after.copy()
        spaced[self.offsets[1:] - 1] = False
        pieces = pc.binary_join_element_wise(self.texts, pc.if_else(spaced, " ", ""), "")
        return pc.binary_join(
            pa.ListArray.from_arrays(pa.array(self.offsets, pa.int32()), pieces), ""
        )
