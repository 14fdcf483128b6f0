"""Independent pieces of work in threads, which end together however they end."""

import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextvars import ContextVar, copy_context
from typing import TypeVar

Result = TypeVar("Result")

_PATIENCE_SECONDS, _PAUSE_SECONDS = 10, 0.2
# The threads of each call that this one is nested in, however far down they were started.
_FAMILIES = ContextVar[tuple[dict[threading.Thread, threading.Event], ...]]("families", default=())


def together(
    works: Sequence[Callable[[], Result]],
    at_once: int,
    stop: Callable[[Sequence[threading.Thread]], None],
) -> list[Result]:
    """The results in order, or the error of the first that failed. None starts after an error.

    The calling thread takes the first. If it is interrupted, `stop` must make the others end.
    """
    waiting, results = deque(enumerate(works)), dict[int, Result]()
    errors: dict[int, BaseException] = {}
    # Not `Thread.join`, which takes a thread for ended once it has been interrupted.
    ended: dict[threading.Thread, threading.Event] = {}
    outer = _FAMILIES.set((*_FAMILIES.get(), ended))

    def next_turn() -> tuple[int, Callable[[], Result]] | None:
        try:
            return None if errors else waiting.popleft()
        except IndexError:
            return None

    def take_turns(
        turn: tuple[int, Callable[[], Result]] | None, kept: type[BaseException]
    ) -> None:
        while turn:
            try:
                results[turn[0]] = turn[1]()
            except kept as error:
                errors[turn[0]] = error
            turn = next_turn()

    def help_out() -> None:
        take_turns(next_turn(), BaseException)
        ended[threading.current_thread()].set()

    try:
        first = next_turn()
        for _ in range(min(at_once, len(works)) - 1):
            thread = threading.Thread(target=copy_context().run, args=[help_out], daemon=True)
            event = threading.Event()
            for family in _FAMILIES.get():
                family[thread] = event
            thread.start()
        take_turns(first, Exception)
        for event in list(ended.values()):
            event.wait()
    except BaseException:
        waiting.clear()
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while time.monotonic() < deadline:
            running = [thread for thread, event in list(ended.items()) if not event.is_set()]
            if not running:
                break
            stop(running)
            time.sleep(_PAUSE_SECONDS)
        raise
    finally:
        _FAMILIES.reset(outer)
    if errors:
        raise errors[min(errors)]
    return [results[place] for place in range(len(works))]
