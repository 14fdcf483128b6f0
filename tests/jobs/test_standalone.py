"""Standalone clusters that lose an executor, on the newest Spark and on the oldest."""

import os
import re
import subprocess
import sys
from importlib.metadata import requires
from pathlib import Path
from unittest.mock import patch

import pytest

from tests.jobs.processes import PATIENCE_SECONDS, kill_tree, wait_until
from tests.jobs.submit import (
    ROOT,
    SPARK,
    bare_python,
    environment_of,
    executor_with_a_task,
    submitted,
)
from tests.s3 import s3_endpoint
from tests.servers.standalone import cluster
from xproj.formats.storage.files import list_folder
from xproj.formats.storage.folders import read_json

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def oldest(tmp_path_factory):
    """A folder with the oldest Spark, typer and pydantic that are allowed."""
    floors = [re.match(r"(pyspark|typer|pydantic)\b.*>=([\d.]+)", r) for r in requires("xproj")]
    pins = [f"{each[1]}=={each[2]}" for each in floors if each]
    assert len(pins) == 3
    folder = Path(os.environ.get("XPROJ_OLDEST") or tmp_path_factory.mktemp("oldest") / "lib")
    if not folder.is_dir():
        install = [sys.executable, "-m", "pip", "install", "--quiet", "--target", folder]
        subprocess.run([*install, *pins], check=True)
    return folder


@pytest.fixture
def s3():
    with s3_endpoint() as (root, credentials), patch.dict(os.environ, credentials):
        yield root, credentials


def run_and_lose_an_executor(folder, environment, python, options, config, out, once):
    log = folder / "submit.log"
    settings = {"spark.pyspark.driver.python": sys.executable, "spark.pyspark.python": python}
    with cluster(environment, folder) as (url, workers):
        options = ["--master", url, *options]
        with submitted(options, settings, environment, log, config, "--out", out) as driver:
            wait_until(lambda: list_folder(f"{out}/{once}"), driver, log)
            kill_tree(wait_until(lambda: executor_with_a_task(workers), driver, log))
            assert driver.wait(PATIENCE_SECONDS) == 0, log.read_text()
    assert "ExecutorLostFailure" in log.read_text()  # so a task was running, and ran again


def test_a_job_from_s3_to_s3_with_only_the_archive(job, archive, s3, tmp_path):
    (root, credentials), options = s3, ["--archives", f"{archive}#environment"]
    environment, config = environment_of(SPARK, tmp_path) | credentials, job.config_in(f"{root}/in")
    run_and_lose_an_executor(
        tmp_path, environment, bare_python(), options, config, f"{root}/out", once="languages"
    )
    job.assert_same(f"{root}/out")


def test_the_demo_from_s3_to_s3_on_the_oldest_spark(demo, oldest, s3, tmp_path):
    (root, credentials), libraries = s3, os.pathsep.join([str(oldest), str(ROOT)])
    environment = environment_of(oldest / "pyspark", tmp_path) | {"PYTHONPATH": libraries}
    config, out = demo.config_in(f"{root}/in é"), f"{root}/out #1".replace("s3:", "s3a:")
    run_and_lose_an_executor(
        tmp_path, environment | credentials, sys.executable, [], config, out, once="stages"
    )
    assert read_json(f"{out}/metrics.json")["versions"]["pyspark"] == "3.5.0"
    demo.assert_same(out)


def test_the_oldest_spark_shuffles(oldest):
    environment = {k: v for k, v in os.environ.items() if not k.startswith("SPARK_")}
    tests = ["tests/shards/test_mapping.py", "tests/cli/test_shell.py"]
    result = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *tests],
        env=environment | {"PYTHONPATH": f"{oldest}{os.pathsep}{ROOT}"},
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stdout
