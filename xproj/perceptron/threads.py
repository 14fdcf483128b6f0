"""Sharing batches of sentences among threads."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import pairwise
from typing import TypeVar

import numpy as np

from xproj.base.arrays import Ints
from xproj.trees.sentences import Sentences

Item = TypeVar("Item")
Result = TypeVar("Result")

_WORDS_A_PIECE = 50_000  # bounds the memory of a prediction, whatever the batch
_WORDS_A_SHARED_PIECE = 12_000  # no thread idles for long at the end, even if cores differ


def usable_threads(wanted: int) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(wanted, cores or wanted)


def spans(offsets: Ints, count: int) -> list[tuple[int, int]]:
    """`count` runs of sentences, of about equal words. Some may be empty."""
    cuts = np.searchsorted(offsets, np.linspace(offsets[0], offsets[-1], count + 1)[:-1])
    return list(pairwise([*cuts.tolist(), len(offsets) - 1]))


def map_pieces(
    work: Callable[[Sentences], Result], sentences: Sentences, threads: int
) -> list[Result]:
    """The results of `work` on consecutive pieces of the batch, in order."""
    size = _WORDS_A_PIECE if threads == 1 else _WORDS_A_SHARED_PIECE
    count = threads * (1 + sentences.words // (size * threads))
    if count == 1:
        return [work(sentences)]
    with ThreadPoolExecutor(threads) as pool:
        pieces = spans(sentences.offsets, count)
        return list(pool.map(lambda span: work(sentences.between(*span)), pieces))


def map_ahead(
    work: Callable[[Item], Result], items: Iterable[Item], ahead: int
) -> Iterator[Result]:
    """As `map`, errors and their order too, but at work on `ahead` further items meanwhile."""
    if not ahead:
        yield from map(work, items)
        return
    running: deque[Future[Result]] = deque()
    with ThreadPoolExecutor(ahead + 1) as pool:
        for future in _submitted(pool, work, items):
            running.append(future)
            if len(running) > ahead:
                yield running.popleft().result()
        yield from map(Future.result, running)


def _submitted(
    pool: ThreadPoolExecutor, work: Callable[[Item], Result], items: Iterable[Item]
) -> Iterator[Future[Result]]:
    try:
        for item in items:
            yield pool.submit(work, item)
    except Exception as error:
        failed: Future[Result] = Future()
        failed.set_exception(error)
        yield failed
