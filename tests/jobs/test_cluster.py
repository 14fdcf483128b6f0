"""jobs/run.py through spark-submit, on a standalone master and two workers on 127.0.0.1."""

import json
import os
import re
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pyspark
import pytest

from scripts.pack_environment import pack
from tests.annotated_corpus import contents, write_parquet_corpus
from tests.jobs.processes import QUICK_JVM, kill_tree, parts_written, started, wait_until
from xproj.commands.run import run_config
from xproj.config.loader import load_config

ROOT, SPARK = Path(__file__).parents[2], Path(pyspark.__file__).parent
BARE_PYTHON = os.path.realpath(sys._base_executable)
LOOPBACK = ["--host", "127.0.0.1", "--port", "0", "--webui-port", "0"]


@pytest.fixture
def environment(tmp_path):
    kept = {name: os.environ[name] for name in ("PATH", "HOME", "JAVA_HOME") if name in os.environ}
    own = {
        "SPARK_HOME": str(SPARK),
        "SPARK_LOCAL_IP": "127.0.0.1",
        "SPARK_LOCAL_DIRS": str(tmp_path),
    }
    # Executors compile into a cache that starts empty, as on a new machine.
    own |= {"XDG_CACHE_HOME": str(tmp_path / "cache"), "SPARK_DAEMON_JAVA_OPTS": QUICK_JVM}
    probe = [BARE_PYTHON, "-c", "import xproj"]
    if not subprocess.run(probe, env=kept, cwd=tmp_path, capture_output=True).returncode:
        pytest.skip("the executors' Python would see xproj; run the tests in a virtual environment")
    return kept | own


@pytest.fixture
def cluster(tmp_path, environment):
    """The master's URL and the two workers."""
    with ExitStack() as stack:

        def daemon(name, kind, *arguments):
            command = [SPARK / "bin/spark-class", f"org.apache.spark.deploy.{kind}", *LOOPBACK]
            process = started(
                [*command, *arguments], tmp_path / f"{name}.log", environment, tmp_path
            )
            return stack.enter_context(process)

        master, log = daemon("master", "master.Master"), tmp_path / "master.log"
        url = wait_until(lambda: re.search(r"spark://[\d.:]+", log.read_text()), master, log)[0]
        size = ["--cores", 1, "--memory", "2g"]
        workers = [
            daemon(name, "worker.Worker", *size, "--work-dir", tmp_path / name, url)
            for name in ("one", "two")
        ]
        wait_until(lambda: log.read_text().count("Registering worker") == 2, master, log)
        yield url, workers


def test_a_cluster_that_loses_an_executor_gives_local_modes_results(
    spark, cluster, environment, tmp_path
):
    config = write_parquet_corpus(tmp_path / "in", 6000, spread=250)
    local = run_config(load_config(config), tmp_path / "local")
    pack(tmp_path / "environment.tar")
    (url, workers), out, log = cluster, tmp_path / "out", tmp_path / "submit.log"
    settings = {
        "spark.pyspark.driver.python": sys.executable,
        "spark.pyspark.python": BARE_PYTHON,
        "spark.executor.cores": 1,
        "spark.executor.extraJavaOptions": QUICK_JVM,
        "spark.driver.host": "127.0.0.1",
        "spark.ui.enabled": "false",
    }
    submit = [SPARK / "bin/spark-submit", "--master", url]
    submit += ["--properties-file", ROOT / "conf/spark-cluster.conf"]
    submit += ["--archives", f"{tmp_path}/environment.tar#environment"]
    submit += [part for key, value in settings.items() for part in ("--conf", f"{key}={value}")]
    submit += [ROOT / "jobs/run.py", config, "--out", f"file://{out}"]
    driver_environment = {**environment, "XDG_CACHE_HOME": os.environ.get("XDG_CACHE_HOME", "")}

    def busy_executor():
        executors = [executor for worker in workers for executor in worker.children()]
        return parts_written(out) and next((each for each in executors if each.children()), None)

    with started(submit, log, driver_environment, tmp_path) as driver:
        kill_tree(wait_until(busy_executor, driver, log))
        assert driver.wait() == 0, log.read_text()

    assert "ExecutorLostFailure" in log.read_text()  # so a task was running, and ran again
    assert contents(out, "treebank/*") == contents(tmp_path / "local", "treebank/*") != {}
    assert contents(out, "*.model") == contents(tmp_path / "local", "*.model")
    metrics = json.loads((out / "metrics.json").read_text())
    assert all(metrics[key] == local[key] for key in ("sentences", "kept", "dropped", "uas"))
