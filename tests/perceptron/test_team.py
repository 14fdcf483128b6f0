"""A team's weights, against a plain statement of the rule, on a small noisy classifier."""

import os

import numba
import numpy as np
import pytest

from xproj.perceptron.team import Team
from xproj.perceptron.turns import BEFORE_FIRST, take_turn
from xproj.perceptron.updates import end_update, reward

STEP, MARGIN, FEATURES, LONGEST, START = 2, 3, 6, 40, 7
PLACES = 3 * 4096 + 2


def examples(sentences):
    """Neighbouring rows overlap, and distant ones share their low bits: hard on a journal."""
    random = np.random.default_rng(sentences)
    offsets = np.cumsum([0, *random.choice([0, 1, 2, 3, LONGEST], sentences)])
    rows = random.integers(0, 12, (offsets[-1], FEATURES))
    rows += 4096 * random.integers(0, 3, rows.shape)
    return offsets, rows.astype(np.uint32), (rows[:, 0] + (random.random(len(rows)) < 0.1)) % 2


def lead(weights, rows, right):
    return weights[rows + right].sum() - weights[rows + 1 - right].sum()


compiled_lead = numba.njit(lead)


@numba.njit(nogil=True)
def learn(learner, turns, offsets, rows, classes):
    s = take_turn(turns, learner, np.int64(BEFORE_FIRST))
    while s < turns.sentences:
        for word in range(offsets[s], offsets[s + 1]):
            if compiled_lead(learner.weights, rows[word], classes[word]) <= MARGIN:
                reward(learner, rows[word], classes[word], STEP, turns.time + s)
                reward(learner, rows[word], 1 - classes[word], -STEP, turns.time + s)
                end_update(learner, STEP, MARGIN)
        s = take_turn(turns, learner, s)


def by_the_rule(lag, offsets, rows, classes):
    weights, totals, mistakes, updates = np.zeros(PLACES, int), np.zeros(PLACES, int), [], 0
    sentences = len(offsets) - 1
    for s in range(sentences + lag):
        if s < sentences:
            words = range(offsets[s], offsets[s + 1])
            mistakes.append([w for w in words if lead(weights, rows[w], classes[w]) <= MARGIN])
        for w in mistakes[s - lag] if s >= lag else ():
            if lead(weights, rows[w], classes[w]) <= MARGIN:
                updates += 1
                for chosen, change in ((classes[w], STEP), (1 - classes[w], -STEP)):
                    np.add.at(weights, rows[w] + chosen, change)
                    np.add.at(totals, rows[w] + chosen, change * (START + s - lag))
    return weights.tolist(), totals.tolist(), updates


def team_on(monkeypatch, cores, threads):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(cores), raising=False)
    return Team(np.zeros(PLACES, np.int16), threads)


@pytest.mark.parametrize("sentences", [0, 1, 5, 1500])
@pytest.mark.parametrize(("cores", "threads"), [(1, 2), (2, 2), (3, 8), (8, 8), (64, 64)])
def test_every_copy_follows_the_rule_whatever_the_cores(monkeypatch, cores, threads, sentences):
    team, batch = team_on(monkeypatch, cores, threads), examples(sentences)
    updates = team.learn(lambda *own: learn(*own, *batch), sentences, START, 2 * LONGEST, FEATURES)
    assert len(team.learners) == min(cores, 8)
    expected = by_the_rule(team.lag, *batch)
    for learner in team.learners:
        assert (learner.weights.tolist(), team.first.totals.tolist(), updates) == expected


@pytest.mark.parametrize("failing", [0, 2])
def test_one_threads_error_ends_them_all(monkeypatch, failing):
    def work(learner, turns):
        if turns.me == failing:
            raise MemoryError
        learn(learner, turns, *examples(500))

    with pytest.raises(MemoryError):
        team_on(monkeypatch, 3, 3).learn(work, 500, START, 2 * LONGEST, FEATURES)
