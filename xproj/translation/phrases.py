"""A phrase table from word links (Koehn, Och and Marcu 2003)."""

from collections.abc import Iterable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Ints, offsets_of
from xproj.base.kernels import kernel
from xproj.translation.lexicon import summed
from xproj.trees.links import Links
from xproj.trees.sentences import Sentences

LONGEST = 4  # words on either side
SEPARATOR = "\t"  # a word may hold a space
_TRANSLATIONS = 4  # kept for each source phrase


def phrase_pairs(source: Sentences, target: Sentences, links: Links) -> pa.Table:
    """Count the pairs of spans that no link leaves.

    Columns: `source` (in lower case), `target`, `weight`, and `links`, in which bit
    `i * LONGEST + j` joins the pair's source word i to its target word j.
    """
    left, right = links.words(source.offsets, target.offsets)
    spans = _consistent_spans(source.offsets, links.offsets, left, right)
    pairs = {
        "source": span_texts(pc.utf8_lower(source.forms), spans[:, 0], spans[:, 1]),
        "target": span_texts(target.forms, spans[:, 2], spans[:, 3]),
        "links": spans[:, 4],
        "weight": np.ones(len(spans)),
    }
    return summed(pa.table(pairs), "source", "target", "links")


def phrase_table(counted: Iterable[pa.Table]) -> pa.Table:
    """Each source phrase's best translations, together, with their commonest `links`.

    `score` is log p(target | source) + log p(source | target), smoothed against rare phrases.
    """
    pairs = summed(pa.concat_tables(counted), "source", "target", "links")
    pairs = pairs.sort_by([("weight", "descending"), ("links", "descending")])
    groups = pairs.group_by(["source", "target"], use_threads=False)
    pairs = groups.aggregate([("weight", "sum"), ("links", "first")]).combine_chunks()
    counts, scores = pairs["weight_sum"].to_numpy(), np.zeros(len(pairs))
    for side in ("target", "source"):
        phrases = np.asarray(pc.index_in(pairs[side], pc.unique(pairs[side])))
        scores += np.log((counts - 0.5) / (np.bincount(phrases, counts)[phrases] + 1))
    order = np.lexsort((-scores, phrases))
    rank = np.arange(len(order)) - np.searchsorted(phrases[order], phrases[order])
    columns = {"source": pairs["source"], "target": pairs["target"], "links": pairs["links_first"]}
    return pa.table({**columns, "score": scores}).take(order[rank < _TRANSLATIONS])


def span_texts(words: pa.StringArray, starts: Ints, lengths: Ints) -> pa.StringArray:
    """The text of each span of a per-word column."""
    offsets = offsets_of(lengths)
    places = np.repeat(starts - offsets[:-1], lengths) + np.arange(offsets[-1])
    return pc.binary_join(pa.LargeListArray.from_arrays(offsets, words.take(places)), SEPARATOR)


@kernel
def _consistent_spans(offsets: Ints, link_offsets: Ints, left: Ints, right: Ints) -> Ints:
    """Rows of source start, source length, target start, target length and links."""
    spans = np.empty((offsets[-1] * LONGEST, 5), np.int64)
    count = 0
    for pair in range(len(offsets) - 1):
        links = range(link_offsets[pair], link_offsets[pair + 1])
        for start in range(offsets[pair], offsets[pair + 1]):
            low, high = 1 << 62, -1
            for last in range(start, min(start + LONGEST, offsets[pair + 1])):
                for link in links:
                    if left[link] == last:
                        low, high = min(low, right[link]), max(high, right[link])
                if high < 0 or high - low >= LONGEST:
                    continue
                inside, leaves = 0, False
                for link in links:
                    if low <= right[link] <= high:
                        if start <= left[link] <= last:
                            inside |= 1 << (left[link] - start) * LONGEST + right[link] - low
                        else:
                            leaves = True
                if not leaves:
                    span = spans[count]
                    span[0], span[1] = start, last - start + 1
                    span[2], span[3], span[4] = low, high - low + 1, inside
                    count += 1
    return spans[:count]
