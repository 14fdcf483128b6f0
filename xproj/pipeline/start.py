"""Starting a run: its output folder claimed, and its stage cache found."""

from collections.abc import Iterator
from contextlib import contextmanager

from xproj.base.interrupts import unmasked_interrupts
from xproj.base.progress import say
from xproj.config.root import Config
from xproj.config.usage import unread_keys
from xproj.formats.storage.files import Location, absolute, check_writable, join
from xproj.pipeline.inputs.gold import overlaps
from xproj.pipeline.output.folder import claimed
from xproj.pipeline.run import STAGES, Run


@contextmanager
def open_run(
    config: Config, out: Location, cache: Location | None = None, master: str | None = None
) -> Iterator[Run]:
    """A run that has the output folder to itself. Stage results go to `cache`, or under `out`."""
    out = absolute(out)  # executors have their own working folder
    cache = join(out, STAGES) if cache is None else absolute(cache)
    with claimed(out):
        check_writable(join(cache, "probe"))
        try:
            with unmasked_interrupts():
                run = Run(config, out, cache, master)
                for warning in (*unread_keys(config), *overlaps(run)):
                    run.warn(warning)
                yield run
        except KeyboardInterrupt:
            say("finished stages and epochs are kept; the same command goes on from there")
            raise
