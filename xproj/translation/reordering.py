"""Give a source treebank the target's word order, as projected trees show it (Rasooli and Collins
2019)."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Array, Bools, Floats, Ints
from xproj.base.kernels import kernel
from xproj.evaluation.attachment import main_labels
from xproj.trees.sentences import ROOT, Sentences
from xproj.trees.tags import TAGS

# The scheme fixes the side of these, whatever the language.
_FIXED = ("punct", "p", "conj", "flat", "fixed", "mwe", "appos", "goeswith", "list")
_SMOOTHING = 5
_SHARPENING = 2  # projections keep too much of the sources' order


class _Arcs(NamedTuple):
    labels: Ints
    kinds: Ints  # label and tag
    leftward: Bools
    lengths: Ints
    weights: Floats  # 0 for a word that hangs from no other

    @classmethod
    def of(cls, trees: Sentences, names: pa.StringArray) -> "_Arcs":
        labels = np.array(pc.index_in(main_labels(trees), names).fill_null(len(names)), np.int64)
        gaps = trees.head_places - np.arange(trees.words)
        weights = trees.weights * (trees.heads > ROOT)
        return cls(labels, labels * len(TAGS) + trees.tag_codes, gaps > 0, np.abs(gaps), weights)

    def mean(self, groups: Ints, count: int, values: Array, prior: Array | float) -> Floats:
        totals = np.bincount(groups, self.weights * values, count) + _SMOOTHING * prior
        return np.asarray(totals / (np.bincount(groups, self.weights, count) + _SMOOTHING))


def reordered(treebank: Sentences, projected: Sentences, random: np.random.Generator) -> Sentences:
    return in_order(treebank, target_order(treebank, projected, random))


def target_order(treebank: Sentences, projected: Sentences, random: np.random.Generator) -> Ints:
    """Just enough dependents change sides for each kind to lean as it does in the target."""
    names = pc.unique(main_labels(treebank))
    ours, theirs, labels = _Arcs.of(treebank, names), _Arcs.of(projected, names), len(names) + 1
    by_label = theirs.mean(
        theirs.labels, labels, theirs.leftward, ours.mean(ours.labels, labels, ours.leftward, 0.5)
    )
    wanted = theirs.mean(
        theirs.kinds, labels * len(TAGS), theirs.leftward, np.repeat(by_label, len(TAGS))
    )
    wanted = (wanted**_SHARPENING / (wanted**_SHARPENING + (1 - wanted) ** _SHARPENING))[ours.kinds]
    now = ours.mean(ours.kinds, labels * len(TAGS), ours.leftward, 0.5)[ours.kinds]
    flips = random.random(treebank.words) < np.where(
        ours.leftward, 1 - wanted / now, 1 - (1 - wanted) / (1 - now)
    )
    is_fixed = np.asarray(pc.is_in(names, pa.array(_FIXED)))[ours.labels]
    flips &= (treebank.heads > ROOT) & ~is_fixed
    leftward = ours.leftward ^ flips

    # Where dependents have moved, each goes as far out as its label does in the target.
    reach = theirs.mean(
        2 * theirs.labels + theirs.leftward, 2 * labels, np.log(theirs.lengths.clip(1)), 1.0
    )
    is_mark = np.asarray(pc.is_in(names, pa.array(_FIXED[:2])))[ours.labels]
    outward = (
        np.where(is_mark, np.inf, reach[2 * ours.labels + leftward]).clip(max=99)
        + ours.lengths / 1000
    )
    moved = np.bincount(treebank.head_places + 1, flips)[treebank.head_places + 1] > 0
    places = np.where(moved, outward, ours.lengths) * np.where(leftward, -1, 1)
    return _linearised(treebank.offsets, treebank.heads, places)


def in_order(trees: Sentences, words: Ints) -> Sentences:
    numbers = np.zeros(trees.words, np.int32)
    numbers[words] = np.arange(trees.words) - np.repeat(trees.offsets[:-1], trees.lengths) + 1
    heads = np.where(trees.heads > ROOT, numbers[trees.head_places], trees.heads)[words]
    return replace(trees.take_words(words, trees.ids, trees.offsets), heads=heads)


@kernel
def _linearised(offsets: Ints, heads: Ints, places: Floats) -> Ints:
    """The words in their new order. `places` orders each head's dependents around it, at 0."""
    order, done = np.empty(len(heads), np.int64), 0
    stack = np.empty(2 * len(heads) + 1, np.int64)  # a word's subtree or, if negative, the word
    for sentence in range(len(offsets) - 1):
        start, size = offsets[sentence], 0
        from_right = np.argsort(places[start : offsets[sentence + 1]], kind="mergesort")[::-1]
        for word in range(len(from_right), 0, -1):
            if heads[start + word - 1] <= ROOT:
                stack[size], size = word, size + 1
        while size:
            top, size = stack[size - 1], size - 1
            if top < 0:
                order[done], done = start - top - 1, done + 1
                continue
            for side in (1, -1):
                for child in from_right:
                    if heads[start + child] == top and places[start + child] * side > 0:
                        stack[size], size = child + 1, size + 1
                if side == 1:
                    stack[size], size = -top, size + 1
    return order
