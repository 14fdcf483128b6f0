"""Greedy tagging in two passes from left to right, and learning from its mistakes."""

import numpy as np

from xproj.base.arrays import Ints
from xproj.base.kernels import inline, kernel
from xproj.perceptron.templates import hash_features, new_rows
from xproj.perceptron.updates import Learner, reward
from xproj.perceptron.weights import MAX_CLASSES, STEP, Scorer, score_classes
from xproj.tagger.features import ATOM_ROOM, read_atoms

_PASSES = 2
_MARGIN = 20 * STEP
_LOWEST = -(1 << 60)


@kernel
def choose_tags(
    scorer: Scorer,
    learner: Learner,
    classes: int,
    words: Ints,
    offsets: Ints,
    right: Ints,
    time: int,
) -> Ints:
    """Each word's class. If `right` is not empty it holds for each word a bit for each class that
    counts as right, or 0 to teach nothing."""
    tags = np.full(len(words), -1, np.int32)
    atoms, rows = np.zeros(ATOM_ROOM, np.uint32), new_rows(scorer.templates)
    scores = np.zeros(MAX_CLASSES, np.int32)
    for s in range(len(offsets) - 1):
        for _ in range(_PASSES):
            for at in range(offsets[s], offsets[s + 1]):
                read_atoms(words, tags, offsets[s], offsets[s + 1], at, atoms)
                hash_features(scorer.templates, scorer.shift, atoms, rows)
                score_classes(scorer.weights, rows, classes, scores)
                tags[at] = _best(scores, classes, -1)
                if len(right) and right[at]:
                    good, bad = (
                        _best(scores, classes, right[at]),
                        _best(scores, classes, ~right[at]),
                    )
                    if bad >= 0 and scores[good] - scores[bad] < _MARGIN:
                        reward(learner, rows, good, STEP, time + s)
                        reward(learner, rows, bad, -STEP, time + s)
    return tags


@inline
def _best(scores: Ints, classes: int, among: int) -> int:
    best, highest = -1, _LOWEST
    for option in range(classes):
        if among >> option & 1 and scores[option] > highest:
            best, highest = option, scores[option]
    return best
