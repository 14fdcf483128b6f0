"""One step of beam search, for parsing and for training alike."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Array, Ints
from xproj.base.kernels import inline, routine
from xproj.parser.encoding import COLUMNS, PADDING, TAG_BIT, load_sentence
from xproj.parser.features import ATOM_ROOM, read_atoms
from xproj.parser.moves import MOVES, WAIT, System, legal_moves, make_move
from xproj.parser.oracle import Reference, least_cost, move_costs, set_reference
from xproj.parser.scoring import Scoring, forget_sums, new_scoring, score_moves
from xproj.parser.state import ITEM, ITEMS_A_STATE, NONE, STATE, Chart, start
from xproj.perceptron.templates import hash_features
from xproj.perceptron.weights import Scorer
from xproj.trees.sentences import UNKNOWN


class Search(NamedTuple):
    """The memory of one thread's search, reused from sentence to sentence.

    Each step has room for `beam` hypotheses, best first, then for `beam` correct ones.
    """

    system: System
    beam: int
    chart: Chart
    sentence: Ints
    gold: Reference
    given: Reference
    scoring: Scoring
    atoms: Ints
    rows: Ints
    scores: Ints
    costs: Ints


class Task(NamedTuple):
    """What is asked of the search in the sentence at hand."""

    length: int
    constrained: bool  # only moves that keep `Search.given` within reach
    learning: bool  # follow which hypotheses can still reach `Search.gold`
    margin: int  # a head start for the others
    arc_bonus: int  # above 0, a move may lose given arcs, at this price a unit of their trust


def new_search(system: System, beam: int, longest: int, templates: Sequence[str]) -> Search:
    # A first state, a move for the root, and a last step in which every hypothesis waits.
    states = (longest * system.moves_a_word + 3) * 2 * beam
    room = longest + PADDING
    items = np.zeros(states * ITEMS_A_STATE + room, ITEM)
    return Search(
        system,
        beam,
        Chart(np.zeros(states, STATE), items, 2 * beam),
        np.zeros((room, COLUMNS), np.uint32),
        Reference(*np.zeros((len(Reference._fields), room), np.int32)),
        Reference(*np.zeros((len(Reference._fields), room), np.int32)),
        new_scoring(system, templates),
        np.zeros(ATOM_ROOM, np.uint32),
        np.zeros(len(templates), np.uint32),
        np.zeros(MOVES, np.int32),
        np.zeros(MOVES, np.int64),
    )


@routine
def begin(search: Search, words: Ints, given: Ints, trust: Ints) -> bool:
    """Set up state 0 of a sentence, and say whether any of its arcs are given."""
    load_sentence(words, search.sentence)
    forget_sums(search.scoring)
    start(search.chart, len(words), search.system.root_first)
    for head in given:
        if head != UNKNOWN:
            set_reference(search.given, given, trust, NONE)
            return True
    return False


@routine
def read_features(search: Search, scorer: Scorer, state: int, length: int) -> None:
    read_atoms(search.system, search.chart, state, search.sentence, length, search.atoms)
    hash_features(scorer.templates, scorer.shift, search.atoms, search.rows)


@routine
def expand(
    search: Search, scorer: Scorer, task: Task, first: int, count: int, best: int, correct: int
) -> tuple[int, int, bool]:
    """Rank the successors of `count` states: keep the `best` of all, and the `correct` best.

    Gives how many of each were kept, and whether any state had a move left. They are not
    usable until `complete`.
    """
    system, chart, costs = search.system, search.chart, search.costs
    states = chart.states
    row = next_row(chart, first)
    kept = kept_correct = 0
    moved = False
    for parent in range(first, first + count):
        here = states[parent]
        moves = legal_moves(system, chart, parent, task.length)
        judged = task.learning and here.loss == 0 and moves != 0
        least = 0
        if task.constrained:
            least = _price_moves(search, parent, task.length, moves)
            moves = moves if task.arc_bonus else _costing(least, costs, moves)
        if judged:
            move_costs(system, chart, parent, task.length, search.gold, costs)
            least = least_cost(costs, moves)
        if moves != 0:
            moved = True
            pair = read_atoms(system, chart, parent, search.sentence, task.length, search.atoms)
            score_moves(search.scoring, scorer, pair, search.atoms, search.rows, search.scores)
        else:
            moves = 1 << WAIT
        for move in range(WAIT + 1):
            if moves >> move & 1:
                loss = costs[move] - least if judged else here.loss
                score = here.score + (search.scores[move] if move != WAIT else 0)
                score += task.margin if judged and loss else 0
                if task.arc_bonus and move != WAIT:
                    score -= task.arc_bonus * (costs[move] - least)
                kept = _rank(states, row, kept, best, score, loss, parent, move)
                if loss == 0:
                    kept_correct = _rank(
                        states, row + search.beam, kept_correct, correct, score, 0, parent, move
                    )
    return kept, kept_correct, moved


@inline
def complete(search: Search, first: int, count: int) -> None:
    tag_bits = search.sentence[:, TAG_BIT]
    for state in range(first, first + count):
        make_move(search.system, search.chart, state, tag_bits)


@inline
def next_row(chart: Chart, state: int) -> int:
    return (state // chart.width + 1) * chart.width


@routine
def _price_moves(search: Search, state: int, length: int, moves: int) -> int:
    """Fill `costs` against the given arcs, and give the least."""
    move_costs(search.system, search.chart, state, length, search.given, search.costs)
    return least_cost(search.costs, moves)


@inline
def _costing(least: int, costs: Ints, moves: int) -> int:
    for move in range(MOVES):
        if costs[move] > least:
            moves &= ~(1 << move)
    return moves


@inline
def _rank(
    states: Array, first: int, count: int, room: int, score: int, loss: int, parent: int, move: int
) -> int:
    """Insert a successor among the `count` ranked so far; a tie goes to the earlier one."""
    if count == room:
        if room == 0 or score <= states[first + count - 1].score:
            return count
        count -= 1
    place = first + count
    while place > first and states[place - 1].score < score:
        states[place] = states[place - 1]
        place -= 1
    new = states[place]
    new.score, new.loss, new.parent, new.move = score, loss, parent, move
    return count + 1
