"""Forward-backward over one sentence's tags."""

from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Array, Floats, Ints
from xproj.base.kernels import inline, kernel, routine, wide
from xproj.perceptron.lanes import LANES, filled, load, store
from xproj.perceptron.templates import ROW_WIDTH, Templates, hash_features
from xproj.perceptron.vectors import prefetch_to_read
from xproj.tagger.crf.features import ATOM_ROOM, Encoded, read_atoms

WIDTH = 17  # tags; a constant makes the inner loops fast. A smaller set leaves some unused
EDGE = WIDTH  # the row and column of the transitions from and to a sentence's ends
_LAST = 2 * LANES  # a row is two vectors and one number
_ZERO, _TINY, _NEGLIGIBLE, _LOWEST = (np.float32(x) for x in (0, 1e-30, 1e-5, -25))


class FeatureTable(NamedTuple):
    weights: Array  # [feature, tag]
    scale: np.float32  # what one unit of weight scores
    templates: Templates
    shift: np.uint64


class Chain(NamedTuple):
    """Working space, with a row for each word of the longest sentence."""

    features: Ints
    potentials: Floats
    forward: Floats
    marginals: Floats
    backward: Floats  # two rows
    atoms: Ints


def table_of(weights: Array, scale: float, templates: Templates) -> FeatureTable:
    return FeatureTable(
        weights, np.float32(scale), templates, np.uint64(33 - len(weights).bit_length())
    )


def new_chain(longest: int, templates: int) -> Chain:
    potentials, forward, marginals = np.zeros((3, longest, WIDTH), np.float32)
    features, backward = np.zeros((longest, templates), np.uint32), np.zeros((2, WIDTH), np.float32)
    return Chain(features, potentials, forward, marginals, backward, np.zeros(ATOM_ROOM, np.uint32))


@kernel
def marginals_of(table: FeatureTable, transitions: Floats, words: Encoded, chain: Chain) -> Floats:
    """[word, tag]. `transitions` are potentials, not their logs."""
    result, no_pairs = (
        np.zeros((len(words.of_word), WIDTH), np.float32),
        np.zeros((0, 0), np.float32),
    )
    for sentence in range(len(words.offsets) - 1):
        start, end = words.offsets[sentence], words.offsets[sentence + 1]
        if end > start:
            find_features(table, words, start, end, chain)
            for at in range(start, end):
                score_word(table, words, start, at, wide(0), chain)
            forward_backward(chain, transitions, end - start, no_pairs, _ZERO)
            for at in range(start, end):
                for tag in range(WIDTH):
                    result[at, tag] = chain.marginals[at - start, tag]
    return result


@inline
def add_row(total: Floats, place: int, values: Floats, start: int, factor: np.float32) -> None:
    """`total.flat[place:][:WIDTH] += factor * values.flat[start:][:WIDTH]`."""
    for lane in (0, LANES):
        store(total, place + lane, load(total, place + lane) + load(values, start + lane) * factor)
    total.flat[np.uint64(place + _LAST)] += factor * values.flat[np.uint64(start + _LAST)]


@routine
def find_features(table: FeatureTable, words: Encoded, start: int, end: int, chain: Chain) -> None:
    """A whole sentence's at once, so that their weights are on their way before they are read."""
    for at in range(start, end):
        features = chain.features[at - start]
        read_atoms(words, start, end, at, chain.atoms)
        hash_features(table.templates, table.shift, chain.atoms, features)
        for template in range(len(features)):
            features[template] //= ROW_WIDTH
            prefetch_to_read(table.weights, wide(features[template]) * WIDTH)
            prefetch_to_read(table.weights, wide(features[template]) * WIDTH + _LAST)


@routine
def score_word(
    table: FeatureTable, words: Encoded, start: int, at: int, hidden: int, chain: Chain
) -> None:
    """Its potentials, leaving out the first `hidden` templates."""
    low, high, last = filled(_ZERO), filled(_ZERO), _ZERO
    for row in chain.features[at - start, hidden:]:
        low = low + load(table.weights, wide(row) * WIDTH)
        high = high + load(table.weights, wide(row) * WIDTH + LANES)
        last += table.weights[row, _LAST]
    scores = chain.potentials[at - start]
    store(scores, 0, low)
    store(scores, LANES, high)
    scores[_LAST] = last
    allowed, best = words.allowed[words.of_word[at]], np.float32(-np.inf)
    for tag in range(WIDTH):
        best = max(best, scores[tag]) if allowed >> tag & 1 else best
    for tag in range(WIDTH):
        scores[tag] = (
            np.exp(max((scores[tag] - best) * table.scale, _LOWEST))
            if allowed >> tag & 1
            else _ZERO
        )


@routine
def forward_backward(
    chain: Chain, transitions: Floats, length: int, pairs: Floats, sign: np.float32
) -> None:
    """Fill `marginals`, and add `sign` times the expected transitions to `pairs`, if any."""
    _forward(chain, transitions, length)
    backward, arriving = chain.backward[0], chain.backward[1]
    for tag in range(WIDTH):
        backward[tag] = transitions[tag, EDGE]
    for word in range(length - 1, -1, -1):
        marginals = chain.marginals[word]
        for tag in range(WIDTH):
            marginals[tag] = chain.forward[word, tag] * backward[tag]
            arriving[tag] = backward[tag] * chain.potentials[word, tag]
        _normalise(marginals)
        if word:
            _step_back(chain.forward[word - 1], transitions, arriving, backward, pairs, sign)
    for tag in range(WIDTH if len(pairs) else 0):
        pairs[EDGE, tag] += sign * chain.marginals[0, tag]
        pairs[tag, EDGE] += sign * chain.marginals[length - 1, tag]


@routine
def _forward(chain: Chain, transitions: Floats, length: int) -> None:
    for word in range(length):
        here = chain.forward[word]
        for tag in range(WIDTH):
            here[tag] = _ZERO if word else transitions[EDGE, tag]
        for before in range(WIDTH if word else 0):
            share = chain.forward[word - 1, before]
            if share > _NEGLIGIBLE:
                add_row(here, 0, transitions, before * (WIDTH + 1), share)
        for tag in range(WIDTH):
            here[tag] *= chain.potentials[word, tag]
        _normalise(here)


@routine
def _step_back(
    forward: Floats,
    transitions: Floats,
    arriving: Floats,
    backward: Floats,
    pairs: Floats,
    sign: np.float32,
) -> None:
    total = _TINY
    for before in range(WIDTH):
        backward[before] = _ZERO
        if forward[before] > _NEGLIGIBLE:
            onward = _ZERO
            for tag in range(WIDTH):
                onward += transitions[before, tag] * arriving[tag]
            backward[before] = onward
            total += backward[before] * forward[before]
    for before in range(WIDTH):
        backward[before] /= total
        if len(pairs) and forward[before] > _NEGLIGIBLE:
            share, row = sign * forward[before] / total, before * (WIDTH + 1)
            for lane in (0, LANES):
                expected = load(transitions, row + lane) * share * load(arriving, lane)
                store(pairs, row + lane, load(pairs, row + lane) + expected)
            pairs[before, _LAST] += share * transitions[before, _LAST] * arriving[_LAST]


@routine
def _normalise(values: Floats) -> None:
    total = _TINY
    for tag in range(WIDTH):
        total += values[tag]
    for tag in range(WIDTH):
        values[tag] /= total
