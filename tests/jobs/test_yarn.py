"""A real YARN and HDFS. Every container's Python has only the archive, and there is no libhdfs."""

import os
import sys
from contextlib import contextmanager
from unittest.mock import patch

import pytest

import xproj
from tests.annotated_corpus import write_parquet_corpus
from tests.formats.test_stores import round_trip
from tests.jobs.conftest import LocalRun
from tests.jobs.processes import PATIENCE_SECONDS, QUICK_JVM, kill_tree, wait_until
from tests.jobs.submit import (
    SPARK,
    bare_python,
    environment_of,
    executor_with_a_task,
    submitted,
)
from tests.servers.hadoop import hadoop
from tests.servers.standalone import cluster
from xproj.formats.storage.files import list_folder
from xproj.formats.storage.folders import copy_file, read_json

pytestmark = pytest.mark.slow


class Yarn:
    def __init__(self, folder, environment, root, daemons):
        self.folder, self.environment, self.root, self.daemons = folder, environment, root, daemons
        self.archive, self.log = f"{root}/environment.tar", folder / "submit.log"

    @contextmanager
    def running(self, mode, *arguments):
        options = ["--master", "yarn", "--deploy-mode", mode, "--num-executors", 2]
        options += ["--archives", f"{self.archive}#environment"]
        settings = {
            "spark.pyspark.python": bare_python(),
            **({"spark.pyspark.driver.python": sys.executable} if mode == "client" else {}),
            "spark.speculation": "true",
            "spark.driver.extraJavaOptions": QUICK_JVM,
            "spark.yarn.am.extraJavaOptions": QUICK_JVM,
            "spark.yarn.jars": f"local:{SPARK}/jars/*",  # or each job would send all of them
            "spark.yarn.maxAppAttempts": 1,
        }
        with submitted(options, settings, self.environment, self.log, *arguments) as process:
            yield process
            assert process.wait(PATIENCE_SECONDS) == 0, self.logs()

    def logs(self):
        files = [self.log, *sorted(self.folder.glob("logs/*/*/std*"))]
        return "\n".join(f"{file}:\n{file.read_text()[-5000:]}" for file in files)


@pytest.fixture(scope="module")
def yarn(tmp_path_factory, request):
    folder = tmp_path_factory.mktemp("hadoop")
    environment = environment_of(SPARK, folder)
    with hadoop(folder, environment) as (root, daemons, found), patch.dict(os.environ, found):
        yarn = Yarn(folder, environment | found, root, daemons)
        copy_file(request.getfixturevalue("archive"), yarn.archive)  # so a node unpacks it once
        yield yarn


def test_hdfs_by_each_form_of_its_uri(yarn):
    round_trip(f"{yarn.root}/files")
    assert read_json("hdfs:///files/x.json") == read_json("hdfs:/files/x.json") == [1]


@pytest.mark.parametrize("mode", ["client", "cluster"])
@pytest.mark.parametrize("name", ["demo", "job"])
def test_local_modes_bytes(yarn, name, mode, request):
    local, out = request.getfixturevalue(name), f"hdfs:///{name}/{mode}/out"
    with yarn.running(mode, local.config_in(f"hdfs:///{name}/{mode}/in"), "--out", out) as process:
        if kills := (name, mode) == ("job", "client"):
            wait_until(lambda: list_folder(f"{out}/languages"), process, yarn.log)
            kill_tree(wait_until(lambda: executor_with_a_task([yarn.daemons]), process, yarn.log))
    assert not kills or "Killed by external signal" in yarn.log.read_text()
    local.assert_same(out)


def test_a_duplicate_finishes_a_task_that_hangs_as_it_writes(yarn, spark, tmp_path):
    """On a standalone cluster, since all of this YARN's containers are on one host."""
    config = write_parquet_corpus(tmp_path / "in", 2000, spread=50, output={"parsed": False})
    metrics = xproj.run(config, tmp_path / "local").metrics
    local = LocalRun(config.parent, tmp_path / "local", ("parser.model", "treebank/*", "dropped/*"))
    settings = {"speculation": "true", "speculation.quantile": 0.1, "speculation.multiplier": 0}
    settings |= {"pyspark.python": sys.executable}
    settings = {f"spark.{key}": value for key, value in settings.items()}
    out, log = f"{yarn.root}/duplicates", tmp_path / "submit.log"
    # The executors compile into a cache that starts empty, as on a new machine.
    with (
        cluster(yarn.environment | {"NUMBA_CACHE_DIR": str(tmp_path)}, tmp_path) as (url, workers),
        submitted(
            ["--master", url], settings, yarn.environment, log, config, "--out", out
        ) as driver,
    ):
        wait_until(lambda: is_projecting(out), driver, log)
        executor = wait_until(lambda: executor_with_a_task(workers), driver, log)
        for worker in (worker for daemon in executor.children() for worker in daemon.children()):
            worker.suspend()
        assert driver.wait(PATIENCE_SECONDS) == 0, log.read_text()
    local.assert_same(out)
    found = read_json(f"{out}/metrics.json")
    assert all(found[key] == metrics[key] for key in ("sentences", "kept", "dropped", "uas"))


def is_projecting(out):
    stages = (name for name in list_folder(f"{out}/stages") if name.startswith("project"))
    return any(list_folder(f"{out}/stages/{name}") for name in stages)
