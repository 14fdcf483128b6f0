"""Choosing each word's bundle of features, in two passes from left to right.

A bundle scores the sum of its parts (Müller, Schmid and Schütze 2013): one class for each
`Name=Value` in it, and one for the bundle as a whole. So a rare bundle learns from common ones.
"""

from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Ints
from xproj.base.kernels import inline, kernel
from xproj.perceptron.templates import hash_features, listed, new_rows
from xproj.perceptron.updates import Learner, reward
from xproj.perceptron.weights import MAX_CLASSES, STEP, Scorer, score_classes

UNDECIDED = -1
SHARED = ("form", "tag", "suffix1", "suffix2", "suffix3")
OWN = ("shape", "suffix4", "suffix5", "suffix6", "prefix1", "prefix2", "prefix3", "prefix4")
# w is the word, b the one before it and a the one after; bb and aa are one further.
ATOMS = (
    *(f"w.{name}" for name in (*SHARED, *OWN)),
    *(f"{word}.{name}" for word in ("bb", "b", "a", "aa") for name in (*SHARED, "bundle")),
)
TEMPLATES = listed("""
    w.tag, w.form, w.form w.tag, w.shape w.tag
    w.suffix1 w.tag, w.suffix2 w.tag, w.suffix3 w.tag, w.suffix4 w.tag, w.suffix5 w.tag
    w.suffix1, w.suffix2, w.suffix3, w.suffix4, w.suffix5, w.suffix6
    w.prefix1 w.tag, w.prefix2 w.tag, w.prefix3 w.tag, w.prefix4 w.tag
    b.form w.tag, b.tag w.tag, b.suffix2 w.tag, b.bundle w.tag, b.bundle w.tag w.suffix1
    a.form w.tag, a.tag w.tag, a.suffix2 w.tag, a.bundle w.tag, a.bundle w.tag w.suffix1
    b.form w.suffix1, b.tag w.form, a.tag w.form, b.suffix1 w.suffix1, a.suffix1 w.suffix1
    bb.form b.tag w.tag, bb.bundle b.tag w.tag, aa.bundle a.tag w.tag, b.tag a.tag w.tag
""")

_SHARED_COUNT, _COLUMN_COUNT, _ATOM_ROOM = len(SHARED), len(SHARED) + len(OWN), len(ATOMS) + 1
_PASSES, MARGIN, _LOWEST = 2, 60 * STEP, -(1 << 60)


class Bundles(NamedTuple):
    """Those of each tag code stand together, the commonest first."""

    of_tag: Ints  # where each tag code's start, and the last one's end
    starts: Ints  # where each bundle's `classes` do
    classes: Ints
    widths: Ints  # for each tag code, how many classes its bundles use


class Words(NamedTuple):
    offsets: Ints
    columns: Ints  # SHARED, then OWN
    tags: Ints


@kernel
def choose_bundles(
    scorer: Scorer,
    learner: Learner,
    bundles: Bundles,
    words: Words,
    right: Ints,
    time: int,
    sure: int,
) -> Ints:
    """Each word's bundle; UNDECIDED if its tag has none. It learns if `right` is not empty.

    A choice that leads by more than `sure` is not made again in the second pass.
    """
    chosen = np.full(len(words.tags), UNDECIDED, np.int64)
    leads = np.zeros(len(words.tags), np.int64)
    atoms, rows = np.zeros(_ATOM_ROOM, np.uint32), new_rows(scorer.templates)
    scores = np.zeros(MAX_CLASSES, np.int32)
    for s in range(len(words.offsets) - 1):
        start, end = words.offsets[s], words.offsets[s + 1]
        for _ in range(_PASSES):
            for at in range(start, end):
                if leads[at] > sure:
                    continue
                first, last = bundles.of_tag[words.tags[at]], bundles.of_tag[words.tags[at] + 1]
                if last - first <= 1:
                    chosen[at] = first if last > first else UNDECIDED
                    continue
                _read_atoms(words, chosen, start, end, at, atoms)
                hash_features(scorer.templates, scorer.shift, atoms, rows)
                score_classes(scorer.weights, rows, bundles.widths[words.tags[at]], scores)
                chosen[at], second, leads[at] = _best_two(bundles, scores, first, last)
                answer = right[at] if len(right) else UNDECIDED
                if answer >= first and (chosen[at] != answer or leads[at] < MARGIN):
                    rival = second if chosen[at] == answer else chosen[at]
                    _reward(learner, rows, bundles, answer, STEP, time + s)
                    _reward(learner, rows, bundles, rival, -STEP, time + s)
    return chosen


@inline
def _read_atoms(words: Words, chosen: Ints, start: int, end: int, at: int, atoms: Ints) -> None:
    for column in range(_COLUMN_COUNT):
        atoms[column] = words.columns[at, column]
    place = _COLUMN_COUNT
    for other in (at - 2, at - 1, at + 1, at + 2):
        inside = start <= other < end
        for column in range(_SHARED_COUNT):
            atoms[place + column] = words.columns[other, column] if inside else 1
        atoms[place + _SHARED_COUNT] = chosen[other] + 2 if inside else 0
        place += _SHARED_COUNT + 1
    atoms[place] = 0


@inline
def _sum(bundles: Bundles, scores: Ints, bundle: int) -> int:
    total = 0
    for part in range(bundles.starts[bundle], bundles.starts[bundle + 1]):
        total += scores[bundles.classes[part]]
    return total


@inline
def _best_two(bundles: Bundles, scores: Ints, first: int, last: int) -> tuple[int, int, int]:
    """And the lead of the one over the other."""
    best = second = UNDECIDED
    highest = next_highest = _LOWEST
    for bundle in range(first, last):
        score = _sum(bundles, scores, bundle)
        if score > highest:
            best, highest, second, next_highest = bundle, score, best, highest
        elif score > next_highest:
            second, next_highest = bundle, score
    return best, second, highest - next_highest


@inline
def _reward(
    learner: Learner, rows: Ints, bundles: Bundles, bundle: int, change: int, time: int
) -> None:
    for part in range(bundles.starts[bundle], bundles.starts[bundle + 1]):
        reward(learner, rows, bundles.classes[part], change, time)
