"""The edits that turn a form into its lemma, and a perceptron that ranks them.

An edit replaces the start of a form, or its end. The two are chosen together but scored mostly
apart, since an initial mutation and an inflection vary freely. It counts for much that the result
is a lemma of the training text (Müller et al. 2015).
"""

from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Bools, Ints, offsets_of
from xproj.base.kernels import inline, kernel
from xproj.perceptron.templates import hash_features, listed, new_rows
from xproj.perceptron.updates import Learner, reward
from xproj.perceptron.weights import STEP, Scorer

Edit = tuple[str, str]  # what is taken off, and what is put in its place

NO_EDITS = -1
COLUMNS = (
    *("tag", "features", "shape", "prefix1", "prefix2", "prefix3"),
    *("suffix1", "suffix2", "suffix3", "suffix4", "suffix5", "suffix6"),
)
# `known` is whether the result is a lemma, and `known_tag` whether with this tag.
ATOMS = (*COLUMNS, "front", "back", "known", "known_tag", "stem", "ending2", "ending3", "ending4")
TEMPLATES = listed("""
    front tag, front features, front prefix1 shape, front prefix2, front prefix3
    front prefix2 features, front known, front known_tag
    back, back tag, back tag features, back shape tag, back known_tag, back suffix1 tag
    back suffix2 tag, back suffix3 tag, back suffix4 tag, back suffix5, back suffix6, back suffix3
    back suffix2 features, known known_tag, known known_tag tag, known known_tag stem, stem tag
    ending2 tag, ending3 tag, ending4 tag
""")

_COLUMN_COUNT, _ATOM_ROOM = len(COLUMNS), len(ATOMS) + 1
_LONGEST_FRONT, _LONGEST_STEM = 4, 8
_MARGIN, _LOWEST = 10 * STEP, -(1 << 60)
_START, _PRIME, _LOW_BITS = 0x811C9DC5, 0x01000193, 0xFFFFFFFF


class Texts(NamedTuple):
    starts: Ints
    letters: Ints

    @classmethod
    def of(cls, strings: Sequence[str]) -> "Texts":
        letters = np.frombuffer("".join(strings).encode("utf-32-le"), "<u4").astype(np.int64)
        return cls(offsets_of(np.fromiter(map(len, strings), np.int64)), letters)


class Edits(NamedTuple):
    old: Texts
    new: Texts

    @classmethod
    def of(cls, edits: Sequence[Edit]) -> "Edits":
        return cls(Texts.of([old for old, _ in edits]), Texts.of([new for _, new in edits]))


class Lemmas(NamedTuple):
    """An open-addressed table of how many forms each lemma has: in all, and with each tag."""

    keys: Ints
    counts: Ints


def edits_between(form: str, lemma: str) -> tuple[Edit, Edit] | None:
    """Around their longest common part; None if they have too little in common."""
    if form == lemma:
        return ("", ""), ("", "")
    at, to, size = SequenceMatcher(None, form, lemma, autojunk=False).find_longest_match()
    if size < 2 or max(at, to) > _LONGEST_FRONT:
        return None
    return (form[:at], lemma[:to]), (form[at + size :], lemma[to + size :])


@kernel
def count_lemmas(lemmas: Texts, tags: Ints, table: Lemmas) -> None:
    for n in range(len(tags)):
        code = _hashed(_START, lemmas.letters, lemmas.starts[n], lemmas.starts[n + 1])
        for key in (code, _with_tag(code, tags[n])):
            slot = _slot(table, key)
            table.keys[slot] = key
            table.counts[slot] += 1


@kernel
def choose_edits(
    scorer: Scorer,
    learner: Learner,
    fronts: Edits,
    backs: Edits,
    together: Bools,
    table: Lemmas,
    forms: Texts,
    columns: Ints,
    right: Ints,
    order: Ints,
    time: int,
) -> Ints:
    """For each form in `order`, its front edit times the number of back edits plus its back edit.

    It learns if `right` is not empty. A form's own lemma is then known only from other forms.
    """
    chosen, count = np.full(len(columns), NO_EDITS, np.int64), len(backs.old.starts) - 1
    atoms, rows = np.zeros(_ATOM_ROOM, np.uint32), new_rows(scorer.templates)
    right_rows, best_rows = rows.copy(), rows.copy()
    of_front, of_back = np.zeros(len(fronts.old.starts), np.int64), np.zeros(count, np.int64)
    (front_starts, new_fronts), (back_starts, new_backs) = fronts.new, backs.new
    for step, n in enumerate(order):
        form = forms.letters[forms.starts[n] : forms.starts[n + 1]]
        answer, own = (right[n, 0], right[n, 1]) if len(right) else (NO_EDITS, NO_EDITS)
        highest = of_right = _LOWEST
        back_count = _fitting(backs.old, form, True, of_back)
        for front in of_front[: _fitting(fronts.old, form, False, of_front)]:
            first = _length(fronts.old, front)
            start = _hashed(_START, new_fronts, front_starts[front], front_starts[front + 1])
            for back in of_back[:back_count]:
                end, added = (
                    len(form) - _length(backs.old, back),
                    (back_starts[back], back_starts[back + 1]),
                )
                code = _hashed(_hashed(start, form, first, end), new_backs, added[0], added[1])
                known = table.counts[_slot(table, code)] - (code == own)
                # To edit both ends is worth scoring for a known lemma, or a known circumfix.
                if first >= end or (front and back and not (known or together[front, back])):
                    continue
                with_tag = table.counts[_slot(table, _with_tag(code, columns[n, 0]))] - (
                    code == own
                )
                for column in range(_COLUMN_COUNT):
                    atoms[column] = columns[n, column]
                at = _COLUMN_COUNT
                atoms[at], atoms[at + 1], atoms[at + 2] = front, back, min(known, 2)
                atoms[at + 3], atoms[at + 4] = min(with_tag, 2), min(end - first, _LONGEST_STEM)
                _read_endings(form, first, end, new_backs, added[0], added[1], atoms)
                hash_features(scorer.templates, scorer.shift, atoms, rows)
                score = 0
                for row in rows:
                    score += scorer.weights[row]
                if front * count + back == answer:
                    of_right, right_rows, rows = score, rows, right_rows
                elif score > highest:
                    chosen[n], highest, best_rows, rows = (
                        front * count + back,
                        score,
                        rows,
                        best_rows,
                    )
        if of_right > _LOWEST and of_right < highest + _MARGIN:
            reward(learner, right_rows, 0, STEP, time + step)
            reward(learner, best_rows, 0, -STEP, time + step)
    return chosen


@kernel
def lemma_keys(lemmas: Texts) -> Ints:
    keys = np.zeros(len(lemmas.starts) - 1, np.int64)
    for n in range(len(keys)):
        keys[n] = _hashed(_START, lemmas.letters, lemmas.starts[n], lemmas.starts[n + 1])
    return keys


@inline
def _read_endings(
    form: Ints, first: int, end: int, added: Ints, start: int, stop: int, atoms: Ints
) -> None:
    """The last atoms: how `form[first:end]` and `added[start:stop]` end, when joined."""
    for letters in range(2, 5):
        from_added = min(letters, stop - start)
        ending = _hashed(_START, form, max(end - letters + from_added, first), end)
        atoms[_ATOM_ROOM - 6 + letters] = _hashed(ending, added, stop - from_added, stop)
    atoms[_ATOM_ROOM - 1] = 0


@inline
def _fitting(old: Texts, form: Ints, at_end: bool, found: Ints) -> int:
    """Fill `found` with the edits whose old text the form has, and give their number."""
    count = 0
    for edit in range(len(old.starts) - 1):
        start, size = old.starts[edit], _length(old, edit)
        place, letter = len(form) - size if at_end else 0, 0
        while letter < size < len(form) and form[place + letter] == old.letters[start + letter]:
            letter += 1
        if letter == size:
            found[count] = edit
            count += 1
    return count


@inline
def _length(texts: Texts, n: int) -> int:
    return int(texts.starts[n + 1] - texts.starts[n])


@inline
def _hashed(code: int, letters: Ints, start: int, end: int) -> int:
    for place in range(start, end):
        code = (code ^ letters[place]) * _PRIME & _LOW_BITS
    return code


@inline
def _with_tag(code: int, tag: int) -> int:
    return int(code | (np.int64(tag) + 1) << 32)


@inline
def _slot(table: Lemmas, key: int) -> int:
    """Where the key is, or would go. The table's size is a power of two, and it is never full."""
    slot = (key ^ key >> 13 ^ (key >> 32) * _PRIME) & len(table.keys) - 1
    while table.counts[slot] and table.keys[slot] != key:
        slot = (slot + 1) & len(table.keys) - 1
    return int(slot)
