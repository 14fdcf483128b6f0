"""Labels, chosen once the tree is built.

Scoring every label at every move would cost most of the parser's speed. Afterwards it takes one
decision a word, and that decision sees the whole tree.
"""

from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Ints
from xproj.base.kernels import inline, kernel, wide
from xproj.parser.encoding import ATTRIBUTES, COLUMNS, PADDING, TAG_BIT, load_sentence
from xproj.parser.features import copy_attributes, distance_band
from xproj.parser.state import NONE
from xproj.perceptron.templates import hash_features, listed, new_rows, without
from xproj.perceptron.updates import Learner, reward
from xproj.perceptron.weights import MAX_CLASSES, Scorer, score_classes
from xproj.trees.sentences import ROOT, UNKNOWN

NO_LABEL = -1
NO_SCORES = np.zeros((0, 0), np.int32)
_MARGIN = 10

# d is the dependent, h its head and g the head's head. l and r are a word's first and last
# dependents, < and > the siblings of d, - and + its neighbours in the sentence.
_WORDS = ("d", "h", "g", "dl", "dr", "hl", "d<", "d>", "d-", "d+")
_COUNTS = ("side", "distance", "d.tags", "h.tags", "d<.label", "h.label", "h.labels")
ATOMS = (*(f"{word}.{name}" for word in _WORDS for name in ATTRIBUTES), *_COUNTS)
_ATOM_ROOM = len(ATOMS) + 1
_TEMPLATES = listed("""
    d.tag side, d.form d.tag side, d.tag h.tag side, d.form h.tag side, d.tag h.form side
    d.form h.form, d.tag h.tag side distance, d.suffix d.tag h.tag side, d.tag h.suffix h.tag side
    d.tag h.tag g.tag side, d.tag h.tag h.label side, d.cluster d.tag side, d.tag h.cluster side
    d.tag h.tag dl.tag side, d.tag h.tag dl.form side, d.tag h.tag dr.tag side, d.tag dr.form
    d.tag h.tag d.tags side, d.tag h.tag h.tags side, d.tag h.tag h.labels side
    d.tag h.tag d<.tag side, d.tag h.tag d>.tag side, d.tag h.tag d<.label side
    d.tag h.tag d<.form side, d.tag h.tag d>.form side, d.tag h.tag hl.form side
    d.tag d-.tag d+.tag side, d.tag d-.form, d.tag d+.form, d.tag d>.form h.suffix side
""")


class Family(NamedTuple):
    """Each word's place in its tree."""

    first: Ints
    last: Ints
    before: Ints
    after: Ints
    tags: Ints  # of its dependents
    labels: Ints  # of its dependents so far
    label: Ints  # from 1; 0 until chosen


def label_templates(lexical: bool, has_clusters: bool) -> tuple[str, ...]:
    templates = _TEMPLATES if has_clusters else without(_TEMPLATES, "cluster")
    return templates if lexical else without(templates, "form", "suffix")


@kernel
def choose_labels(
    scorer: Scorer,
    learner: Learner,
    classes: int,
    words: Ints,
    offsets: Ints,
    heads: Ints,
    labels: Ints,
    trust: Ints,
    time: int,
    all_scores: Ints,
) -> None:
    """Fill in each NO_LABEL of a word that hangs from another. Learn from the others' labels,
    if `learner` has weights. `all_scores` gets each [word, label], if it has rows."""
    room = PADDING
    for s in range(len(offsets) - 1):
        room = max(room, offsets[s + 1] - offsets[s] + PADDING)
    sentence, table = np.zeros((room, COLUMNS), np.uint32), np.zeros((7, room), np.int64)
    family = Family(table[0], table[1], table[2], table[3], table[4], table[5], table[6])
    atoms, rows = np.zeros(_ATOM_ROOM, np.uint32), new_rows(scorer.templates)
    scores = np.zeros(MAX_CLASSES, np.int32)
    for s in range(len(offsets) - 1):
        start, end = offsets[s], offsets[s + 1]
        load_sentence(words[start:end], sentence)
        _find_family(heads[start:end], sentence, family)
        for at in range(start, end):
            if heads[at] <= ROOT:
                continue
            word, label = at - start + 1, labels[at]
            if label == NO_LABEL or len(learner.weights):
                _read_atoms(heads[start:end], sentence, family, word, atoms)
                hash_features(scorer.templates, scorer.shift, atoms, rows)
                score_classes(scorer.weights, rows, classes, scores)
                for other in range(classes if len(all_scores) else 0):
                    all_scores[at, other] = scores[other]
                if label != NO_LABEL:
                    scores[label] -= _MARGIN * trust[at]
                best = 0
                for other in range(classes):
                    best = other if scores[other] > scores[best] else best
                if label == NO_LABEL:
                    label = labels[at] = best
                elif best != label:
                    reward(learner, rows, label, trust[at], time + s)
                    reward(learner, rows, best, -trust[at], time + s)
            family.label[word] = label + 1
            family.labels[heads[at]] |= 1 << label % 32


@inline
def _find_family(heads: Ints, sentence: Ints, family: Family) -> None:
    for column in family:
        for word in range(len(heads) + 1):
            column[word] = NONE
    for word in range(1, len(heads) + 1):
        head = heads[word - 1]
        if head > ROOT:
            if family.last[head] == NONE:
                family.first[head] = word
            else:
                family.before[word], family.after[family.last[head]] = family.last[head], word
            family.last[head] = word
            family.tags[head] |= sentence[word, TAG_BIT]


@inline
def _read_atoms(heads: Ints, sentence: Ints, family: Family, word: int, atoms: Ints) -> None:
    head = wide(heads[word - 1])
    above = wide(heads[head - 1])
    above = NONE if above == UNKNOWN else len(heads) + 1 if above == ROOT else above
    at = 0
    for relative in (
        *(word, head, above, family.first[word], family.last[word], family.first[head]),
        *(family.before[word], family.after[word], word - 1, word + 1),
    ):
        at = copy_attributes(sentence, relative, atoms, at)
    atoms[at], atoms[at + 1] = word < head, distance_band(abs(word - head))
    atoms[at + 2], atoms[at + 3] = family.tags[word], family.tags[head]
    atoms[at + 4], atoms[at + 5] = family.label[family.before[word]], family.label[head]
    atoms[at + 6] = family.labels[head]
