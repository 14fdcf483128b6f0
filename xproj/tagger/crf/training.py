"""Training by AdaGrad on the marginal likelihood of the evidence.

A word with flat evidence teaches nothing itself, and takes whatever tag its spelling and its
neighbours suggest. That is how a function word that no source has gets one.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from xproj.arrays import Floats, Ints
from xproj.kernels import kernel, routine
from xproj.perceptron.templates import ROW_WIDTH, compile_templates
from xproj.perceptron.weights import LIMIT
from xproj.tagger.crf.chain import (
    WIDTH,
    Chain,
    FeatureTable,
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
_UNSEEN_ODDS = 1.0  # a form met n times passes for unseen with odds of this to n


class _Transitions(NamedTuple):
    weights: Floats
    potentials: Floats
    squares: Floats  # of their gradients so far


def train_crf(
    text: Sentences,
    evidence: Floats,
    tags: Sequence[str],
    clusters: Sequence[Mapping[str, str] | None],
    seed: int = 1,
    words_to_see: int = _WORDS_TO_SEE,
) -> CrfTagger:
    """`evidence` is [word, tag]. `clusters` are a coarse and a fine clustering."""
    tables = tuple(map(cluster_table, clusters))
    words, random = encode(text, tags, tables), np.random.default_rng(seed)
    bits = min(max((2 * text.words).bit_length(), _MIN_BITS), _MAX_BITS)
    table = table_of(
        np.zeros((1 << bits, WIDTH), np.float32), 1, compile_templates(TEMPLATES, ATOMS)
    )
    squares, ones = np.ones(1 << bits, np.float32), np.ones((WIDTH + 1, WIDTH + 1), np.float32)
    transitions = _Transitions(np.zeros_like(ones), ones, ones.copy())
    chain = new_chain(int(text.lengths.max(initial=0)), len(TEMPLATES))
    evidence = np.pad(evidence.astype(np.float32), ((0, 0), (0, WIDTH - len(tags))))
    _, forms, uses = np.unique(
        words.columns[words.of_word, 0], return_inverse=True, return_counts=True
    )
    for _ in range(min(max(words_to_see // max(text.words, 1), _MIN_EPOCHS), _MAX_EPOCHS)):
        is_hidden = random.random(text.words) < _UNSEEN_ODDS / (_UNSEEN_ODDS + uses[forms])
        order = random.permutation(np.flatnonzero(text.lengths))
        _learn(
            table,
            squares,
            transitions,
            words,
            evidence,
            is_hidden * len(OF_KNOWN_WORDS),
            order,
            chain,
        )
    scale = max(float(np.abs(table.weights).max()), 1e-6) / LIMIT
    weights = np.rint(table.weights / np.float32(scale)).astype(np.int16)
    return CrfTagger(tuple(tags), TEMPLATES, weights, scale, transitions.weights, tables)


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
        for at in range(start, end):
            score_word(table, words, start, end, at, hidden[at], chain)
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
    for feature in features[: len(features) if size > _SETTLED else 0]:
        row = feature // ROW_WIDTH
        squares[row] += size
        rate = _RATE / np.sqrt(squares[row])
        for tag in range(WIDTH):
            weights[row, tag] += rate * gradient[tag]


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
