"""Samples of bounded size from all along a corpus, for what is learnt on the driver.

A corpus is often sorted by book or by genre, so its start does not stand for it.
"""

from collections.abc import Iterator
from math import ceil

import numpy as np

from xproj.formats.contracts.alignments import links_of
from xproj.formats.tables import Table
from xproj.pipeline.parallel import Parallel
from xproj.projection.settings import Heuristic
from xproj.projection.sources import Source, usable_links
from xproj.trees.corpus import evenly, spread_blocks
from xproj.trees.links import Links
from xproj.trees.sentences import Sentences

_GROUPS_TO_MEASURE = 8


def sample_of(text: Table, words: int) -> Sentences:
    """About so many words, or all that there are."""
    corpus = text.only("forms").corpus()
    measured = Sentences.concat([corpus[n].load() for n in evenly(len(corpus), _GROUPS_TO_MEASURE)])
    sentences = ceil(words * len(measured) / max(measured.words, 1))
    return Sentences.concat(list(spread_blocks(corpus, sentences)))


def linked_pairs(
    parallel: Parallel, source: str, heuristic: Heuristic, pairs: int
) -> Iterator[tuple[Sentences, Sentences, Links]]:
    """Batches of source sentences, their translations and links: about so many pairs in all."""
    table, flipped = parallel.links[source]
    for rows in table.spread(pairs):
        ids = np.asarray(rows["sentence_id"])
        theirs, ours = (
            Sentences.from_arrow(side.only("forms", "tags").rows_of(ids))
            for side in (parallel.sources[source], parallel.target)
        )
        links, _ = usable_links(ours, Source(theirs, *links_of(rows, flipped)), heuristic)
        yield theirs, ours, links
