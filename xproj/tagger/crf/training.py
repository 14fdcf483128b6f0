"""Training by AdaGrad on the marginal likelihood of the evidence.

A word with flat evidence teaches nothing itself, and takes whatever tag its spelling and its
neighbours suggest. That is how a function word that no source has gets one.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Floats, Ints
from xproj.base.kernels import kernel, routine, wide
from xproj.perceptron.templates import compile_templates
from xproj.perceptron.weights import LIMIT
from xproj.tagger.crf.chain import (
    WIDTH,
    Chain,
    FeatureTable,
    add_row,
    find_features,
    forward_backward,
    new_chain,
    score_word,
    table_of,
)
from xproj.tagger.crf.features import (
    ATOMS,
    OF_KNOWN_WORDS,
    TEMPLATES,
    Encoded,
    cluster_table,
    encode,
)
from xproj.tagger.crf.tagger import CrfTagger
from xproj.trees.sentences import Sentences

_WORDS_TO_SEE, _MIN_EPOCHS, _MAX_EPOCHS = 150_000, 2, 10
_MIN_BITS, _MAX_BITS = 14, 18
_RATE, _TRANSITION_RATE = np.float32(0.15), np.float32(0.05)
_SETTLED, _RARE_PAIR = np.float32(1e-4), np.float32(1e-2)  # gradients too small to follow


class _Transitions(NamedTuple):
    weights: Floats
    potentials: Floats
    squares: Floats  # of their gradients so far


class Tuning(NamedTuple):
    epochs: int
    kept: float = 1  # the weights that there are already are scaled by this
    caution: float = 1  # the sum of squared gradients that AdaGrad starts from
    unseen_odds: float = 1  # a form met n times passes for unseen with odds of this to n


def train_crf(
    text: Sentences,
    evidence: Floats,
    tags: Sequence[str],
    clusters: Sequence[Mapping[str, str] | None],
    seed: int = 1,
    words_to_see: int = _WORDS_TO_SEE,
) -> CrfTagger:
    """`evidence` is [word, tag]. `clusters` are a coarse and a fine clustering."""
    weights = np.zeros((1 << _MIN_BITS, WIDTH), np.int16)
    transitions = np.zeros((WIDTH + 1, WIDTH + 1), np.float32)
    tables = tuple(map(cluster_table, clusters))
    blank = CrfTagger(tuple(tags), TEMPLATES, weights, 1, transitions, tables)
    epochs = min(max(words_to_see // max(text.words, 1), _MIN_EPOCHS), _MAX_EPOCHS)
    return tune_crf(blank, text, evidence, Tuning(epochs), seed)


def tune_crf(
    start: CrfTagger, text: Sentences, evidence: Floats, tuning: Tuning, seed: int = 1
) -> CrfTagger:
    """A tagger that goes on learning from where `start` is."""
    words = encode(text, start.tags, start.clusters, start.listed)
    # A row is the top bits of a hash, so a table twice the size has each row twice.
    rows = max(1 << min((2 * text.words).bit_length(), _MAX_BITS), len(start.weights))
    grown = start.weights.repeat(rows // len(start.weights), axis=0)
    weights = grown * np.float32(start.scale * tuning.kept)
    table = table_of(weights, 1, compile_templates(start.templates, ATOMS))
    squares, pairs = np.full(rows, tuning.caution, np.float32), start.transitions * tuning.kept
    transitions = _Transitions(pairs, np.exp(pairs), np.ones_like(pairs))
    chain = new_chain(int(text.lengths.max(initial=0)), len(start.templates))
    evidence = np.pad(evidence.astype(np.float32), ((0, 0), (0, WIDTH - len(start.tags))))
    forms = np.unique(words.columns[:, 0], return_inverse=True)[1][words.of_word]
    uses = np.bincount(forms)
    random = np.random.default_rng(seed)
    for _ in range(tuning.epochs):
        is_hidden = random.random(text.words) < 1 / (1 + uses[forms] / tuning.unseen_odds)
        order = random.permutation(np.flatnonzero(text.lengths))
        hidden = is_hidden * len(OF_KNOWN_WORDS)
        _learn(table, squares, transitions, words, evidence, hidden, order, chain)
    scale = max(float(np.abs(weights).max()), 1e-6) / LIMIT
    rounded = np.rint(weights / np.float32(scale)).astype(np.int16)
    return replace(start, weights=rounded, scale=scale, transitions=transitions.weights)


@kernel
def _learn(
    table: FeatureTable,
    squares: Floats,
    transitions: _Transitions,
    words: Encoded,
    evidence: Floats,
    hidden: Ints,
    order: Ints,
    chain: Chain,
) -> None:
    pairs, gradients = np.zeros_like(transitions.weights), np.zeros_like(chain.marginals)
    for sentence in order:
        start, end = words.offsets[sentence], words.offsets[sentence + 1]
        find_features(table, words, start, end, chain)
        for at in range(start, end):
            score_word(table, words, start, at, hidden[at], chain)
        forward_backward(chain, transitions.potentials, end - start, pairs, np.float32(-1))
        for word in range(end - start):
            for tag in range(WIDTH):
                gradients[word, tag] = -chain.marginals[word, tag]
                chain.potentials[word, tag] *= evidence[start + word, tag]
        forward_backward(chain, transitions.potentials, end - start, pairs, np.float32(1))
        for word in range(end - start):
            for tag in range(WIDTH):
                gradients[word, tag] += chain.marginals[word, tag]
            _update(
                table.weights,
                squares,
                chain.features[word, hidden[start + word] :],
                gradients[word],
            )
        _update_transitions(transitions, pairs)


@routine
def _update(weights: Floats, squares: Floats, features: Ints, gradient: Floats) -> None:
    size = np.float32(0)
    for tag in range(WIDTH):
        size += gradient[tag] * gradient[tag]
    for row in features[: len(features) if size > _SETTLED else 0]:
        squares[row] += size
        add_row(weights, wide(row) * WIDTH, gradient, 0, _RATE / np.sqrt(squares[row]))


@routine
def _update_transitions(transitions: _Transitions, pairs: Floats) -> None:
    """This empties `pairs`."""
    for before in range(WIDTH + 1):
        for tag in range(WIDTH + 1):
            gradient, pairs[before, tag] = pairs[before, tag], 0
            if abs(gradient) > _RARE_PAIR:
                transitions.squares[before, tag] += gradient * gradient
                transitions.weights[before, tag] += (
                    _TRANSITION_RATE * gradient / np.sqrt(transitions.squares[before, tag])
                )
                transitions.potentials[before, tag] = np.exp(transitions.weights[before, tag])
