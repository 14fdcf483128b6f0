"""Ctrl-C and SIGTERM, when another error gets in their way."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

INTERRUPTS = (KeyboardInterrupt, SystemExit)


@contextmanager
def unmasked_interrupts() -> Iterator[None]:
    """Raise an interrupt in place of any error met while cleaning up after it.

    A terminal's Ctrl-C reaches Spark's JVM too, and PySpark's cleanup may then find it gone.
    """
    callers_own = sys.exception()
    try:
        yield
    except Exception as error:
        earlier = error.__context__
        while earlier is not None and earlier is not callers_own:
            if isinstance(earlier, INTERRUPTS):
                raise earlier from None
            earlier = earlier.__context__
        raise
