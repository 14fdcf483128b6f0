"""Constrained decoding: the cheapest changes, by the labeller's scores, that make a tree valid.

Clashes between two arcs are settled one at a time. Words and heads are places in the whole batch.
"""

from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Bools, Floats, Ints
from xproj.base.kernels import inline, kernel, routine, wide
from xproj.trees.tags import TAG_CODES
from xproj.validity import rules

_NO_WORD, _NO_LABEL, _PROPN = -1, -1, TAG_CODES["PROPN"]
_RAISING_COST = 60  # in updates of one weight, as the scores are


class Arcs(NamedTuple):
    offsets: Ints
    heads: Ints
    labels: Ints  # places in `relations`
    relations: Ints
    tags: Ints
    roles: Ints  # the tag that the word stands for: its ExtPos, or else its own
    stand_in_costs: Floats  # of a relation that its role does not allow
    keeps_head: Bools
    keeps_label: Bools


class _Notes(NamedTuple):
    """For each word."""

    below: Ints  # the relations of its dependents
    subject: Ints
    object: Ints
    banned: Ints  # the relations that it has given up
    excused: Ints  # its clash is between arcs that must be kept


@kernel
def faulty(arcs: Arcs) -> Bools:
    """For each sentence."""
    notes, found = _new_notes(len(arcs.heads)), np.zeros(len(arcs.offsets) - 1, np.bool_)
    for s in range(len(found)):
        start, end = arcs.offsets[s], arcs.offsets[s + 1]
        found[s] = _first_clash(arcs, notes, start, end)[0] != _NO_WORD
        for word in range(start, end):
            if not found[s] and arcs.heads[word] != _NO_WORD and not arcs.keeps_label[word]:
                found[s] = _cost(arcs, word, _relation(arcs, word)) > 0
            found[s] = found[s] or _crosses(arcs, notes, start, end, word)
    return found


@kernel
def mend(arcs: Arcs, scores: Floats) -> None:
    """Change `heads` and `labels`. `scores` are by [word, label]."""
    notes = _new_notes(len(arcs.heads))
    for s in range(len(arcs.offsets) - 1):
        start, end = arcs.offsets[s], arcs.offsets[s + 1]
        for word in range(start, end):
            if arcs.heads[word] != _NO_WORD and not arcs.keeps_label[word]:
                arcs.labels[word] = _best_label(arcs, scores, word, wide(0))
        while True:
            word, other = _first_clash(arcs, notes, start, end)
            if word == _NO_WORD:
                break
            if other == arcs.heads[word]:
                _part_from_head(arcs, notes, scores, word)
            else:
                _choose_loser(arcs, notes, scores, word, other)
        while _move_punctuation(arcs, notes, start, end):
            pass


@kernel
def _new_notes(words: int) -> _Notes:
    table = np.zeros((5, words), np.int64)
    return _Notes(table[0], table[1], table[2], table[3], table[4])


@inline
def _has(bits: int, member: int) -> bool:
    return bits >> member & 1 == 1


@inline
def _relation(arcs: Arcs, word: int) -> int:
    return wide(arcs.relations[arcs.labels[word]])


@inline
def _cost(arcs: Arcs, word: int, relation: int) -> float:
    """Of this relation for the word and its head alone."""
    head = arcs.heads[word]
    if (
        _has(rules.NEVER_CHOSEN, relation)
        or (_has(rules.HEAD_FIRST, relation) and head > word)
        or (relation == rules.FIXED and arcs.roles[head] == _PROPN)
    ):
        return np.inf
    if _has(rules.TAGS_OF[relation], arcs.roles[word]):
        return 0.0
    return float(arcs.stand_in_costs[word]) if _has(rules.MAY_STAND_IN, relation) else np.inf


@routine
def _first_clash(arcs: Arcs, notes: _Notes, start: int, end: int) -> tuple[int, int]:
    """A word, and its head or an earlier sibling."""
    for word in range(start, end):
        notes.below[word], notes.subject[word], notes.object[word] = 0, _NO_WORD, _NO_WORD
    for word in range(start, end):
        if arcs.heads[word] != _NO_WORD:
            notes.below[arcs.heads[word]] |= 1 << _relation(arcs, word)
    for word in range(start, end):
        head = arcs.heads[word]
        if head == _NO_WORD or notes.excused[word]:
            continue
        relation, above = _relation(arcs, word), _relation(arcs, head)
        is_nominal = _has(rules.NOMINALS, arcs.tags[head]) and _has(rules.NOMINAL_ROLES, above)
        if not _has(rules.DEPENDENTS_OF[above], relation) or (
            relation == rules.OBL and is_nominal and not notes.below[head] & rules.IN_A_CLAUSE
        ):
            return word, head
        if _has(rules.SUBJECTS | rules.OBJECTS, relation):
            only = notes.subject if _has(rules.SUBJECTS, relation) else notes.object
            if only[head] != _NO_WORD:
                return word, only[head]
            only[head] = word
    return _NO_WORD, _NO_WORD


@routine
def _choose_loser(arcs: Arcs, notes: _Notes, scores: Floats, word: int, sibling: int) -> None:
    """Of two subjects or objects, the one that loses less gives way. UD calls a subject that comes
    before the real one dislocated."""
    kind = rules.SUBJECTS if _has(rules.SUBJECTS, _relation(arcs, word)) else rules.OBJECTS
    own = _regret(arcs, scores, word, notes.banned[word] | kind)
    siblings = _regret(arcs, scores, sibling, notes.banned[sibling] | kind)
    if min(own, siblings) == np.inf:
        notes.excused[word] = True
        return
    is_fronted = kind == rules.SUBJECTS and word < arcs.heads[word] and siblings < own
    word = sibling if siblings < own else word
    notes.banned[word] |= kind
    label = _best_label(arcs, scores, word, notes.banned[word] | ~(1 << rules.DISLOCATED))
    if label == _NO_LABEL or not is_fronted:
        label = _best_label(arcs, scores, word, notes.banned[word])
    arcs.labels[word] = label


@routine
def _part_from_head(arcs: Arcs, notes: _Notes, scores: Floats, word: int) -> None:
    """Relabel the word, relabel its head, or raise the word to its head's head."""
    head = arcs.heads[word]
    of_word = notes.banned[word] | 1 << _relation(arcs, word)
    of_word |= ~rules.DEPENDENTS_OF[_relation(arcs, head)]
    of_head = notes.banned[head] | 1 << _relation(arcs, head)
    own, above = _regret(arcs, scores, word, of_word), _regret(arcs, scores, head, of_head)
    can_rise = arcs.heads[head] != _NO_WORD and not arcs.keeps_head[word]
    if can_rise and min(own, above) > _RAISING_COST:
        arcs.heads[word], notes.banned[word] = arcs.heads[head], 0
    elif min(own, above) == np.inf:
        notes.excused[word] = True
        return
    elif own < above:
        notes.banned[word] = of_word
    else:
        word, notes.banned[head] = head, of_head
    arcs.labels[word] = _best_label(arcs, scores, word, notes.banned[word])
    notes.banned[word] &= ~(1 << rules.DEP)  # the last resort


@routine
def _best_label(arcs: Arcs, scores: Floats, word: int, banned: int) -> int:
    best, highest = wide(_NO_LABEL), -np.inf
    for label in range(scores.shape[1]):
        if scores[word, label] > highest and not _has(banned, arcs.relations[label]):
            score = scores[word, label] - _cost(arcs, word, arcs.relations[label])
            if score > highest:
                best, highest = label, score
    return best


@routine
def _regret(arcs: Arcs, scores: Floats, word: int, banned: int) -> float:
    """What the word loses by taking a relation that is not `banned`."""
    label = arcs.labels[word]
    relation = arcs.relations[label]
    if arcs.keeps_label[word] or arcs.heads[word] == _NO_WORD or relation == rules.DEP:
        return np.inf
    second = _best_label(arcs, scores, word, banned)
    if second == _NO_LABEL:
        return np.inf
    costs = _cost(arcs, word, arcs.relations[second]) - _cost(arcs, word, relation)
    return float(scores[word, label] - scores[word, second] + costs)


@inline
def _is_mark(arcs: Arcs, notes: _Notes, word: int) -> bool:
    is_leaf = arcs.heads[word] != _NO_WORD and not notes.below[word]
    return bool(is_leaf and _relation(arcs, word) == rules.PUNCT)


@routine
def _crosses(arcs: Arcs, notes: _Notes, start: int, end: int, word: int) -> bool:
    """Whether this is punctuation that may move, and its arc crosses another."""
    if not _is_mark(arcs, notes, word) or arcs.keeps_head[word]:
        return False
    left, right = min(word, arcs.heads[word]), max(word, arcs.heads[word])
    for other in range(start, end if right - left > 1 else start):
        head = arcs.heads[other]
        if left < other < right and not left <= head <= right:
            return True
        if left < head < right and not left <= other <= right:
            return True
    return False


@routine
def _move_punctuation(arcs: Arcs, notes: _Notes, start: int, end: int) -> bool:
    """A run of marks that hangs from the word beside it can cross nothing. True if any moved."""
    moved = False
    for word in range(start, end):
        if _crosses(arcs, notes, start, end, word):
            first = last = word
            while first > start and _is_mark(arcs, notes, first - 1):
                first -= 1
            while last + 1 < end and _is_mark(arcs, notes, last + 1):
                last += 1
            head = first - 1 if first > start else last + 1
            for mark in range(first, last + 1):
                if not arcs.keeps_head[mark] and arcs.heads[mark] != head:
                    arcs.heads[mark], moved = head, True
    return moved
