"""The `xproj` command. Each module here with a `command` or `SUBCOMMANDS` is a subcommand."""

import atexit
import errno
import gc
import os
import pkgutil
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Annotated, NoReturn

import typer

from xproj import __version__
from xproj.base.errors import InputError
from xproj.base.progress import say

INPUT_ERROR = 2

_MAIN_COMMANDS = ("demo", "run", "train", "parse", "eval", "info", "export")
_QUICK_COMMANDS = ("parse", "eval", "info")


def main(arguments: Sequence[str] | None = None) -> None:
    if arguments is None:
        arguments = sys.argv[1:]
        _collect_seldom()
        if arguments and arguments[0] in _QUICK_COMMANDS:
            sys.meta_path.insert(0, _NoPandas())
    with exit_statuses():
        app = command_line(arguments[0] if arguments else None)
        app(list(arguments) or ["--help"], prog_name="xproj")


@contextmanager
def exit_statuses() -> Iterator[None]:
    """End with one message and no traceback for what is not a fault of xproj's."""
    # A scheduler's SIGTERM then cleans up as Ctrl-C does.
    previous = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        try:
            yield
        finally:
            sys.stdout.flush()
    except InputError as error:
        _stop(f"error: {error}", INPUT_ERROR)
    except KeyboardInterrupt:
        _stop("interrupted", 128 + signal.SIGINT)
    except BrokenPipeError:
        _discard_output()
        sys.exit(128 + signal.SIGPIPE)
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT):
            raise
        _discard_output()
        full = InputError("the disk is full", "Free some space and run again.", error.filename)
        _stop(f"error: {full}", INPUT_ERROR)
    finally:
        signal.signal(signal.SIGTERM, previous)


def _collect_seldom() -> None:
    # Importing Numba makes many objects and no garbage, yet the collector would search them
    # again and again, and once more at exit.
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)


class _NoPandas:
    """Arrow would import pandas only to see whether a list is a Series: a third of a second."""

    def find_spec(self, name: str, *_: object, **__: object) -> None:
        # An encoder's libraries look for it too, and do not expect this error.
        if name == "pandas" and "torch" not in sys.modules:
            raise ModuleNotFoundError("this command starts without pandas", name=name)


def command_line(first_argument: str | None = None) -> typer.Typer:
    """With only the command that the argument names, if it names one."""
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback(context_settings={"help_option_names": ["-h", "--help"]})(_root)
    names = [module.name for module in pkgutil.iter_modules(__path__) if module.name[0] != "_"]
    names.sort(key=lambda name: (*_MAIN_COMMANDS, name).index(name))
    for name in [first_argument] if first_argument in names else names:
        module = import_module(f"{__name__}.{name}")
        if command := getattr(module, "command", None):
            # Inside as well, since typer has its own silent way with Ctrl-C and broken pipes.
            app.command(name)(exit_statuses()(command))
        elif subcommands := getattr(module, "SUBCOMMANDS", None):
            group = typer.Typer(help=module.HELP, rich_markup_mode=None, no_args_is_help=True)
            for each in subcommands:
                group.command()(exit_statuses()(each))
            app.add_typer(group, name=name)
    return app


def _print_version(asked: bool) -> None:
    if asked:
        print(f"xproj {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_print_version, is_eager=True),
    ] = False,
) -> None:
    """A dependency parser for a language with no treebank. Start with `xproj demo`."""


def _stop(message: str, status: int) -> NoReturn:
    say(f"xproj: {message}")
    sys.exit(status)


def _discard_output() -> None:
    # Or Python would try the write again at exit, and print that it failed.
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
