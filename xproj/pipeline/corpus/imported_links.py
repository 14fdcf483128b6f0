"""The links of an [[alignment]], streamed from text or Parquet into a table."""

from collections.abc import Iterator, Sequence
from itertools import chain, zip_longest

import numpy as np
import pyarrow as pa

from xproj.base.errors import InputError
from xproj.config.sections.annotated import Alignment
from xproj.formats.contracts.alignments import ALIGNMENTS, link_rows
from xproj.formats.links.reading import read_links
from xproj.formats.tables.foreign import is_parquet, read_foreign
from xproj.formats.tables.table import Table
from xproj.pipeline.store import Store
from xproj.trees.batches import rebatched
from xproj.trees.links import Links

_BATCH = 2000


def imported_links(
    store: Store, alignment: Alignment, sides: Sequence[Table], texts: Sequence[object], pairs: int
) -> Table:
    """`sides` have the words that the links count, read from `texts`; `pairs` is their number."""
    forward, reverse = alignment.forward, alignment.reverse

    def rows() -> Iterator[pa.Table]:
        if not is_parquet(forward[0]):
            return _link_rows(forward, reverse, sides, pairs)
        if reverse:
            cure = "Put those links in the table's columns reverse_first and reverse_second."
            raise InputError("a table of links takes no `reverse` file", cure, reverse[0])
        return chain.from_iterable(read_foreign(file, ALIGNMENTS) for file in forward)

    name = "import-" + "-".join(alignment.languages)
    return store.table(name, ALIGNMENTS, rows, forward=forward, reverse=reverse, annotated=texts)


def _link_rows(
    forward: Sequence[str], reverse: Sequence[str], sides: Sequence[Table], pairs: int
) -> Iterator[pa.Table]:
    one, other = (side.corpus()[0].load() for side in sides)

    def links(files: Sequence[str]) -> Iterator[Links]:
        expected = pairs if len(files) == 1 else None
        parts = (read_links(file, sides=(one, other), pairs=expected) for file in files)
        read = 0
        for batch in rebatched(chain.from_iterable(parts), _BATCH):
            read += len(batch)
            if read <= pairs and (len(batch) == _BATCH or read == pairs):
                yield batch
        if files and read != pairs:
            cause = f"there are links for {read:,} sentences, but [annotated] has {pairs:,}"
            cure = "Give a line for each sentence; an empty one where there are no links."
            raise InputError(cause, cure, files[0])

    start = 0
    for ahead, back in zip_longest(links(forward), links(reverse)):
        yield link_rows(pa.array(np.arange(start, start + len(ahead))), ahead, back)
        start += len(ahead)
