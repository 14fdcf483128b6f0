"""The atoms of a parser state, which `templates` names and combines."""

from xproj.base.arrays import Ints
from xproj.base.kernels import inline, wide
from xproj.parser.encoding import ATTRIBUTES, COLUMNS, MARKS_SO_FAR, VERBS_SO_FAR
from xproj.parser.moves import EAGER, STANDARD, System
from xproj.parser.state import NONE, Chart
from xproj.perceptron.vectors import copy_four

_WORDS = (
    *("s0", "s0l", "s0l2", "s0r", "s0r2", "s0h", "s0h2", "s1", "s0-", "s0+"),
    *("n0", "n0l", "n0l2", "n0r", "n0-", "n1", "n2", "n3"),
)
_COUNTS = (
    *("s0.lefts", "s0.rights", "s0.left_tags", "s0.right_tags", "s0.attached"),
    *("n0.lefts", "n0.left_tags", "n0.right_tags"),
    *("distance", "swapped", "verbs_between", "marks_between", "verbs_ahead"),
)
ATOMS = (*(f"{word}.{name}" for word in _WORDS for name in ATTRIBUTES), *_COUNTS)
ATOM_ROOM = len(ATOMS) + 1
_PER_WORD = len(ATTRIBUTES)


@inline
def distance_band(distance: int) -> int:
    return distance if distance < 5 else 5 if distance < 10 else 6


@inline
def copy_attributes(sentence: Ints, word: int, atoms: Ints, place: int) -> int:
    """Write one word's attributes at `place`, and give the place after them."""
    copy_four(sentence, word * COLUMNS, atoms, place)
    return place + _PER_WORD


@inline
def read_atoms(
    system: System, chart: Chart, state: int, sentence: Ints, length: int, atoms: Ints
) -> tuple[int, int]:
    """Fill `atoms` in the order of ATOMS, and give the words s0 and n0."""
    items, here = chart.items, chart.states[state]
    s0, n0 = items[here.stack], items[here.buffer]
    n1 = items[n0.next]
    if system.kind >= STANDARD:
        s0, n0, n1 = items[s0.next], s0, n0
    s1, n2 = items[s0.next], items[n1.next]
    # Only arc-eager attaches a word that stays on the stack; elsewhere s1 is its likely head.
    has_head = system.kind != EAGER or s0.attached != 0
    has_grandparent = has_head and (system.kind != EAGER or s1.attached != 0)
    left, right = wide(s0.word), wide(n0.word)

    at = copy_attributes(sentence, left, atoms, 0)
    at = copy_attributes(sentence, s0.left, atoms, at)
    at = copy_attributes(sentence, s0.left2, atoms, at)
    at = copy_attributes(sentence, s0.right, atoms, at)
    at = copy_attributes(sentence, s0.right2, atoms, at)
    at = copy_attributes(sentence, s1.word if has_head else NONE, atoms, at)
    at = copy_attributes(sentence, items[s1.next].word if has_grandparent else NONE, atoms, at)
    at = copy_attributes(sentence, s1.word, atoms, at)
    at = copy_attributes(sentence, max(left - 1, NONE), atoms, at)
    at = copy_attributes(sentence, left + 1 if left != NONE else NONE, atoms, at)
    at = copy_attributes(sentence, right, atoms, at)
    at = copy_attributes(sentence, n0.left, atoms, at)
    at = copy_attributes(sentence, n0.left2, atoms, at)
    at = copy_attributes(sentence, n0.right, atoms, at)
    at = copy_attributes(sentence, max(right - 1, NONE), atoms, at)
    at = copy_attributes(sentence, n1.word, atoms, at)
    at = copy_attributes(sentence, n2.word, atoms, at)
    at = copy_attributes(sentence, items[n2.next].word, atoms, at)

    atoms[at], atoms[at + 1] = s0.lefts, s0.rights
    atoms[at + 2], atoms[at + 3], atoms[at + 4] = s0.left_tags, s0.right_tags, s0.attached
    atoms[at + 5], atoms[at + 6], atoms[at + 7] = n0.lefts, n0.left_tags, n0.right_tags
    both_words = NONE < left <= length and NONE < right <= length
    first, last = (min(left, right), max(left, right) - 1) if both_words else (NONE, NONE)
    atoms[at + 8] = distance_band(last + 1 - first) if both_words else 0
    atoms[at + 9] = both_words and right < left
    atoms[at + 10] = min(sentence[last, VERBS_SO_FAR] - sentence[first, VERBS_SO_FAR], 2)
    atoms[at + 11] = min(sentence[last, MARKS_SO_FAR] - sentence[first, MARKS_SO_FAR], 2)
    atoms[at + 12] = sentence[length, VERBS_SO_FAR] > sentence[min(right, length), VERBS_SO_FAR]
    return left, right
