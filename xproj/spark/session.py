"""The one Spark context of a process: the caller's, spark-submit's, or one that is started here."""

import logging
import os
import signal
import sys
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from io import FileIO
from itertools import chain
from pathlib import Path
from weakref import WeakSet

from pyspark import SparkConf, SparkContext
from pyspark.java_gateway import launch_gateway
from pyspark.sql import SparkSession

from xproj.base.errors import InputError
from xproj.base.progress import shows_bars
from xproj.spark.java import first_words, require_java

__all__ = ["STARTED_HERE", "SparkContext", "borrowed", "spark_context", "sql_session"]

STARTED_HERE: WeakSet[SparkContext] = WeakSet()

_ONE_MACHINE = {
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.ui.enabled": "false",
}
# Python workers keep freed memory for their next arrays, since fresh pages are slow to get.
_ALLOCATORS = {
    "spark.executorEnv.MALLOC_MMAP_THRESHOLD_": str(32 << 20),
    "spark.executorEnv.MALLOC_TRIM_THRESHOLD_": str(256 << 20),
    "spark.executorEnv.MIMALLOC_PURGE_DELAY": "10000",  # Arrow's; in milliseconds
}
# Python does the work. The optimising compiler would double the cost of the JVM's start.
_JAVA_OPTIONS = "-XX:+UseParallelGC -XX:TieredStopAtLevel=1"
_KEPT_BYTES = 10_000  # of the JVM's output, for an error
_JVM_NOISE = b"WARNING: Using incubator modules"
# Those that can keep Spark from starting. A local run ignores the first.
_VARIABLES = (
    *("SPARK_HOME", "SPARK_CONF_DIR", "SPARK_DRIVER_MEMORY", "SPARK_LOCAL_IP", "SPARK_SUBMIT_OPTS"),
    *("PYSPARK_SUBMIT_ARGS", "JAVA_HOME", "JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS", "JDK_JAVA_OPTIONS"),
)

# The stages of a run may start jobs from several threads.
_STARTING, _BORROWING = threading.Lock(), threading.RLock()


def spark_context(master: str | None = None) -> SparkContext:
    """The running context, or a new one. Under spark-submit, its settings are left as they are."""
    with _STARTING:
        return SparkContext._active_spark_context or _started(master)


def sql_session(spark: SparkContext) -> SparkSession:
    """It takes seconds to start, and few stages need it."""
    with _STARTING:
        return SparkSession.builder.getOrCreate()


@contextmanager
def borrowed(spark: SparkContext, sql_settings: Mapping[str, str] | None = None) -> Iterator[None]:
    """Change Spark for one job, and leave it as it was: it may be the caller's."""
    with _BORROWING:
        python, before = spark.pythonExec, dict[str, str | None]()
        if str(spark.master).startswith("local"):
            spark.pythonExec = sys.executable  # python3 or PYSPARK_PYTHON may lack xproj
        try:
            for key, value in (sql_settings or {}).items():
                before[key] = sql_session(spark).conf.get(key, None)
                sql_session(spark).conf.set(key, value)
            yield
        finally:
            spark.pythonExec = python
            for key, earlier in before.items():
                settings = SparkSession.active().conf
                settings.unset(key) if earlier is None else settings.set(key, earlier)


def _started(master: str | None) -> SparkContext:
    require_java()
    settings = {"spark.app.name": "xproj"} | ({"spark.master": master} if master else {})
    is_ours = "PYSPARK_GATEWAY_PORT" not in os.environ and "SPARK_CONF_DIR" not in os.environ
    is_local = "PYSPARK_GATEWAY_PORT" not in os.environ and (
        master or "local" * is_ours
    ).startswith("local")
    if is_ours:
        settings |= _own_settings(master or "local[*]")
    # On Ctrl-C py4j logs tracebacks, to its own loggers and to the root's.
    logging.getLogger("py4j").setLevel(logging.CRITICAL)
    logging.getLogger().addFilter(lambda record: "py4j" not in record.pathname)
    interrupt = signal.getsignal(signal.SIGINT)
    try:
        with _own_installation(is_local):
            conf = SparkConf().setAll(list(settings.items()))
            gateway = _quiet_jvm(conf) if is_ours and SparkContext._gateway is None else None
            spark = SparkContext(conf=conf, gateway=gateway)
    except Exception as error:
        given = [name for name in _VARIABLES[is_local:] if os.environ.get(name)]
        cure = f"Check --master, and {', '.join(given) or 'the settings of Spark'}."
        raise InputError(f"Spark did not start: {_first_lines(error)}", cure) from None
    STARTED_HERE.add(spark)
    if threading.current_thread() is threading.main_thread():
        # Spark's handler calls the JVM on the very connection that Ctrl-C interrupted.
        signal.signal(signal.SIGINT, interrupt)
    return spark


@contextmanager
def _own_installation(is_local: bool) -> Iterator[None]:
    """A local run needs this Python, and the Spark of its pyspark, whatever else is installed."""
    before = {name: os.environ.get(name) for name in ("SPARK_HOME", "PYSPARK_PYTHON")}
    for name in before if is_local else ():
        os.environ.pop(name, None)
    os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
    try:
        yield
    finally:
        os.environ.update({name: value for name, value in before.items() if value is not None})


def _own_settings(master: str) -> dict[str, str]:
    logging_file = Path(__file__).with_name("log4j2.properties").as_uri()
    options = f"{_JAVA_OPTIONS} -Dlog4j2.configurationFile={logging_file}"
    settings = {
        "spark.master": master,
        "spark.driver.memory": os.environ.get("SPARK_DRIVER_MEMORY", "2g"),
        "spark.driver.extraJavaOptions": options,
        "spark.ui.showConsoleProgress": str(shows_bars()).lower(),
        **_ALLOCATORS,
    }
    if master.startswith("local"):
        os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
        settings |= _ONE_MACHINE
    return settings


def _quiet_jvm(conf: SparkConf) -> object:
    """No option turns off the JVM's warning about a module that Spark 4 asks for."""
    (reading, writing), opening = os.pipe(), bytearray()

    def pass_on() -> None:
        with FileIO(reading) as said, suppress(OSError):
            while (line := said.readline(200)).startswith(b"Picked up"):  # JAVA_TOOL_OPTIONS
                os.write(2, line)
            first = b"" if line.startswith(_JVM_NOISE) else line
            for chunk in chain([first], iter(lambda: said.read(1 << 16), b"")):
                opening.extend(chunk[: max(_KEPT_BYTES - len(opening), 0)])
                os.write(2, chunk)

    listener = threading.Thread(target=pass_on, daemon=True)
    listener.start()
    try:
        with FileIO(writing, "w"):
            return launch_gateway(conf, {"stdout": writing, "stderr": writing})  # type: ignore[no-untyped-call]
    except Exception as error:  # it says only that Java has ended
        listener.join(5)
        raise RuntimeError(first_words(opening.decode(errors="replace")) or error) from None


def _first_lines(error: Exception) -> str:
    return " ".join(str(error).split("\n\tat ")[0].split("\n: ")[-1].split())
