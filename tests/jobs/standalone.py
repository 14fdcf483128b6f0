"""A standalone master and two workers on 127.0.0.1, and jobs/run.py through spark-submit."""

import os
import re
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path

from tests.jobs.processes import QUICK_JVM, started, wait_until

ROOT = Path(__file__).parents[2]
LOOPBACK = ["--host", "127.0.0.1", "--port", "0", "--webui-port", "0"]


def environment_of(spark_home, folder):
    kept = {name: os.environ[name] for name in ("PATH", "HOME", "JAVA_HOME") if name in os.environ}
    return kept | {
        "SPARK_HOME": str(spark_home),
        "SPARK_LOCAL_IP": "127.0.0.1",
        "SPARK_LOCAL_DIRS": str(folder),
        "SPARK_DAEMON_JAVA_OPTS": QUICK_JVM,
        "XDG_CACHE_HOME": os.environ.get("XDG_CACHE_HOME", ""),
    }


@contextmanager
def cluster(environment, folder):
    """The master's URL and the two workers."""
    with ExitStack() as stack:

        def daemon(name, kind, *arguments):
            launcher = f"{environment['SPARK_HOME']}/bin/spark-class"
            command = [launcher, f"org.apache.spark.deploy.{kind}", *LOOPBACK, *arguments]
            return stack.enter_context(
                started(command, folder / f"{name}.log", environment, folder)
            )

        master, log = daemon("master", "master.Master"), folder / "master.log"
        url = wait_until(lambda: re.search(r"spark://[\d.:]+", log.read_text()), master, log)[0]
        size = ["--cores", 1, "--memory", "2g"]
        workers = [
            daemon(name, "worker.Worker", *size, "--work-dir", folder / name, url)
            for name in ("one", "two")
        ]
        wait_until(lambda: log.read_text().count("Registering worker") == 2, master, log)
        yield url, workers


def submitted(url, environment, log, python, *arguments, archive=None):
    """The driver's process. `python` is the executors'."""
    settings = {
        "spark.pyspark.driver.python": sys.executable,
        "spark.pyspark.python": python,
        "spark.executor.cores": 1,
        "spark.executor.extraJavaOptions": QUICK_JVM,
        "spark.driver.host": "127.0.0.1",
        "spark.ui.enabled": "false",
    }
    submit = [f"{environment['SPARK_HOME']}/bin/spark-submit", "--master", url]
    submit += ["--properties-file", ROOT / "conf/spark-cluster.conf"]
    submit += ["--archives", f"{archive}#environment"] if archive else []
    submit += [part for key, value in settings.items() for part in ("--conf", f"{key}={value}")]
    return started([*submit, ROOT / "jobs/run.py", *arguments], log, environment, log.parent)


def executor_with_a_task(workers):
    """One whose Python daemon has started a worker."""
    executors = (executor for worker in workers for executor in worker.children())
    return next((each for each in executors if len(each.children(recursive=True)) > 1), None)
