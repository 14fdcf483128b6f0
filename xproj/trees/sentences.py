"""A ragged batch of sentences: flat per-word columns plus offsets, as Arrow lays lists out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, pairwise
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.arrays import Array, Bools, Floats, Ints, offsets_of
from xproj.trees.tags import NO_TAG, TAGS

ROOT = 0
UNKNOWN = -1
MAX_WORDS = 500  # longer sentences are set aside in training; they are still parsed


class Sentence(NamedTuple):
    """One sentence as Python values. Heads count from 1, 0 is the root and None is unknown."""

    forms: Sequence[str]
    tags: Sequence[str | None] | None = None
    heads: Sequence[int | None] | None = None
    labels: Sequence[str | None] | None = None


@dataclass(frozen=True, eq=False)
class Sentences:
    """Sentence `i` is words `offsets[i]` to `offsets[i + 1]` of each per-word column."""

    ids: Ints  # int64, one a sentence
    offsets: Ints  # int64, from 0
    forms: pa.StringArray
    tags: pa.StringArray  # null where unknown
    heads: Ints  # int32: from 1 within the sentence, ROOT or UNKNOWN
    labels: pa.StringArray  # null where unknown
    weights: Floats  # float32: how far to trust each word's arc; 1 unless a vote says otherwise

    @classmethod
    def of(cls, sentences: Sequence[Sentence], ids: Sequence[int] | None = None) -> "Sentences":
        def column(name: str, kind: pa.DataType) -> pa.Array:
            values = (getattr(s, name) or [None] * len(s.forms) for s in sentences)
            return pa.array(list(chain.from_iterable(values)), kind)

        forms = column("forms", pa.string())
        return cls(
            np.arange(len(sentences)) if ids is None else np.array(ids, np.int64),
            offsets_of(np.array([len(s.forms) for s in sentences], np.int64)),
            forms,
            column("tags", pa.string()),
            _numbers(column("heads", pa.int32()), UNKNOWN, np.int32),
            column("labels", pa.string()),
            np.ones(len(forms), np.float32),
        )

    @classmethod
    def from_arrow(cls, rows: pa.RecordBatch | pa.Table) -> "Sentences":
        """From `sentence_id` and the list columns `forms`, `tags`, `heads`, `labels`, `weights`.

        Any list column may be missing, or null in a row; one of `forms` and `tags` is needed.
        """
        names = rows.schema.names
        lengths = pc.list_value_length(rows["forms" if "forms" in names else "tags"]).fill_null(0)
        offsets = offsets_of(lengths.to_numpy())

        def column(name: str, kind: pa.DataType) -> pa.Array:
            if name not in names:
                return pa.nulls(offsets[-1], kind)
            values = _contiguous(pc.list_flatten(rows[name])).cast(kind)
            if rows[name].null_count:
                given = np.repeat(np.asarray(rows[name].is_valid()), lengths.to_numpy())
                values = values.take(pa.array(np.cumsum(given) - 1, mask=~given))
            return values

        return cls(
            _numbers(rows["sentence_id"], 0, np.int64),
            offsets,
            column("forms", pa.string()),
            column("tags", pa.string()),
            _numbers(column("heads", pa.int32()), UNKNOWN, np.int32),
            column("labels", pa.string()),
            _numbers(column("weights", pa.float32()), 1, np.float32),
        )

    @classmethod
    def concat(cls, batches: Sequence["Sentences"]) -> "Sentences":
        if len(batches) <= 1:
            return batches[0] if batches else cls.of([])
        return cls(
            np.concatenate([b.ids for b in batches]),
            offsets_of(np.concatenate([b.lengths for b in batches])),
            pa.concat_arrays([b.forms for b in batches]),
            pa.concat_arrays([b.tags for b in batches]),
            np.concatenate([b.heads for b in batches]),
            pa.concat_arrays([b.labels for b in batches]),
            np.concatenate([b.weights for b in batches]),
        )

    def to_arrow(self) -> pa.RecordBatch:
        """`sentence_id`, `forms`, `tags`, `heads` (null where unknown) and `labels`."""
        heads = pa.array(self.heads, pa.int32(), mask=self.heads == UNKNOWN)
        per_word = {"forms": self.forms, "tags": self.tags, "heads": heads, "labels": self.labels}
        lists = {name: self.list_column(values) for name, values in per_word.items()}
        return pa.record_batch({"sentence_id": pa.array(self.ids, pa.int64()), **lists})

    def list_column(self, per_word: pa.Array | Array) -> pa.ListArray:
        return pa.ListArray.from_arrays(pa.array(self.offsets, pa.int32()), per_word)

    def __len__(self) -> int:
        return len(self.ids)

    def __iter__(self) -> Iterator[Sentence]:
        heads = [None if head == UNKNOWN else head for head in self.heads.tolist()]
        forms, tags, labels = (each.to_pylist() for each in (self.forms, self.tags, self.labels))
        for start, end in pairwise(self.offsets.tolist()):
            yield Sentence(forms[start:end], tags[start:end], heads[start:end], labels[start:end])

    @property
    def words(self) -> int:
        return int(self.offsets[-1])

    @cached_property
    def lengths(self) -> Ints:
        return np.diff(self.offsets)

    @cached_property
    def tag_codes(self) -> Ints:
        """Each word's place in `TAGS`, as uint8."""
        return _numbers(pc.index_in(self.tags, pa.array(TAGS)), NO_TAG, np.uint8)

    def take(self, chosen: Array) -> "Sentences":
        """The sentences at these places, in this order; or those where a mask is true."""
        lengths = self.lengths[chosen]
        offsets = offsets_of(lengths)
        words = np.repeat(self.offsets[:-1][chosen] - offsets[:-1], lengths)
        words += np.arange(offsets[-1])
        return Sentences(
            self.ids[chosen],
            offsets,
            self.forms.take(words),
            self.tags.take(words),
            self.heads[words],
            self.labels.take(words),
            self.weights[words],
        )

    def between(self, first: int, end: int) -> "Sentences":
        """As `take` of consecutive places, but faster. It is a copy too."""
        words = slice(self.offsets[first], self.offsets[end])
        return Sentences(
            self.ids[first:end].copy(),
            self.offsets[first : end + 1] - words.start,
            pa.concat_arrays([self.forms[words]]),
            pa.concat_arrays([self.tags[words]]),
            self.heads[words].copy(),
            pa.concat_arrays([self.labels[words]]),
            self.weights[words].copy(),
        )

    def only_arcs(self, kept: Bools) -> "Sentences":
        """The other words lose their heads and labels."""
        heads = np.where(kept, self.heads, UNKNOWN).astype(np.int32)
        return replace(self, heads=heads, labels=pc.if_else(heads != UNKNOWN, self.labels, None))

    def without_trees(self) -> "Sentences":
        unknown = np.full(self.words, UNKNOWN, np.int32)
        return replace(self, heads=unknown, labels=pa.nulls(self.words, pa.string()))


def _contiguous(values: pa.Array | pa.ChunkedArray) -> pa.Array:
    return values.combine_chunks() if isinstance(values, pa.ChunkedArray) else values


def _numbers(values: pa.Array | pa.ChunkedArray, null: int, dtype: Any) -> Array:
    # Always a writable copy: Numba compiles a kernel again for read-only arrays.
    return np.array(values.fill_null(null), dtype)
