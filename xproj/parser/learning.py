"""The structured perceptron with a global dynamic oracle (Aufrant, Wisniewski and Yvon 2017).

A hypothesis is correct while none of its moves has a cost. Early update is Collins and Roark's
(2004); max-violation is that of Huang, Fayong and Guo (2012).
"""

from typing import NamedTuple

from xproj.base.arrays import Ints
from xproj.base.kernels import inline, kernel, wide
from xproj.parser.beam import Search, Task, begin, complete, expand, next_row, read_features
from xproj.parser.moves import STANDARD, WAIT
from xproj.parser.oracle import HEADLESS, set_projective_order, set_reference
from xproj.parser.scoring import forget_sums
from xproj.parser.settings import ParserSettings
from xproj.parser.state import NONE, read_heads
from xproj.perceptron.turns import BEFORE_FIRST, Turns, take_turn
from xproj.perceptron.updates import Learner, end_update, reward
from xproj.perceptron.weights import STEP, Scorer

RESTARTS = ("correct", "wrong", "off")
_FROM_CORRECT, _FROM_WRONG, _OFF = range(len(RESTARTS))


class Strategy(NamedTuple):
    max_violation: bool
    restart: int
    margin: int

    @classmethod
    def of(cls, settings: ParserSettings) -> "Strategy":
        max_violation = settings.update == "max-violation"
        restart = RESTARTS.index(settings.restart)
        if restart == _FROM_WRONG and settings.has_static_oracle:
            restart = _FROM_CORRECT
        return cls(max_violation, restart, settings.margin * STEP)


class Examples(NamedTuple):
    """A batch to learn from, by word."""

    words: Ints
    offsets: Ints
    gold: Ints
    trust: Ints  # STEP for a fully trusted arc
    given: Ints
    reached: Ints  # written: the heads of the hypothesis that training ended on


@kernel
def learn(
    search: Search,
    scorer: Scorer,
    learner: Learner,
    turns: Turns,
    strategy: Strategy,
    examples: Examples,
) -> None:
    """Learn from this thread's share of the sentences."""
    states = search.chart.states
    s = take_turn(turns, learner, wide(BEFORE_FIRST))
    while s < turns.sentences:
        span = slice(examples.offsets[s], examples.offsets[s + 1])
        gold, trust = examples.gold[span], examples.trust[span]
        constrained = begin(search, examples.words[span], examples.given[span], trust)
        set_reference(search.gold, gold, trust, HEADLESS if search.system.partial else NONE)
        if search.system.kind >= STANDARD:
            set_projective_order(search.gold, len(gold))
        task = Task(len(gold), constrained, True, strategy.margin, wide(0))
        full_step = 0
        for amount in trust:
            full_step = max(full_step, amount)
        state = wide(0)
        while True:
            correct, wrong = _find_violation(search, scorer, task, state, strategy.max_violation)
            state = wrong if strategy.restart == _FROM_WRONG else correct
            if correct == wrong:
                break
            step = min(states[wrong].loss, full_step)
            _update(search, scorer, learner, task.length, correct, wrong, step, turns.time + s)
            end_update(learner, step, strategy.margin)
            if not turns.lag:  # a team's weights change only between sentences
                forget_sums(search.scoring)
            if strategy.restart == _OFF:
                break
            states[state].loss = 0
        read_heads(search.chart, state, examples.reached[span])
        s = take_turn(turns, learner, s)


@inline
def _find_violation(
    search: Search, scorer: Scorer, task: Task, first: int, max_violation: bool
) -> tuple[int, int]:
    """A correct state and a wrong one that outscores it; the same final state if there is none."""
    states, count, nothing = search.chart.states, wide(1), wide(0)
    room = search.beam if max_violation else wide(1)
    while True:
        correct = first
        while correct < first + count and states[correct].loss:
            correct += 1
        if correct == first + count:
            break
        kept, correct_count, moved = expand(search, scorer, task, first, count, search.beam, room)
        if not moved:
            return correct, first
        first, count = next_row(search.chart, first), kept
        complete(search, first, count)

    # The beam has lost its last correct hypothesis. The best of those lie just after it.
    complete(search, first + search.beam, correct_count)
    worst = first
    while max_violation:
        count, _, moved = expand(search, scorer, task, first, count, search.beam, nothing)
        _, correct_count, correct_moved = expand(
            search, scorer, task, first + search.beam, correct_count, nothing, room
        )
        if not (moved or correct_moved):
            break
        first = next_row(search.chart, first)
        complete(search, first, count)
        complete(search, first + search.beam, correct_count)
        if _violation(search, first) > _violation(search, worst):
            worst = first
    return worst + search.beam, worst


@inline
def _violation(search: Search, row: int) -> int:
    return int(search.chart.states[row].score - search.chart.states[row + search.beam].score)


@inline
def _update(
    search: Search,
    scorer: Scorer,
    learner: Learner,
    length: int,
    correct: int,
    wrong: int,
    step: int,
    time: int,
) -> None:
    """Reward one derivation and punish the other, back to where they parted."""
    states = search.chart.states
    while correct != wrong:
        for state, change in ((correct, step), (wrong, -step)):
            if states[state].move != WAIT:
                read_features(search, scorer, states[state].parent, length)
                reward(learner, search.rows, states[state].move, change, time)
        correct, wrong = wide(states[correct].parent), wide(states[wrong].parent)
