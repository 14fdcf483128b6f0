"""The head: a tagger, and a biaffine parser that reads its tags (Dozat and Manning 2017).

It runs in two ways on the same weights: through BiLSTMs, and around them. The first learns more of
its sources, word order included; the second carries further to a language unlike them.
"""

from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

from xproj.encoder.characters import BUCKETS, NO_FEATURE

NOT_GIVEN = -1
IMPOSSIBLE = -1e4
TREEBANKS = 64

_STATE, _SPELLING, _ARC, _LABEL = 256, 64, 128, 64
_VECTOR_DROPOUT, _DROPOUT, _WORD_DROPOUT = 0.2, 0.25, 0.05
_CHARACTER_DROPOUT, _TREEBANK_DROPOUT = 0.2, 0.1
_LENGTH_BOUNDS = (-15, -8, -5, -3, -2, -1, 0, 1, 2, 3, 5, 8, 15)
_LENGTHS = len(_LENGTH_BOUNDS) + 1


class Padded(NamedTuple):
    """[sentence, word, ...]"""

    vectors: Tensor
    characters: Tensor
    treebanks: Tensor
    tags: Tensor  # for the parser to read; where NOT_GIVEN, it reads the tagger's
    lengths: Tensor


class Logits(NamedTuple):
    tags: Tensor  # [sentence, word, tag]
    heads: Tensor  # [sentence, word, head], with the root at 0
    as_dependants: Tensor  # these two are for `Network.labels`
    as_heads: Tensor


class _BiLstm(nn.Module):
    """Two one-way LSTMs: packed sequences are several times slower on a CPU."""

    def __init__(self) -> None:
        super().__init__()
        self.forwards = nn.LSTM(_STATE, _STATE // 2, batch_first=True)
        self.backwards = nn.LSTM(_STATE, _STATE // 2, batch_first=True)

    def forward(self, inputs: Tensor, lengths: Tensor) -> Tensor:
        sentences = torch.arange(len(inputs), device=inputs.device)[:, None]
        places = torch.arange(inputs.shape[1], device=inputs.device)
        mirror = (lengths[:, None] - 1 - places) % inputs.shape[1]
        backwards = self.backwards(inputs[sentences, mirror])[0][sentences, mirror]
        return torch.cat([self.forwards(inputs)[0], backwards], -1)


class Network(nn.Module):
    def __init__(self, width: int, tags: int, labels: int) -> None:
        super().__init__()
        self.vectors = nn.Linear(width, _STATE)
        self.characters = nn.EmbeddingBag(BUCKETS, _SPELLING, mode="sum", padding_idx=NO_FEATURE)
        # It takes up what only one source's treebank does (Stymne et al. 2018). The target is 0.
        self.treebanks = nn.Embedding(TREEBANKS, _SPELLING, padding_idx=0)
        self.spelling = nn.Linear(_SPELLING, _STATE, bias=False)
        self.first, self.second = _BiLstm(), _BiLstm()
        self.tagger, self.tags = nn.Linear(_STATE, tags), nn.Embedding(tags, _STATE)
        self.root = nn.Parameter(torch.zeros(_STATE))
        self.dependant = nn.Linear(_STATE, _ARC + _LABEL)
        self.head = nn.Linear(_STATE, _ARC + _LABEL)
        self.arcs, self.arc_lengths = nn.Linear(_ARC, _ARC), nn.Linear(_ARC, _LENGTHS)
        self.label_lengths = nn.Embedding(_LENGTHS, _LABEL)
        self.labeller = nn.Linear(3 * _LABEL, labels)
        for layer in (self.characters, self.arcs, self.label_lengths):
            nn.init.zeros_(layer.weight)
        self.tags.weight.data *= 0.1
        self.treebanks.weight.data *= 0.3

    def forward(self, batch: Padded, recurrent: bool) -> Logits:
        words = self._dropped(functional.gelu(self._words(batch)))
        if recurrent:
            words = words + self._dropped(self.first(words, batch.lengths))
        tags = self.tagger(words)
        words = words + self.tags(torch.where(batch.tags == NOT_GIVEN, tags.argmax(-1), batch.tags))
        if recurrent:
            words = words + self._dropped(self.second(words, batch.lengths))
        nodes = torch.cat([self.root.expand(len(words), 1, -1), words], 1)
        dependants = self._dropped(functional.gelu(self.dependant(words)))
        heads = self._dropped(functional.gelu(self.head(nodes)))
        arcs = self.arcs(dependants[..., :_ARC]) @ heads[..., :_ARC].transpose(1, 2)
        places = torch.arange(nodes.shape[1], device=nodes.device)
        lengths = _length_classes(places[None, :], places[1:, None]).expand(len(words), -1, -1)
        arcs = arcs + self.arc_lengths(dependants[..., :_ARC]).gather(2, lengths)
        absent = (places > batch.lengths[:, None, None]) | (places == places[1:, None])
        arcs = arcs.masked_fill(absent, IMPOSSIBLE)
        return Logits(tags, arcs, dependants[..., _ARC:], heads[..., _ARC:])

    def labels(self, logits: Logits, heads: Tensor) -> Tensor:
        """[sentence, word, label], for each word's arc from the given head."""
        above = logits.as_heads[torch.arange(len(heads), device=heads.device)[:, None], heads]
        places = torch.arange(1, heads.shape[1] + 1, device=heads.device)
        own = logits.as_dependants + self.label_lengths(_length_classes(heads, places))
        labels: Tensor = self.labeller(torch.cat([own, above, own * above], -1))
        return labels

    def add_labels(self, count: int) -> None:
        weight, bias = self.labeller.weight.data, self.labeller.bias.data
        self.labeller.weight = nn.Parameter(functional.pad(weight, (0, 0, 0, count)))
        self.labeller.bias = nn.Parameter(functional.pad(bias, (0, count)))

    def _words(self, batch: Padded) -> Tensor:
        vectors = self._dropped(batch.vectors, _VECTOR_DROPOUT)
        vectors = vectors * self._kept(vectors[..., :1], _WORD_DROPOUT)
        characters = batch.characters * self._kept(batch.characters, _CHARACTER_DROPOUT)
        spelt = self.characters(characters.flatten(0, 1)).unflatten(0, characters.shape[:2])
        treebanks = self.treebanks(batch.treebanks * self._kept(batch.treebanks, _TREEBANK_DROPOUT))
        words: Tensor = self.vectors(vectors) + self.spelling(spelt + treebanks)
        return words

    def _kept(self, like: Tensor, dropout: float) -> Tensor | int:
        return torch.rand(like.shape, device=like.device) >= dropout if self.training else 1

    def _dropped(self, states: Tensor, dropout: float = _DROPOUT) -> Tensor:
        """One mask for all of a sentence's words."""
        if not self.training:
            return states
        return states * functional.dropout(torch.ones_like(states[:, :1]), dropout)


def _length_classes(heads: Tensor, words: Tensor) -> Tensor:
    """An arc from the root has the class of length 0."""
    bounds = torch.tensor(_LENGTH_BOUNDS, device=heads.device)
    return torch.bucketize((heads - words) * (heads > 0), bounds)
