"""Samples of bounded size from all along a corpus, for what is learnt in one process.

A corpus is often sorted by book or by genre, so its start does not stand for it.
"""

from collections.abc import Iterator
from itertools import islice
from math import ceil

import numpy as np
import pyarrow as pa

from xproj.formats.contracts.alignments import links_of
from xproj.formats.tables.table import SHARD_SENTENCES, Table
from xproj.pipeline.corpus.parallel import Parallel, sources_in
from xproj.projection.settings import Heuristic
from xproj.projection.sources import Source, usable_links
from xproj.trees.batches import rebatched
from xproj.trees.corpus import evenly, spread_blocks, spread_sentences
from xproj.trees.links import Links
from xproj.trees.sentences import Sentences

_GROUPS_TO_MEASURE, _GROUPS_AT_ONCE = 8, 10


def sample_of(text: Table, words: int) -> Sentences:
    """About so many words, or all that there are."""
    corpus = text.only("forms").corpus()
    measured = Sentences.concat([corpus[n].load() for n in evenly(len(corpus), _GROUPS_TO_MEASURE)])
    sentences = ceil(words * len(measured) / max(measured.words, 1))
    return spread_sentences(corpus, sentences)


def linked_pairs(
    parallel: Parallel, source: str, heuristic: Heuristic, pairs: int
) -> Iterator[tuple[Sentences, Sentences, Links]]:
    """Batches of source sentences, their translations and links: about so many pairs in all."""
    table, flipped = parallel.links[source]
    for rows in _in_batches(table.spread(pairs)):
        ids = np.asarray(rows["sentence_id"])
        theirs, ours = (
            Sentences.from_arrow(side.only("forms", "tags").rows_of(ids))
            for side in (parallel.sources[source], parallel.target)
        )
        links, _ = usable_links(ours, Source(theirs, *links_of(rows, flipped)), heuristic)
        yield theirs, ours, links


def linked_sample(
    parallel: Parallel, sentences: int, forms: bool = False
) -> Iterator[tuple[Sentences, dict[str, Source]]]:
    """Batches of the target's words, each with every source's trees and links."""
    tables = parallel.source_tables("tags", "heads", "labels", *["forms"] * forms)
    blocks = spread_blocks(parallel.words.only("forms").corpus(), sentences)
    for words in rebatched(blocks, SHARD_SENTENCES):
        rows = {name: table.rows_of(words.ids) for name, table in tables.items()}
        yield words, sources_in(rows, parallel.flipped)


def _in_batches(groups: Iterator[pa.Table]) -> Iterator[pa.Table]:
    """Several row groups at a time, since each look-up of the other tables has a fixed cost."""
    while some := list(islice(groups, _GROUPS_AT_ONCE)):
        yield pa.concat_tables(some)
