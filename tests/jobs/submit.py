"""The jobs through spark-submit, as docs/how-to/cluster.md has it, with everything on 127.0.0.1."""

import os
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import psutil
import pyspark
import pytest

from tests.jobs.processes import QUICK_JVM, started

ROOT, SPARK = Path(__file__).parents[2], Path(pyspark.__file__).parent


def environment_of(spark_home, folder):
    java = os.environ.get("JAVA_HOME") or Path(shutil.which("java")).resolve().parents[1]
    kernels = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return {
        name: os.environ[name]
        for name in ("PATH", "HOME", "NUMBA_CACHE_DIR", "PYTHONPATH")
        if name in os.environ
    } | {
        "LANG": "C.UTF-8",
        "JAVA_HOME": str(java),
        "SPARK_HOME": str(spark_home),
        "SPARK_LOCAL_IP": "127.0.0.1",
        "SPARK_LOCAL_DIRS": str(folder),
        "SPARK_DAEMON_JAVA_OPTS": QUICK_JVM,
        "XDG_CACHE_HOME": kernels,
    }


def bare_python():
    """One that has xproj only from the archive."""
    python = os.path.realpath(sys._base_executable)
    if not subprocess.run([python, "-Ic", "import xproj"], capture_output=True).returncode:
        pytest.skip("the executors' Python would see xproj; run the tests in a virtual environment")
    return python


def submitted(options, settings, environment, log, *arguments, job="run.py"):
    """The process of spark-submit."""
    settings = {
        "spark.executor.cores": 1,
        "spark.executor.extraJavaOptions": QUICK_JVM,
        "spark.driver.host": "127.0.0.1",
        "spark.ui.enabled": "false",
    } | settings
    submit = [f"{environment['SPARK_HOME']}/bin/spark-submit", *options]
    submit += ["--properties-file", ROOT / "conf/spark-cluster.conf"]
    submit += [part for key, value in settings.items() for part in ("--conf", f"{key}={value}")]
    return started([*submit, ROOT / "jobs" / job, *arguments], log, environment, log.parent)


def executor_with_a_task(managers):
    """One whose Python daemon has started a worker."""
    for each in (each for manager in managers for each in manager.children(recursive=True)):
        with suppress(psutil.Error):
            is_executor = each.name() == "java" and "ExecutorBackend" in " ".join(each.cmdline())
            if is_executor and any(
                daemon.children()
                for daemon in each.children()
                if "pyspark.daemon" in daemon.cmdline()
            ):
                return each
    return None
