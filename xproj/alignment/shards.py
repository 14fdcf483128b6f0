"""Cut a bitext into shards that are aligned apart: as large as memory allows, and alike in size."""

from collections.abc import Sequence
from math import ceil

import numpy as np

from xproj.base.arrays import offsets_of

# A cell is a source word and a target word of one sentence pair. This is some 60,000 pairs.
SHARD_CELLS = 50_000_000


def balanced_shards(cells: Sequence[int], most: int = SHARD_CELLS) -> list[int]:
    """The shard of each consecutive block of sentence pairs, given each block's cells."""
    offsets = offsets_of(np.array(cells, np.int64))
    shards = max(ceil(offsets[-1] / most), 1)
    middles = (offsets[:-1] + offsets[1:]) / 2 / max(offsets[-1], 1)
    return [min(int(middle * shards), shards - 1) for middle in middles]
