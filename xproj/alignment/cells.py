"""Number the stem pairs that share a sentence pair, once, so that training only indexes arrays."""

from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Ints, offsets_of
from xproj.base.kernels import kernel


class Side(NamedTuple):
    """One language of a bitext."""

    offsets: Ints
    stems: Ints  # of each word
    tags: Ints  # of each word; all NO_TAG in an untagged language


class Cells(NamedTuple):
    """Each sentence pair is a grid with a row for each source word and a column for each target."""

    offsets: Ints  # where each grid starts
    entries: Ints  # each cell's stem pair
    source: Ints  # each stem pair's source stem
    target: Ints


def cells_of(source: Side, target: Side) -> Cells:
    lengths = np.diff(source.offsets)
    offsets = offsets_of(lengths * np.diff(target.offsets))
    # Untouched pages cost nothing, so there is room for every cell to be a new pair.
    cells = Cells(offsets, *(np.empty(offsets[-1], np.int32) for _ in range(3)))
    by_stem = np.argsort(source.stems, kind="stable")
    sentence_of = np.repeat(np.arange(len(lengths)), lengths)
    latest = np.full(target.stems.max(initial=0) + 1, -1, np.int32)
    count = _number(source, target, by_stem, sentence_of, latest, cells)
    return cells._replace(source=cells.source[:count], target=cells.target[:count])


@kernel
def _number(
    source: Side, target: Side, by_stem: Ints, sentence_of: Ints, latest: Ints, cells: Cells
) -> int:
    """One source stem at a time, so `latest`, by target stem, does the work of a hash table."""
    count, first, stem = 0, 0, -1
    for word in by_stem:
        if source.stems[word] != stem:
            stem, first = source.stems[word], count
        pair = sentence_of[word]
        others = target.stems[target.offsets[pair] : target.offsets[pair + 1]]
        row = cells.offsets[pair] + (word - source.offsets[pair]) * len(others)
        for j, other in enumerate(others):
            if latest[other] < first:
                latest[other] = count
                cells.source[count], cells.target[count] = stem, other
                count += 1
            cells.entries[row + j] = latest[other]
    return count
