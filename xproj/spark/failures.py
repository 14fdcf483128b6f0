"""Spark's failures in the user's terms, and its jobs stopped on Ctrl-C."""

import re
import threading
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from xproj.base.errors import InputError
from xproj.base.interrupts import INTERRUPTS, unmasked_interrupts
from xproj.shards.row_groups import UNSHARED
from xproj.spark.backend import Backend

_FAILURES = {
    "No space left on device|Disk quota exceeded": (
        "the disk that holds Spark's temporary files is full",
        "Free some space, or point SPARK_LOCAL_DIRS at a larger disk.",
    ),
    "No module named 'xproj'": (
        "xproj is not installed on the executors",
        "Ship the environment to them, as docs/how-to/cluster.md shows.",
    ),
    f"FILE_NOT_EXIST|SparkFileNotFoundException|{UNSHARED[0]}": UNSHARED,
    "Python worker exited unexpectedly|ExecutorLostFailure": (
        "a task's process died, most likely for want of memory",
        "Use fewer cores at once, or give each more: on a cluster, spark.executor.memoryOverhead.",
    ),
    "java.lang.OutOfMemoryError": (
        "Spark ran out of memory",
        "Raise SPARK_DRIVER_MEMORY (2g); on a cluster, spark.executor.memory.",
    ),
}


@contextmanager
def explained_failures(spark: Backend) -> Iterator[None]:
    """Stop this thread's jobs on Ctrl-C, and name the failures that the user can mend."""
    thread = threading.current_thread()
    try:
        with unmasked_interrupts(), spark.tagged(_tag(thread)):
            yield
    except INTERRUPTS:
        stop_jobs(spark, [thread])
        raise
    except Exception as error:
        for sign, (cause, cure) in _FAILURES.items():
            if re.search(sign, str(error)):
                raise InputError(cause, f"{cure} The same command then resumes.") from None
        raise


def stop_jobs(spark: Backend, threads: Iterable[threading.Thread]) -> None:
    with warnings.catch_warnings(action="ignore"), suppress(Exception):  # the JVM may have gone
        for thread in threads:
            spark.cancel(_tag(thread))


def _tag(thread: threading.Thread) -> str:
    return f"xproj-{thread.ident}"
