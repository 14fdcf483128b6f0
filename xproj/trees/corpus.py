"""A training corpus as shards that are loaded a few at a time, so memory does not follow it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from math import ceil
from typing import NamedTuple, TypeVar

import numpy as np

from xproj.base.arrays import Ints
from xproj.trees.sentences import Sentences

Item = TypeVar("Item")

SHUFFLE_BUFFER_WORDS = 400_000
_SHARD_SENTENCES = 2000
_FEWEST_SAMPLED_SHARDS = 64


class Shard(NamedTuple):
    """A few thousand sentences at most, such as one Parquet row group."""

    sentences: int
    load: Callable[[], Sentences]


Corpus = Sequence[Shard]


def in_memory(sentences: Sentences, size: int = _SHARD_SENTENCES) -> list[Shard]:
    parts = pairwise([*range(0, len(sentences), size), len(sentences)])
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


def evenly(count: int, most: int) -> Ints:
    """The middles of `most` equal parts of `range(count)`; all of it if it is smaller."""
    parts = min(count, most)
    return (2 * np.arange(parts) + 1) * count // (2 * max(parts, 1))


def thinned_out(
    items: Iterable[Item], size: Callable[[Item], int], most: int
) -> tuple[list[Item], int]:
    """Every nth item of a stream, and that n, which doubles to keep their size within `most`."""
    kept, total, stride = list[Item](), 0, 1
    for number, item in enumerate(items):
        if number % stride == 0:
            kept.append(item)
            total += size(item)
        if total > most and len(kept) > 1:
            kept, stride = kept[::2], 2 * stride
            total = sum(map(size, kept))
    return kept, stride


def spread_rows(sizes: Sequence[int], wanted: int) -> Iterator[tuple[int, Ints]]:
    """Shards from all along a corpus, and places in each: about `wanted` rows, with few reads."""
    needed = ceil(wanted * len(sizes) / max(sum(sizes), 1))
    chosen = evenly(len(sizes), max(needed, min(wanted, _FEWEST_SAMPLED_SHARDS))).tolist()
    share = wanted / max(sum(sizes[shard] for shard in chosen), 1)
    return ((shard, evenly(sizes[shard], ceil(share * sizes[shard]))) for shard in chosen)


def spread_blocks(corpus: Corpus, sentences: int) -> Iterator[Sentences]:
    for shard, places in spread_rows([shard.sentences for shard in corpus], sentences):
        yield corpus[shard].load().take(places)


def spread_sentences(corpus: Corpus, sentences: int) -> Sentences:
    """About so many from all along the corpus, as one batch."""
    return Sentences.concat(list(spread_blocks(corpus, sentences)))


def spread_words(sentences: Sentences, words: float) -> Sentences:
    """About so many words, in sentences from all along a batch, which is often sorted."""
    count = min(len(sentences), int(len(sentences) * words / max(sentences.words, 1)) + 1)
    return sentences.take(np.arange(count) * len(sentences) // max(count, 1))
