"""Perceptron updates: made at once, or written to a journal that each thread of a team replays.

An update is some calls of `reward`, then `end_update`. In a journal it is an entry for each
weight that it changes, then a closing entry.
"""

from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Array, Floats, Ints
from xproj.base.kernels import inline
from xproj.perceptron.vectors import prefetch
from xproj.perceptron.weights import LIMIT

UPDATES, CURSOR, OPENED = range(3)  # those made; where the journal ends; and its last update starts
_COUNTER_ROOM = 16  # a cache line to itself
_RECENT_ROOM = 4096
_ENTRIES_A_LINE, _ENTRIES_AHEAD = 8, 256

_ENTRY = np.dtype([("place", np.uint32), ("change", np.int32)], align=True)
_CLOSING = np.iinfo(np.uint32).max  # for a place; the change is then the lead that is enough


class Learner(NamedTuple):
    weights: Ints
    totals: Floats  # each change times its time, which gives the average cheaply; may be empty
    journal: Array  # empty for a thread that works alone
    counters: Ints
    recent: Ints  # by the low bits of a place: where in the journal it last went


def learner_of(weights: Ints, *, averaging: bool = True) -> Learner:
    totals = np.zeros(len(weights) * averaging, np.float32)
    counters, recent = np.zeros(_COUNTER_ROOM, np.int64), np.zeros(_RECENT_ROOM, np.uint32)
    return Learner(weights, totals, new_journal(0), counters, recent)


def new_journal(entries: int) -> Array:
    return np.empty(entries, _ENTRY)


@inline
def reward(learner: Learner, rows: Ints, chosen: int, change: int, time: int) -> None:
    """Add `change` to the weight of class `chosen` in each feature."""
    if len(learner.journal):
        _write_down(learner, rows, chosen, change)
    else:
        for row in rows:
            _change(learner, row + np.uint64(chosen), change, time)


@inline
def end_update(learner: Learner, step: int, margin: int) -> None:
    """What was rewarded by `step` had led what was punished by `margin` at most."""
    journal, counters = learner.journal, learner.counters
    if not len(journal):
        counters[UPDATES] += 1
        return
    end = counters[OPENED]
    for entry in journal[end : counters[CURSOR]]:
        place, change = entry.place, entry.change
        journal[end].place, journal[end].change = place, change
        end += change != 0
    journal[end].place, journal[end].change = _CLOSING, min(step * margin, _CLOSING // 2)
    counters[OPENED] = counters[CURSOR] = end + 1


@inline
def replay(learner: Learner, journal: Array, time: int) -> None:
    """Make the updates of a journal, but for those whose mistake is already mended.

    Threads meet one fault of the weights in several sentences at once. To mend it each time
    would overshoot, and the more so the more threads there are.
    """
    start = lead = 0
    for at, entry in enumerate(journal):
        if entry.place != _CLOSING:
            lead += learner.weights[entry.place] * entry.change
            if len(learner.totals):
                prefetch(learner.totals, entry.place)
            continue
        if lead <= entry.change:
            learner.counters[UPDATES] += 1
            for due in journal[start:at]:
                _change(learner, due.place, due.change, time)
        start, lead = at + 1, 0


@inline
def _write_down(learner: Learner, rows: Ints, chosen: int, change: int) -> None:
    """An entry takes over the change of the last one for its place, if that is still known.
    Two thirds of an update's entries go so, or cancel out."""
    journal, recent = learner.journal, learner.recent
    opened, end = np.uint64(learner.counters[OPENED]), np.uint64(learner.counters[CURSOR])
    # The threads that last replayed this part of the journal still have it in their caches.
    for ahead in range(_ENTRIES_AHEAD, _ENTRIES_AHEAD + len(rows), _ENTRIES_A_LINE):
        prefetch(journal, learner.counters[CURSOR] + ahead)
    for row in rows:
        place = row + np.uint64(chosen)
        bucket = place % np.uint64(_RECENT_ROOM)
        last, recent[bucket] = journal[min(max(np.uint64(recent[bucket]), opened), end)], end
        journal[end].place, journal[end].change = place, 0
        taken = last.change * (last.place == place)  # a branch here would be mispredicted
        last.change -= taken
        journal[end].change = change + taken
        end += np.uint64(1)
    learner.counters[CURSOR] = end


@inline
def _change(learner: Learner, place: int, change: int, time: int) -> None:
    learner.weights[place] = min(max(learner.weights[place] + change, -LIMIT), LIMIT)
    if len(learner.totals):
        learner.totals[place] += change * time
