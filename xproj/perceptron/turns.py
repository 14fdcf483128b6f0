"""How threads share the sentences of a batch and still learn the same weights every time.

Each thread has a copy of the weights, and takes the next sentence that is free. It writes its
updates to a journal, not to its copy. Before sentence `s` it replays the journals of all the
sentences before `s - lag`, in order. What a sentence meets therefore depends on its number alone,
not on the thread that took it or on the clock. (Delayed updates: Zinkevich et al. 2009.)
"""

from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Ints
from xproj.base.kernels import inline, routine, wide
from xproj.perceptron.atomics import draw, nap, read, write
from xproj.perceptron.updates import CURSOR, OPENED, Learner, replay

BEFORE_FIRST = -1

_LINE = 16  # numbers in a cache line: threads that write to the same one slow each other down
_NEXT_FREE, _GIVEN_UP, _SLOTS = 0, _LINE, 2 * _LINE  # places in `Turns.signals`
_FINISHED, _END = range(2)  # of each slot: its last sentence plus one, and where that journal ends
_SPINS = 30_000  # some tens of microseconds; after that, the awaited thread may need this core


class Turns(NamedTuple):
    """One thread's part in one batch."""

    sentences: int
    time: int  # of the first sentence
    me: int
    lag: int  # 0 for a thread that works alone, and needs nothing below
    slots: int  # the journal has this many parts, which sentences use in rotation
    signals: Ints  # shared
    replayed: Ints  # one number: of sentences


def alone(sentences: int, time: int) -> Turns:
    return Turns(sentences, time, 0, 0, 0, np.empty(0, np.int64), np.empty(0, np.int64))


def shared(sentences: int, time: int, threads: int, lag: int) -> list[Turns]:
    # A thread always holds a sentence, which stops the others `lag` after it. One that has yet
    # to replay j holds j + lag at most, or drew next, when j + 2 lag + threads was the last free.
    slots = 3 * lag + threads + 1
    signals = np.zeros(_SLOTS + slots * _LINE, np.int64)
    signals[_NEXT_FREE] = threads
    return [
        Turns(sentences, time, me, lag, slots, signals, np.zeros(_LINE, np.int64))
        for me in range(threads)
    ]


def give_up(turns: Turns) -> None:
    """Let the threads return, rather than wait for one that will never come."""
    turns.signals[_GIVEN_UP] = 1


@routine
def take_turn(turns: Turns, learner: Learner, finished: int) -> int:
    """This thread's next sentence, or a number past the last; its weights are ready for it."""
    if not turns.lag:
        return finished + 1
    sentence, room = turns.me, len(learner.journal) // turns.slots
    if finished != BEFORE_FIRST:
        sentence = draw(turns.signals, _NEXT_FREE)
        turns.signals[_signals_of(turns, finished) + _END] = learner.counters[CURSOR]
        write(turns.signals, _signals_of(turns, finished) + _FINISHED, finished + 1)
    due = sentence - turns.lag if sentence < turns.sentences else turns.sentences
    for earlier in range(turns.replayed[0], due):
        if not _await(turns, earlier):
            return turns.sentences
        end = turns.signals[_signals_of(turns, earlier) + _END]
        replay(learner, learner.journal[earlier % turns.slots * room : end], turns.time + earlier)
        turns.replayed[0] = earlier + 1
    learner.counters[OPENED] = learner.counters[CURSOR] = sentence % turns.slots * room
    return sentence


@inline
def _signals_of(turns: Turns, sentence: int) -> int:
    return _SLOTS + sentence % turns.slots * _LINE


@inline
def _await(turns: Turns, sentence: int) -> bool:
    place, spins = _signals_of(turns, sentence) + _FINISHED, wide(0)
    while read(turns.signals, place) <= sentence:
        spins += 1
        if spins > _SPINS:
            if read(turns.signals, _GIVEN_UP):
                return False
            nap()
    return True
