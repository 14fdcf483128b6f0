"""A ragged batch of sentences: flat per-word columns plus offsets, as Arrow lays lists out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, pairwise
from typing import Annotated, get_type_hints

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Array, Bools, Floats, Ints, offsets_of
from xproj.trees.sentence import Sentence as Sentence
from xproj.trees.tags import NO_TAG, TAGS
from xproj.trees.word_column import Values, WordColumn

ROOT = 0
UNKNOWN = -1
MAX_WORDS = 500  # longer sentences are set aside in training; they are still parsed


@dataclass(frozen=True, eq=False)
class Sentences:
    """Sentence `i` is words `offsets[i]` to `offsets[i + 1]` of each per-word column.

    A field with a `WordColumn` is all that a column needs: the methods, the tables and the stage
    cache take their columns from here.
    """

    ids: Ints  # int64, one a sentence
    offsets: Ints  # int64, from 0
    forms: Annotated[pa.StringArray, WordColumn(pa.string(), "The words.")]
    tags: Annotated[
        pa.StringArray,
        WordColumn(pa.string(), "Each word's universal tag, of UDT's 12 or UD's 17."),
    ]
    heads: Annotated[
        Ints,
        WordColumn(pa.int32(), "Each word's head, from 1; 0 is the root, null unknown.", UNKNOWN),
    ]
    labels: Annotated[
        pa.StringArray, WordColumn(pa.string(), "Each word's relation to its head, or null.")
    ]
    weights: Annotated[
        Floats, WordColumn(pa.float32(), "How far to trust the arc. Null is 1.", 1, sparse=True)
    ]

    @classmethod
    def of_columns(cls, ids: Ints, offsets: Ints, **given: Values) -> "Sentences":
        """The columns that are not given are null."""
        words = int(offsets[-1])
        rest = {name: c.nulls(words) for name, c in WORD_COLUMNS.items() if name not in given}
        return cls(ids, offsets, **given, **rest)

    @classmethod
    def of(cls, sentences: Sequence[Sentence], ids: Sequence[int] | None = None) -> "Sentences":
        def values(name: str) -> Values:
            column = WORD_COLUMNS[name]
            lists = (getattr(s, name) or [None] * len(s.forms) for s in sentences)
            return column.held(pa.array(list(chain.from_iterable(lists)), column.type))

        return cls.of_columns(
            np.arange(len(sentences)) if ids is None else np.array(ids, np.int64),
            offsets_of(np.array([len(s.forms) for s in sentences], np.int64)),
            **{name: values(name) for name in Sentence._fields},
        )

    @classmethod
    def from_arrow(cls, rows: pa.RecordBatch | pa.Table) -> "Sentences":
        """From `sentence_id` and a list column for each word column.

        Any list column may be missing, or null in a row; one of `forms` and `tags` is needed.
        """
        names = rows.schema.names
        lengths = pc.list_value_length(rows["forms" if "forms" in names else "tags"]).fill_null(0)

        def flat(name: str) -> pa.Array:
            values = _contiguous(pc.list_flatten(rows[name]))
            given = np.repeat(np.asarray(rows[name].is_valid()), lengths.to_numpy())
            if given.all():
                return values
            return values.take(pa.array(np.cumsum(given) - 1, mask=~given))

        present = [n for n in WORD_COLUMNS if n in names and rows[n].null_count < len(rows)]
        return cls.of_columns(
            np.array(rows["sentence_id"].fill_null(0), np.int64),
            offsets_of(lengths.to_numpy()),
            **{name: WORD_COLUMNS[name].held(flat(name)) for name in present},
        )

    @classmethod
    def concat(cls, batches: Sequence["Sentences"]) -> "Sentences":
        if len(batches) <= 1:
            return batches[0] if batches else cls.of([])
        return cls(
            np.concatenate([b.ids for b in batches]),
            offsets_of(np.concatenate([b.lengths for b in batches])),
            **{n: c.concat([getattr(b, n) for b in batches]) for n, c in WORD_COLUMNS.items()},
        )

    def to_arrow(self) -> pa.RecordBatch:
        """`sentence_id`, and a list column for each word column."""
        lists = {n: c.stored(getattr(self, n), self.offsets) for n, c in WORD_COLUMNS.items()}
        return pa.record_batch({"sentence_id": pa.array(self.ids, pa.int64()), **lists})

    @property
    def columns(self) -> dict[str, Values]:
        return {name: getattr(self, name) for name in WORD_COLUMNS}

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
    def head_places(self) -> Ints:
        """Each word's head as a place in the per-word columns; negative if it is no word."""
        places = self.heads - 1 + np.repeat(self.offsets[:-1], self.lengths)
        return np.where(self.heads > ROOT, places, -1)

    @cached_property
    def tag_codes(self) -> Ints:
        """Each word's place in `TAGS`, as uint8."""
        return np.array(pc.index_in(self.tags, pa.array(TAGS)).fill_null(NO_TAG), np.uint8)

    def take(self, chosen: Array) -> "Sentences":
        """The sentences at these places, in this order; or those where a mask is true."""
        lengths = self.lengths[chosen]
        offsets = offsets_of(lengths)
        words = np.repeat(self.offsets[:-1][chosen] - offsets[:-1], lengths)
        words += np.arange(offsets[-1])
        return self.take_words(words, self.ids[chosen], offsets)

    def take_words(self, words: Ints, ids: Ints, offsets: Ints) -> "Sentences":
        """New sentences of the words at these places. Heads are not numbered again."""
        return Sentences(ids, offsets, **{n: v.take(words) for n, v in self.columns.items()})

    def between(self, first: int, end: int) -> "Sentences":
        """As `take` of consecutive places, but faster. It is a copy too."""
        words = slice(self.offsets[first], self.offsets[end])
        return Sentences(
            self.ids[first:end].copy(),
            self.offsets[first : end + 1] - words.start,
            **{n: c.concat([getattr(self, n)[words]]) for n, c in WORD_COLUMNS.items()},
        )

    def only_arcs(self, kept: Bools) -> "Sentences":
        """The other words lose their heads and labels."""
        heads = np.where(kept, self.heads, UNKNOWN).astype(np.int32)
        return replace(self, heads=heads, labels=pc.if_else(heads != UNKNOWN, self.labels, None))

    def without_tags(self) -> "Sentences":
        return replace(self, tags=pa.nulls(self.words, pa.string()))

    def without_trees(self) -> "Sentences":
        unknown = np.full(self.words, UNKNOWN, np.int32)
        return replace(self, heads=unknown, labels=pa.nulls(self.words, pa.string()))


WORD_COLUMNS: dict[str, WordColumn] = {
    name: hint.__metadata__[0]
    for name, hint in get_type_hints(Sentences, include_extras=True).items()
    if hasattr(hint, "__metadata__")
}


def _contiguous(values: pa.Array | pa.ChunkedArray) -> pa.Array:
    return values.combine_chunks() if isinstance(values, pa.ChunkedArray) else values
