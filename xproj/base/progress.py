"""Progress and warnings on standard error: a bar on a terminal, plain lines in a log."""

import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import TypeVar
from weakref import WeakSet

from xproj.base.notices import Notice

Value = TypeVar("Value")
Listener = Callable[[Notice], object]  # it returns true if the warning needs no printing

_SECONDS_BETWEEN_LOG_LINES = 30
_WARNING = "warning: "
# By context, since runs in different threads must not hear or silence each other.
_QUIET = ContextVar("quiet", default=False)
_LISTENERS = ContextVar[tuple[Listener, ...]]("listeners", default=())
_INTERRUPTED: WeakSet[threading.Thread] = WeakSet()


def say(message: str) -> None:
    if message.startswith(_WARNING):
        warn(message.removeprefix(_WARNING))
    else:
        _print(message)


def warn(notice: Notice | str) -> None:
    """Print a warning. A stage that is being built keeps it, and repeats it when reused."""
    notice = Notice(notice) if isinstance(notice, str) else notice
    answers = [listener(notice) for listener in _LISTENERS.get()]
    if not any(answers):
        _print(_WARNING + notice.text)


def listening(listener: Listener) -> AbstractContextManager[None]:
    """Tell `listener` too of each warning in this block."""
    return _set(_LISTENERS, tuple(dict.fromkeys((*_LISTENERS.get(), listener))))


@contextmanager
def collected_warnings() -> Iterator[list[Notice]]:
    """Gather this block's warnings, once each. Nothing prints or hears them outside it."""
    notices: list[Notice] = []

    def collect(notice: Notice) -> bool:
        if notice not in notices:
            notices.append(notice)
        return True

    with _set(_LISTENERS, (collect,)):
        yield notices


@contextmanager
def _set(variable: ContextVar[Value], value: Value) -> Iterator[None]:
    before = variable.set(value)
    try:
        yield
    finally:
        variable.reset(before)


def _print(message: str) -> None:
    wipe = "\r\x1b[K" if shows_bars() else ""  # Spark's bar may be on this line
    sys.stderr.write(f"{wipe}{message}\n")  # in one piece, since threads share the stream
    sys.stderr.flush()


def shows_bars() -> bool:
    return sys.stderr.isatty() and not _QUIET.get()


def log(message: str) -> None:
    """A line about work that is going as it should."""
    if not _QUIET.get():
        say(message)


def quietly(quiet: bool = True) -> AbstractContextManager[None]:
    """With no `log` lines and no progress. Warnings are still said."""
    return _set(_QUIET, quiet)


def interrupt(threads: Iterable[threading.Thread]) -> None:
    """Ctrl-C reaches only the main thread. These others get it when they next make progress."""
    _INTERRUPTED.update(threads)


@contextmanager
def progress(title: str, total: int | None, quiet: bool = False) -> Iterator[Callable[[int], None]]:
    """Yield a function to call with each amount of work done."""
    with _shown(title, total, quiet or _QUIET.get()) as show:

        def advance(amount: int) -> None:
            if threading.current_thread() in _INTERRUPTED:
                raise KeyboardInterrupt
            show(amount)

        yield advance


@contextmanager
def _shown(title: str, total: int | None, quiet: bool) -> Iterator[Callable[[int], None]]:
    if quiet:
        yield lambda _: None
        return
    if not sys.stderr.isatty() or threading.current_thread() is not threading.main_thread():
        yield _log_lines(title, total)
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(escape(title), total=total)
        yield lambda amount: bar.advance(task, amount)


def _log_lines(title: str, total: int | None) -> Callable[[int], None]:
    done, last_line = 0, time.monotonic()

    def advance(amount: int) -> None:
        nonlocal done, last_line
        done += amount
        if time.monotonic() - last_line >= _SECONDS_BETWEEN_LOG_LINES:
            last_line = time.monotonic()
            say(f"{title}: {done / total:.0%}" if total else f"{title}: {done:,}")

    return advance
