"""A bilingual word list, counted from word links."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Array
from xproj.trees.links import Links
from xproj.trees.sentences import Sentences


@dataclass(frozen=True, eq=False)
class Lexicon:
    entries: pa.Table
    """`source` (in lower case), its `tag` ("" if unknown), `target` (as spelt) and `weight`."""

    @classmethod
    def of(
        cls, source: pa.Array, target: pa.Array, weight: Array, tags: pa.Array | None = None
    ) -> "Lexicon":
        """From columns, in which the weights of repeated entries add up."""
        columns = {
            "source": pc.utf8_lower(source),
            "tag": pa.repeat("", len(source)) if tags is None else tags.fill_null(""),
            "target": target,
            "weight": np.asarray(weight, np.float64),
        }
        return cls(summed(pa.table(columns), "source", "tag", "target"))

    @classmethod
    def from_links(cls, source: Sentences, target: Sentences, links: Links) -> "Lexicon":
        """An entry's weight is its number of links."""
        left, right = links.words(source.offsets, target.offsets)
        forms = source.forms.take(left), target.forms.take(right)
        return cls.of(*forms, np.ones(len(left)), source.tags.take(left))

    @classmethod
    def merged(cls, parts: Iterable["Lexicon"]) -> "Lexicon":
        entries = pa.concat_tables(part.entries for part in parts)
        return cls(summed(entries, "source", "tag", "target"))

    def translate(self, words: pa.Array, tags: pa.Array | None = None) -> pa.StringArray:
        """Each word's heaviest translation, under its own tag if it has one there; else null."""
        words = pc.utf8_lower(words)
        best = _heaviest(self.entries["source"], self.entries, words)
        if tags is None:
            return best
        tagged = pc.binary_join_element_wise(self.entries["source"], self.entries["tag"], "\t")
        asked = pc.binary_join_element_wise(words, tags, "\t")
        return pc.coalesce(_heaviest(tagged, self.entries, asked), best)


def summed(table: pa.Table, *keys: str) -> pa.Table:
    """One row for each value of the keys, with the sum of its `weight`."""
    groups = table.group_by(keys, use_threads=False).aggregate([("weight", "sum")])
    return groups.rename_columns({"weight_sum": "weight"})


def _heaviest(keys: pa.Array, entries: pa.Table, asked: pa.Array) -> pa.StringArray:
    ranked = summed(entries.append_column("key", keys), "key", "target").sort_by(
        [("weight", "descending"), ("target", "ascending")]
    )
    # `index_in` finds a key's first row, which is now its heaviest.
    first = pc.index_in(asked, ranked["key"].combine_chunks())
    return ranked["target"].combine_chunks().take(first)
