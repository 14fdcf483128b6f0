"""Sentences as padded tensors, in batches of like length."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import torch
from torch import Tensor

from xproj.base.arrays import Array, Bools, Ints
from xproj.encoder.characters import character_features
from xproj.encoder.devices import device
from xproj.encoder.embedded import TARGET, Embedded
from xproj.encoder.network import NOT_GIVEN, TREEBANKS, Padded
from xproj.trees.sentences import Sentences


class Places(NamedTuple):
    """[sentence, word]: where a batch's words are in the per-word columns."""

    words: Ints
    real: Bools

    def of(self, column: Array, padding: int = NOT_GIVEN) -> Tensor:
        values = column[self.words]
        values[~self.real] = padding
        return torch.from_numpy(values).to(device())


class Inputs:
    """What the network reads of some texts, joined."""

    def __init__(self, texts: Sequence[Embedded], tags: Sequence[str]) -> None:
        self.sentences = Sentences.concat([text.sentences for text in texts])
        self.tags = codes(self.sentences.tags, tags)
        self._vectors = np.concatenate([text.vectors for text in texts])
        slots = [text.treebank and 1 + (text.treebank - 1) % (TREEBANKS - 1) for text in texts]
        self._treebanks = np.repeat(slots, [text.sentences.words for text in texts])
        # A source's spelling would only be a false friend.
        self.is_target = self._treebanks == TARGET
        self._characters = character_features(self.sentences) * self.is_target[:, None]

    def padded(self, places: Places) -> Padded:
        return Padded(
            places.of(self._vectors, 0).float(),
            places.of(self._characters, 0),
            places.of(self._treebanks, 0),
            places.of(self.tags),
            torch.from_numpy(places.real.sum(axis=1)).to(device()),
        )


def codes(values: pa.StringArray, names: Sequence[str]) -> Ints:
    places = pc.index_in(values, pa.array(names, pa.string()))
    return np.array(places.fill_null(NOT_GIVEN), np.int64)


def like_lengths(lengths: Array, size: int) -> Iterator[Ints]:
    """Groups of places, each of at most `size` when padded, or else of one."""
    order, first = np.argsort(lengths, kind="stable"), 0
    for last, length in enumerate(lengths[order].tolist()):
        if last > first and (last - first + 1) * length > size:
            yield order[first:last]
            first = last
    if len(order):
        yield order[first:]


def places_of(sentences: Sentences, chosen: Ints) -> Places:
    numbers = np.arange(sentences.lengths[chosen].max())
    real = numbers < sentences.lengths[chosen, None]
    return Places((sentences.offsets[chosen, None] + numbers) * real, real)
