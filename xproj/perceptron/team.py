"""The threads that train one perceptron, and their copies of its weights."""

from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

from xproj.base.arrays import Ints
from xproj.perceptron.threads import usable_threads
from xproj.perceptron.turns import Turns, alone, give_up, shared
from xproj.perceptron.updates import UPDATES, Learner, learner_of, new_journal

Work = Callable[[Learner, Turns], None]

# More threads need a longer lag, which costs accuracy: most of a point at 8 threads.
_MAX_THREADS = 8
_LAG_A_THREAD, _SPARE_LAG = 2, 4  # in sentences: what the others can do during a long one


class Team:
    """`threads` sets the lag, and so the result. No more of them run than there are cores."""

    def __init__(self, weights: Ints, threads: int) -> None:
        threads = min(threads, _MAX_THREADS)
        self.lag = _LAG_A_THREAD * threads + _SPARE_LAG if threads > 1 else 0
        others = range(1, usable_threads(threads))
        self.first = learner_of(weights)  # it keeps the totals, and so takes fewer sentences
        self.learners = [self.first, *(learner_of(weights.copy(), averaging=False) for _ in others)]
        self._pool = ThreadPoolExecutor(len(self.learners))  # kept: a new thread starts slowly

    def copy_first(self) -> None:
        """After the first learner's weights were set from outside."""
        for other in self.learners[1:]:
            other.weights[:] = self.first.weights

    def learn(self, work: Work, sentences: int, time: int, rewards: int, features: int) -> int:
        """Run `work` on each thread, and give the number of updates. No sentence may make
        more than `rewards`, each to so many `features`."""
        counters = self.first.counters
        counters[UPDATES] = 0
        if self.lag:
            self._share(work, sentences, time, rewards * (features + 1))
        else:
            work(self.first, alone(sentences, time))
        return int(counters[UPDATES])

    def _share(self, work: Work, sentences: int, time: int, room: int) -> None:
        parts = shared(sentences, time, len(self.learners), self.lag)
        journal = new_journal(parts[0].slots * room)
        running = []
        try:
            for learner, turns in zip(self.learners, parts, strict=True):
                running.append(self._pool.submit(work, learner._replace(journal=journal), turns))
            wait(running, return_when=FIRST_EXCEPTION)
        finally:
            give_up(parts[0])
        for thread in running:
            thread.result()
