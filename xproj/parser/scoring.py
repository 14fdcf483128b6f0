"""A state's score for each move, with as little hashing as it takes.

Two fifths of the templates read only the two words that the next arc could join, and their
neighbours in the sentence. Most states of a beam share those, so that part of the sum is kept.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Ints
from xproj.base.kernels import inline
from xproj.parser.features import ATOMS
from xproj.parser.moves import MOVES, STANDARD, System
from xproj.perceptron.templates import ByLength, by_length, row_of, scramble
from xproj.perceptron.vectors import prefetch_to_read
from xproj.perceptron.weights import Scorer, score_classes

_OF_THE_PAIR = {"s0", "s0-", "s0+", "n0", "n0-"}
_OF_THE_PAIR |= {"distance", "swapped", "verbs_between", "marks_between", "verbs_ahead"}
_BUFFER = {"n1", "n2", "n3"}  # they follow from n0 only if it is in the buffer too
_OF_THE_TREE = ("lefts", "rights", "left_tags", "right_tags", "attached")
_SLOTS, _SPREAD = 512, 23  # any slot is right, since it is checked against the pair


class Scoring(NamedTuple):
    of_pair: ByLength
    of_state: ByLength
    pairs: Ints  # by slot: the two words whose sums it has, or -1
    sums: Ints


def new_scoring(system: System, templates: Sequence[str]) -> Scoring:
    parts = _split(tuple(templates), system.kind < STANDARD)
    return Scoring(*parts, np.empty((_SLOTS, 2), np.int32), np.empty((_SLOTS, MOVES), np.int32))


@inline
def forget_sums(scoring: Scoring) -> None:
    """The sentence, or the weights, have changed."""
    for slot in range(_SLOTS):
        scoring.pairs[slot, 0] = -1


@inline
def score_moves(
    scoring: Scoring, scorer: Scorer, pair: tuple[int, int], atoms: Ints, rows: Ints, scores: Ints
) -> None:
    """This scrambles `atoms`, and uses `rows` as it likes."""
    scramble(scorer.templates, atoms)
    slot = np.uint64(pair[0] * _SPREAD + pair[1]) % np.uint64(_SLOTS)
    known, sums = scoring.pairs[slot], scoring.sums[slot]
    count = _find_rows(scoring.of_state, scorer, atoms, rows)
    if known[0] != pair[0] or known[1] != pair[1]:
        known[0], known[1] = pair
        _find_rows(scoring.of_pair, scorer, atoms, rows[count:])
        score_classes(scorer.weights, rows[count:], MOVES, sums)
    score_classes(scorer.weights, rows[:count], MOVES, scores)
    for move in range(MOVES):
        scores[move] += sums[move]


@inline
def _find_rows(templates: ByLength, scorer: Scorer, scrambled: Ints, rows: Ints) -> int:
    """With a call for each length, so that each inner loop is unrolled. It gives their number."""
    places, (one, two, three, four) = templates
    _find_run(places, 1, scorer, scrambled, rows[:one])
    places, rows = places[one:], rows[one:]
    _find_run(places, 2, scorer, scrambled, rows[:two])
    places, rows = places[2 * two :], rows[two:]
    _find_run(places, 3, scorer, scrambled, rows[:three])
    _find_run(places[3 * three :], 4, scorer, scrambled, rows[three : three + four])
    return one + two + three + four


@inline
def _find_run(places: Ints, length: int, scorer: Scorer, scrambled: Ints, rows: Ints) -> None:
    for t in range(len(rows)):
        code = np.uint64(0)
        for n in range(length):
            code += scrambled[places[np.uint64(t * length + n)]]
        rows[t] = row = row_of(code, scorer.shift)
        prefetch_to_read(scorer.weights, row)


@lru_cache
def _split(templates: tuple[str, ...], n0_in_buffer: bool) -> tuple[ByLength, ByLength]:
    settled = _OF_THE_PAIR | _BUFFER if n0_in_buffer else _OF_THE_PAIR

    def is_of_pair(template: str) -> bool:
        atoms = (atom.partition(".") for atom in template.split())
        return all(word in settled and name not in _OF_THE_TREE for word, _, name in atoms)

    of_pair = [each for each in templates if is_of_pair(each)]
    of_state = [each for each in templates if not is_of_pair(each)]
    return by_length(of_pair, ATOMS), by_length(of_state, ATOMS)
