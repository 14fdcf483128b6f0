"""Standalone clusters that lose an executor, on the newest Spark and on the oldest."""

import json
import os
import re
import subprocess
import sys
from importlib.metadata import requires
from importlib.resources import files
from pathlib import Path

import pyspark
import pytest

import xproj
from scripts.pack_environment import pack
from tests.annotated_corpus import contents, write_parquet_corpus
from tests.jobs.processes import kill_tree, parts_written, wait_until
from tests.jobs.standalone import ROOT, cluster, environment_of, executor_with_a_task, submitted
from tests.s3 import s3_endpoint
from tests.testaments import write_job
from xproj.formats.storage.files import list_folder, open_binary
from xproj.formats.storage.folders import copy_file, read_json

pytestmark = pytest.mark.slow

DEMO, SPARK = files("xproj") / "demo", Path(pyspark.__file__).parent
BARE_PYTHON = os.path.realpath(sys._base_executable)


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


@pytest.fixture(scope="module")
def local_demo(spark, tmp_path_factory):
    return Path(xproj.run(DEMO / "config.toml", tmp_path_factory.mktemp("local")).folder)


def test_executors_with_only_the_archive_give_local_modes_results(spark, tmp_path):
    environment = environment_of(SPARK, tmp_path)
    probe = [BARE_PYTHON, "-c", "import xproj"]
    if not subprocess.run(probe, env=environment, cwd=tmp_path, capture_output=True).returncode:
        pytest.skip("the executors' Python would see xproj; run the tests in a virtual environment")
    config = write_parquet_corpus(tmp_path / "in", 6000, spread=250)
    local = xproj.run(config, tmp_path / "local").metrics
    pack(archive := tmp_path / "environment.tar")
    out, log = tmp_path / "out", tmp_path / "submit.log"
    arguments = BARE_PYTHON, config, "--out", f"file://{out}"
    # Executors compile into a cache that starts empty, as on a new machine.
    with (
        cluster(environment | {"XDG_CACHE_HOME": str(tmp_path)}, tmp_path) as (url, workers),
        submitted(url, environment, log, *arguments, archive=archive) as driver,
    ):
        kill_tree(
            wait_until(lambda: parts_written(out) and executor_with_a_task(workers), driver, log)
        )
        assert driver.wait() == 0, log.read_text()

    assert "ExecutorLostFailure" in log.read_text()  # so a task was running, and ran again
    assert contents(out, "treebank/*") == contents(tmp_path / "local", "treebank/*") != {}
    assert contents(out, "*.model") == contents(tmp_path / "local", "*.model")
    metrics = json.loads((out / "metrics.json").read_text())
    assert all(metrics[key] == local[key] for key in ("sentences", "kept", "dropped", "uas"))


@pytest.mark.parametrize("version", [pyspark.__version__, "3.5.0"])
def test_the_demo_from_s3_to_s3_gives_local_modes_model(
    version, local_demo, tmp_path, monkeypatch, request
):
    environment, log = environment_of(SPARK, tmp_path), tmp_path / "submit.log"
    if version != pyspark.__version__:
        oldest = request.getfixturevalue("oldest")
        environment |= {"SPARK_HOME": str(oldest / "pyspark"), "PYTHONPATH": str(oldest)}
    with s3_endpoint() as (root, credentials):
        for name, value in credentials.items():
            monkeypatch.setenv(name, value)
        for name in ("config.toml", "bitext.en.txt", "bitext.fr.txt", "treebank.en.conllu"):
            copy_file(DEMO / name, f"{root}/in é/{name}")
        out = f"{root}/out #1".replace("s3:", "s3a:")
        environment |= credentials | {"LANG": "C.UTF-8"}
        arguments = sys.executable, f"{root}/in é/config.toml", "--out", out
        with (
            cluster(environment, tmp_path) as (url, workers),
            submitted(url, environment, log, *arguments) as driver,
        ):
            kill_tree(wait_until(lambda: executor_with_a_task(workers), driver, log))
            assert driver.wait() == 0, log.read_text()
        assert "ExecutorLostFailure" in log.read_text()
        assert read_json(f"{out}/metrics.json")["versions"]["pyspark"] == version
        with open_binary(f"{out}/parser.model") as model:
            assert model.read() == (local_demo / "parser.model").read_bytes()


def test_a_job_of_many_targets_from_s3_to_s3_gives_local_modes_tables(spark, tmp_path, monkeypatch):
    environment, log, given = (
        environment_of(SPARK, tmp_path),
        tmp_path / "submit.log",
        tmp_path / "in",
    )
    write_job(given, 3)
    assert len(xproj.run(given / "config.toml", tmp_path / "local")) == 3
    with s3_endpoint() as (root, credentials):
        for name, value in credentials.items():
            monkeypatch.setenv(name, value)
        for name in contents(given):
            copy_file(given / name, f"{root}/in/{name}")
        environment |= credentials
        arguments = sys.executable, f"{root}/in/config.toml", "--out", f"{root}/out"
        with (
            cluster(environment, tmp_path) as (url, workers),
            submitted(url, environment, log, *arguments) as driver,
        ):
            wait_until(lambda: list_folder(f"{root}/out/languages"), driver, log)
            kill_tree(wait_until(lambda: executor_with_a_task(workers), driver, log))
            assert driver.wait() == 0, log.read_text()
        assert "ExecutorLostFailure" in log.read_text()
        for pattern in ("parsed/*/*", "languages/*/*/*.parquet", "languages/*/*.model"):
            for name, content in contents(tmp_path / "local", pattern).items():
                with open_binary(f"{root}/out/{name}") as written:
                    assert written.read() == content, name


def test_the_oldest_spark_shuffles(oldest):
    environment = {k: v for k, v in os.environ.items() if not k.startswith("SPARK_")}
    tests = ["tests/shards/test_mapping.py", "tests/cli/test_shell.py"]
    result = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *tests],
        env=environment | {"PYTHONPATH": str(oldest)},
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stdout
