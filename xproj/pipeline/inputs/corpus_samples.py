"""The start of a corpus, of bounded size, for the tables that are learnt on the driver."""

from collections.abc import Iterator

import numpy as np

from xproj.formats.contracts.alignments import links_of
from xproj.formats.tables import Table
from xproj.pipeline.parallel import Parallel
from xproj.projection.settings import Heuristic
from xproj.projection.sources import Source, usable_links
from xproj.trees.links import Links
from xproj.trees.sentences import Sentences


def opening_of(text: Table, words: int) -> Sentences:
    """Row groups of forms, until they hold so many words."""
    parts: list[Sentences] = []
    for shard in text.only("forms").corpus():
        if words <= 0:
            break
        parts.append(shard.load())
        words -= parts[-1].words
    return Sentences.concat(parts)


def linked_pairs(
    parallel: Parallel, source: str, heuristic: Heuristic, pairs: int
) -> Iterator[tuple[Sentences, Sentences, Links]]:
    """Batches of source sentences, their translations and links, until there are so many pairs."""
    table, flipped = parallel.links[source]
    for rows in table.batches():
        if pairs <= 0:
            break
        rows, pairs = rows[:pairs], pairs - len(rows)
        ids = np.asarray(rows["sentence_id"])
        theirs, ours = (
            Sentences.from_arrow(side.only("forms", "tags").rows_of(ids))
            for side in (parallel.sources[source], parallel.target)
        )
        links, _ = usable_links(ours, Source(theirs, *links_of(rows, flipped)), heuristic)
        yield theirs, ours, links
