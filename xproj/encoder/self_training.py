"""Adapting a head to the target: it learns from its own parses, on which projection votes too."""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil

import numpy as np

from xproj.base.arrays import offsets_of
from xproj.encoder.budget import shared_out
from xproj.encoder.embedded import Embedded
from xproj.encoder.head import Head
from xproj.encoder.settings import Schedule
from xproj.encoder.training import train_head
from xproj.encoder.trust import ProjectedPrior
from xproj.translation.reordering import in_order, target_order
from xproj.trees.corpus import spread_words
from xproj.trees.sentences import Sentences

_ROUNDS, _RATE = 2, 2e-3
_SOURCE_WORDS = 70_000  # in each round, so that the head does not drift from the gold trees
_SAMPLE_WORDS, _MOST_COPIES = 20_000, 10


def with_sample(
    head: Head, sources: Sequence[Embedded], sample: Embedded, schedule: Schedule
) -> Head:
    texts = [*_like_target(sources, sample.sentences, schedule.seed), *_copies(sample)]
    return train_head(texts, head, schedule._replace(epochs=2, rate=_RATE), "sample")


def self_trained(
    head: Head,
    sources: Sequence[Embedded],
    text: Embedded,
    sample: Embedded | None,
    prior: ProjectedPrior | None,
    schedule: Schedule,
) -> Head:
    for done in range(_ROUNDS):
        trees, tags = head.predict(text, prior, threads=schedule.threads)
        own = text._replace(sentences=trees, tag_weights=tags.max(axis=1))
        texts = [own, own, *_like_target(sources, trees, schedule.seed + done), *_copies(sample)]
        of_round = schedule._replace(seed=schedule.seed + done, epochs=1, rate=_RATE)
        head = train_head(texts, head, of_round, f"self-training {done + 1}")
    return head


def _copies(sample: Embedded | None) -> list[Embedded]:
    if sample is None:
        return []
    return [sample] * min(ceil(_SAMPLE_WORDS / sample.sentences.words), _MOST_COPIES)


def _like_target(sources: Sequence[Embedded], model: Sentences, seed: int) -> list[Embedded]:
    """Some of each treebank, in the target's word order. A word takes its vector with it."""
    each = shared_out([source.sentences.words for source in sources], _SOURCE_WORDS)
    random, texts = np.random.default_rng(seed), []
    for source in sources:
        whole = replace(source.sentences, ids=np.arange(len(source.sentences)))
        trees = spread_words(whole.take(random.permutation(len(whole))), each)
        shifts = whole.offsets[trees.ids] - offsets_of(trees.lengths)[:-1]
        order = target_order(trees, model, random)
        words = order + np.repeat(shifts, trees.lengths)
        texts.append(Embedded(in_order(trees, order), source.vectors[words], source.treebank))
    return texts
