"""A training corpus as shards that are loaded a few at a time, so memory does not follow it."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xproj.trees.sentences import Sentences

SHUFFLE_BUFFER_WORDS = 400_000
_SHARD_SENTENCES = 2000


class Shard(NamedTuple):
    """A few thousand sentences at most, such as one Parquet row group."""

    sentences: int
    load: Callable[[], Sentences]


Corpus = Sequence[Shard]


def in_memory(sentences: Sentences) -> list[Shard]:
    parts = pairwise([*range(0, len(sentences), _SHARD_SENTENCES), len(sentences)])
    return [Shard(end - first, partial(sentences.between, first, end)) for first, end in parts]


def shuffled(corpus: Corpus, random: np.random.Generator) -> Iterator[Sentences]:
    """One pass: the shards in random order, and the sentences of each bufferful too."""
    buffer: list[Sentences] = []
    order = random.permutation(len(corpus))
    for shard in order:
        buffer.append(corpus[shard].load())
        if shard == order[-1] or sum(part.words for part in buffer) >= SHUFFLE_BUFFER_WORDS:
            block = Sentences.concat(buffer)
            buffer = []
            yield block.take(random.permutation(len(block)))
