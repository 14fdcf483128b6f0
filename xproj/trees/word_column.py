"""A column with one value a word: how it is held in memory, and how it is stored in a table."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
import pyarrow as pa

from xproj.base.arrays import Array, Ints, run_totals

Values: TypeAlias = pa.Array | Array


class WordColumn(NamedTuple):
    """Text is held as an Arrow array with nulls, and numbers as a NumPy array for the kernels."""

    type: pa.DataType
    description: str  # as schemas/ gives it
    null: float | None = None  # the number that a table's null stands for; None for text
    sparse: bool = False  # whether a sentence with nothing but nulls is stored as one null

    def held(self, stored: pa.Array) -> Values:
        values = stored.cast(self.type)
        # Always a writable copy: Numba compiles a kernel again for read-only arrays.
        return values if self.null is None else np.array(values.fill_null(self.null))

    def nulls(self, words: int) -> Values:
        return self.held(pa.nulls(words, self.type))

    def stored(self, values: Values, offsets: Ints) -> pa.ListArray:
        """A list for each sentence."""
        null = np.asarray(pa.array(values).is_null() if self.null is None else values == self.null)
        if self.null is not None:
            values = pa.array(values, self.type, mask=None if self.sparse else null)
        lists = pa.ListArray.from_arrays(pa.array(offsets, pa.int32()), values)
        if not self.sparse:
            return lists
        known = run_totals(~null, offsets)
        return lists.take(pa.array(np.arange(len(lists)), mask=known == 0))

    def concat(self, parts: Sequence[Values]) -> Values:
        """Always a copy."""
        return pa.concat_arrays(parts) if self.null is None else np.concatenate(parts)
