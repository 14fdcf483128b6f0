"""Starting a run: its output folder claimed, and its stage cache found."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from xproj.config.root import Config
from xproj.formats.files import Location, check_writable, join, local_path
from xproj.interrupts import unmasked_interrupts
from xproj.pipeline.output.folder import claimed
from xproj.pipeline.run import STAGES, Run
from xproj.progress import say


@contextmanager
def open_run(
    config: Config, out: Location, cache: Location | None = None, master: str | None = None
) -> Iterator[Run]:
    """A run that has the output folder to itself. Stage results go to `cache`, or under `out`."""
    out = _absolute(out)
    cache = join(out, STAGES) if cache is None else _absolute(cache)
    with claimed(out):
        check_writable(join(cache, "probe"))
        try:
            with unmasked_interrupts():
                yield Run(config, out, cache, master)
        except KeyboardInterrupt:
            say("finished stages and epochs are kept; the same command goes on from there")
            raise


def _absolute(folder: Location) -> str:
    # Executors have their own working folder.
    local = local_path(folder)
    return os.fspath(folder).rstrip("/") if local is None else os.path.abspath(local)
