"""A ragged batch of word links: flat position columns plus offsets, as Arrow lays lists out."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, pairwise
from typing import TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Array, Bools, Floats, Ints, offsets_of

Link = tuple[int, int]
Lists: TypeAlias = pa.Array | pa.ChunkedArray


@dataclass(frozen=True, eq=False)
class Links:
    """Sentence pair `i` has links `offsets[i]` to `offsets[i + 1]`. Words count from 0."""

    offsets: Ints  # int64, from 0
    source: Ints  # int32
    target: Ints  # int32
    probabilities: Floats | None = None  # float32; None if the aligner gave none

    @classmethod
    def of(cls, pairs: Iterable[Iterable[Link]]) -> "Links":
        """From each sentence pair's (source word, target word) links."""
        rows = [list(links) for links in pairs]
        source, target = np.array(list(chain.from_iterable(rows)), np.int32).reshape(-1, 2).T
        lengths = np.array([len(links) for links in rows], np.int64)
        return cls(offsets_of(lengths), source.copy(), target.copy())

    @classmethod
    def from_arrow(
        cls, source: Lists, target: Lists, probabilities: Lists | None = None
    ) -> "Links":
        """From list columns of equal shape. A null row has no links, or no probabilities."""
        lengths = pc.list_value_length(source).fill_null(0).to_numpy()
        one, other = (np.array(pc.list_flatten(column), np.int32) for column in (source, target))
        links = cls(offsets_of(lengths), one, other)
        if probabilities is None or probabilities.null_count == len(probabilities):
            return links
        values = links.certainties
        given = np.repeat(np.asarray(probabilities.is_valid()), lengths)
        values[given] = np.asarray(pc.list_flatten(probabilities))
        return replace(links, probabilities=values)

    @classmethod
    def concat(cls, batches: Sequence["Links"]) -> "Links":
        if len(batches) <= 1:
            return batches[0] if batches else cls.of([])
        return cls(
            offsets_of(np.concatenate([b.lengths for b in batches])),
            np.concatenate([b.source for b in batches]),
            np.concatenate([b.target for b in batches]),
            None
            if all(b.probabilities is None for b in batches)
            else np.concatenate([b.certainties for b in batches]),
        )

    def to_arrow(self) -> tuple[pa.ListArray, pa.ListArray]:
        """The source and the target positions, each a list<int32> column."""
        offsets = pa.array(self.offsets, pa.int32())
        return (
            pa.ListArray.from_arrays(offsets, pa.array(self.source, pa.int32())),
            pa.ListArray.from_arrays(offsets, pa.array(self.target, pa.int32())),
        )

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __iter__(self) -> Iterator[list[Link]]:
        links = list(zip(self.source.tolist(), self.target.tolist(), strict=True))
        for start, end in pairwise(self.offsets.tolist()):
            yield links[start:end]

    @cached_property
    def lengths(self) -> Ints:
        return np.diff(self.offsets)

    @property
    def certainties(self) -> Floats:
        """Each link's probability; 1 if the aligner gave none."""
        given = self.probabilities
        return np.ones(len(self.source), np.float32) if given is None else given

    def flipped(self) -> "Links":
        return replace(self, source=self.target, target=self.source)

    def take(self, chosen: Array) -> "Links":
        """The pairs at these places, in this order; or those where a mask is true."""
        lengths = self.lengths[chosen]
        offsets = offsets_of(lengths)
        links = np.repeat(self.offsets[:-1][chosen] - offsets[:-1], lengths)
        links += np.arange(offsets[-1])
        return self._chosen(offsets, links)

    def only(self, kept: Bools) -> "Links":
        """The same pairs, with only the links where a mask is true."""
        return self._chosen(offsets_of(kept)[self.offsets], kept)

    def words(self, source_offsets: Ints, target_offsets: Ints) -> tuple[Ints, Ints]:
        """Each link's two ends as places in the per-word columns of two batches of sentences."""
        return (
            np.repeat(source_offsets[:-1], self.lengths) + self.source,
            np.repeat(target_offsets[:-1], self.lengths) + self.target,
        )

    def in_range(self, source_lengths: Ints, target_lengths: Ints) -> Bools:
        """For each link, whether both of its words exist in sentences of these lengths."""
        return (
            (self.source >= 0)
            & (self.target >= 0)
            & (self.source < np.repeat(source_lengths, self.lengths))
            & (self.target < np.repeat(target_lengths, self.lengths))
        )

    def _chosen(self, offsets: Ints, links: Array) -> "Links":
        probabilities = None if self.probabilities is None else self.probabilities[links]
        return Links(offsets, self.source[links], self.target[links], probabilities)
