"""The one Spark session of a process, and Spark's failures in the user's terms."""

import logging
import os
import re
import signal
import sys
import threading
import uuid
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from weakref import WeakSet

from pyspark.errors import PySparkRuntimeError
from pyspark.sql import SparkSession

from xproj.errors import InputError
from xproj.interrupts import INTERRUPTS, unmasked_interrupts
from xproj.spark.connect import refuse_connect
from xproj.spark.java import require_java

__all__ = ["SparkSession", "borrowed", "explained_failures", "spark_session", "unshared_table"]

_ONE_MACHINE = {
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.ui.enabled": "false",
}

_STARTED_HERE: WeakSet[SparkSession] = WeakSet()

_BORROWING = threading.RLock()  # the stages of a run may start jobs from several threads

_UNSHARED = (
    "an executor cannot find a table that the driver wrote",
    "Put --out, or --cache, on a file system that they share.",
)
_FAILURES = {
    "No space left on device|Disk quota exceeded": (
        "the disk that holds Spark's temporary files is full",
        "Free some space, or point SPARK_LOCAL_DIRS at a larger disk.",
    ),
    "No module named 'xproj'": (
        "xproj is not installed on the executors",
        "Ship the environment to them, as docs/cluster.md shows.",
    ),
    "FILE_NOT_EXIST|SparkFileNotFoundException": _UNSHARED,
    "java.lang.OutOfMemoryError": (
        "Spark ran out of memory",
        "Raise SPARK_DRIVER_MEMORY (2g); on a cluster, spark.executor.memory.",
    ),
}


def spark_session(master: str | None = None) -> SparkSession:
    """The running session, or a new one. Under spark-submit, its settings are left as they are."""
    refuse_connect(master)
    with suppress(PySparkRuntimeError):
        return SparkSession.active()  # this thread's, or else another's
    require_java()
    os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
    settings = {"spark.app.name": "xproj"} | ({"spark.master": master} if master else {})
    if "PYSPARK_GATEWAY_PORT" not in os.environ and "SPARK_CONF_DIR" not in os.environ:
        settings |= _own_settings(master or "local[*]")
    interrupt = signal.getsignal(signal.SIGINT)
    try:
        spark = SparkSession.builder.config(map=dict(settings)).getOrCreate()
    except Exception as error:
        cause = f"Spark did not start: {_first_lines(error)}"
        raise InputError(cause, "Check --master, and Spark's own settings.") from None
    _STARTED_HERE.add(spark)
    if threading.current_thread() is threading.main_thread():
        # Spark's handler calls the JVM on the very connection that Ctrl-C interrupted.
        signal.signal(signal.SIGINT, interrupt)
    # On Ctrl-C py4j logs tracebacks, to its own loggers and to the root's.
    logging.getLogger("py4j").setLevel(logging.CRITICAL)
    logging.getLogger().addFilter(lambda record: "py4j" not in record.pathname)
    return spark


@contextmanager
def borrowed(spark: SparkSession, settings: Mapping[str, str]) -> Iterator[None]:
    """Change a session for one job, and leave it as it was: it may be the caller's."""
    context = spark.sparkContext
    with _BORROWING:
        before, python = {key: spark.conf.get(key, None) for key in settings}, context.pythonExec
        for key, value in settings.items():
            spark.conf.set(key, value)
        if str(context.master).startswith("local") and "PYSPARK_PYTHON" not in os.environ:
            context.pythonExec = sys.executable  # Spark's own choice, python3, may lack xproj
        try:
            yield
        finally:
            context.pythonExec = python
            for key, earlier in before.items():
                if earlier is None:
                    spark.conf.unset(key)
                else:
                    spark.conf.set(key, earlier)


def unshared_table() -> InputError:
    return InputError(*_UNSHARED)


@contextmanager
def explained_failures(spark: SparkSession) -> Iterator[None]:
    """Stop this thread's jobs on Ctrl-C, and name the failures that the user can mend."""
    context, tag = spark.sparkContext, f"xproj-{uuid.uuid4().hex}"
    try:
        with unmasked_interrupts():
            context.addJobTag(tag)
            try:
                yield
            finally:
                context.removeJobTag(tag)
    except INTERRUPTS:
        with warnings.catch_warnings(action="ignore"), suppress(Exception):  # the JVM may have gone
            if spark in _STARTED_HERE:
                spark.stop()
            else:
                context.cancelJobsWithTag(tag)
        raise
    except Exception as error:
        for sign, (cause, cure) in _FAILURES.items():
            if re.search(sign, str(error)):
                raise InputError(cause, f"{cure} The same command then resumes.") from None
        raise


def _own_settings(master: str) -> dict[str, str]:
    logging_file = Path(__file__).with_name("log4j2.properties").as_uri()
    settings = {
        "spark.master": master,
        "spark.driver.memory": os.environ.get("SPARK_DRIVER_MEMORY", "2g"),
        "spark.driver.extraJavaOptions": (
            f"-XX:+UseParallelGC -Dlog4j2.configurationFile={logging_file}"
        ),
        "spark.ui.showConsoleProgress": str(sys.stderr.isatty()).lower(),
    }
    if master.startswith("local"):
        os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
        settings |= _ONE_MACHINE
    return settings


def _first_lines(error: Exception) -> str:
    return " ".join(str(error).split("\n\tat ")[0].split("\n: ")[-1].split())
