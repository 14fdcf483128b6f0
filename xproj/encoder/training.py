"""Training a head on whole or partial trees: a word teaches whichever of its columns it has."""

from collections.abc import Sequence
from copy import deepcopy
from math import ceil

import numpy as np
import pyarrow.compute as pc
import torch
from torch import Tensor
from torch.nn import functional

from xproj.base.arrays import Floats
from xproj.base.progress import progress
from xproj.encoder.batches import Inputs, codes, like_lengths, places_of
from xproj.encoder.devices import device, torch_threads
from xproj.encoder.embedded import Embedded
from xproj.encoder.head import Head
from xproj.encoder.network import NOT_GIVEN, Network
from xproj.encoder.settings import Schedule
from xproj.evaluation.attachment import main_labels
from xproj.trees.sentences import ROOT, Sentences

_BATCH_WORDS, _LENGTH_JITTER = 500, 4
_FEWEST_STEPS, _MOST_EPOCHS = 200, 30  # a small treebank needs more passes
_WARM_UP, _DECAY, _LARGEST_GRADIENT = 0.05, 0.5, 5.0


def train_head(
    texts: Sequence[Embedded], start: Head | Sequence[str], schedule: Schedule, title: str
) -> Head:
    """`start` is a head to go on from, which is left as it is; or else the tags of a new one."""
    tags = start.tags if isinstance(start, Head) else tuple(start)
    inputs, random = Inputs(texts, tags), np.random.default_rng(schedule.seed)
    trees = inputs.sentences
    labels = _labels(trees, start.labels if isinstance(start, Head) else ())
    gold = inputs.tags, trees.heads.astype(np.int64), codes(main_labels(trees), labels)
    tag_weights = np.concatenate([_tag_weights(text) for text in texts])
    needed = ceil(_FEWEST_STEPS * _BATCH_WORDS / trees.words)
    groups = []
    for _ in range(max(schedule.epochs, min(needed, _MOST_EPOCHS))):
        lengths = trees.lengths + _LENGTH_JITTER * random.random(len(trees))
        of_epoch = list(like_lengths(lengths, _BATCH_WORDS))
        groups += [of_epoch[place] for place in random.permutation(len(of_epoch))]

    with (
        torch_threads(schedule.threads),
        torch.random.fork_rng(),
        progress(title, len(groups)) as advance,
    ):
        torch.manual_seed(schedule.seed)
        if isinstance(start, Head):
            network = deepcopy(start.network)
            network.add_labels(len(labels) - len(start.labels))
        else:
            network = Network(texts[0].vectors.shape[1], len(tags), len(labels)).to(device())
        network.train().characters.requires_grad_(bool(inputs.is_target.any()))
        optimiser = torch.optim.AdamW(
            network.parameters(), betas=(0.9, 0.95), weight_decay=_DECAY, fused=True
        )
        for step, group in enumerate(groups):
            rise, fall = (step + 1) / (_WARM_UP * len(groups)), 1 - step / len(groups)
            optimiser.param_groups[0]["lr"] = schedule.rate * min(rise, fall)
            places = places_of(trees, group)
            batch, (of_tags, of_heads, of_labels) = inputs.padded(places), map(places.of, gold)
            is_read = torch.rand(len(group), 1, device=device()) < schedule.read_tags
            batch = batch._replace(tags=torch.where(is_read, batch.tags, NOT_GIVEN))
            logits = network(batch, recurrent=step % 2 == 0)
            weights = places.of(trees.weights, 0) * (of_heads != NOT_GIVEN)
            loss = _loss(logits.tags, of_tags, places.of(tag_weights, 0))
            loss += _loss(logits.heads, of_heads, weights)
            loss += _loss(network.labels(logits, of_heads.clamp(min=0)), of_labels, weights)
            optimiser.zero_grad()
            loss.backward()
            torch.nn.utils.clip_grad_norm_(network.parameters(), _LARGEST_GRADIENT)
            optimiser.step()
            advance(1)
    if isinstance(start, Head):
        return Head(tags, labels, network.eval(), start.listed)
    return Head(tags, labels, network.eval())


def _loss(logits: Tensor, gold: Tensor, weights: Tensor) -> Tensor:
    losses = functional.cross_entropy(
        logits.flatten(0, 1), gold.flatten(), ignore_index=NOT_GIVEN, reduction="none"
    )
    return (losses * weights.flatten()).sum() / _BATCH_WORDS


def _tag_weights(text: Embedded) -> Floats:
    given = text.tag_weights
    return np.ones(text.sentences.words, np.float32) if given is None else given


def _labels(trees: Sentences, known: tuple[str, ...]) -> tuple[str, ...]:
    """Those known so far, and then the others. The root's is first."""
    labels, given = main_labels(trees), np.asarray(trees.labels.is_valid())
    of_roots = pc.value_counts(labels.filter(given & (trees.heads == ROOT))).to_pylist()
    root = max(of_roots, key=lambda pair: pair["counts"])["values"] if of_roots else "root"
    used = sorted(pc.unique(labels.filter(given)).to_pylist())
    return tuple(dict.fromkeys((*(known or (root, "dep")), *used)))
