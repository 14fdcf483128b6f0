"""A Spark Connect server, whose runs read and write the emulators of GCS and Azure."""

import os
import sys
from contextlib import ExitStack
from unittest.mock import patch

import pytest

from tests.jobs.processes import PATIENCE_SECONDS, QUICK_JVM, started, wait_until
from tests.jobs.submit import ROOT, SPARK, environment_of
from tests.servers.clouds import azure_endpoint, gcs_endpoint
from tests.servers.installed import free_ports

pytestmark = pytest.mark.slow

# A process has one kind of session, and the tests' own is classic.
NOTEBOOK = """
import sys
from pathlib import Path
from pyspark.sql import SparkSession
import xproj
from tests.shards.test_mapping import side_by_side, table_of
from xproj.spark import connect
from xproj.spark.workers import SparkWorkers

url, model, folder = sys.argv[1], sys.argv[2], Path(sys.argv[3])
spark = SparkSession.builder.remote(url).getOrCreate()
text = "Le chien mange. Le chat dort."
rows = xproj.apply(model, spark.createDataFrame([(text,)], "text string")).collect()
assert [row.heads for row in rows] == [tree.heads for tree in xproj.load_model(model).parse(text)]

far_apart = table_of(folder / "in", [10**15, 4])
assert side_by_side(SparkWorkers(), folder, far_apart, far_apart) == {"rows": 2, "shards": 2}

connect._BYTES_A_JOB = 1
assert SparkWorkers().map(abs, [-1, -2, -3]) == [1, 2, 3]
"""


@pytest.fixture(scope="module")
def stores(tmp_path_factory):
    """Each one's root, or why it is skipped; and the variables that reach them."""
    folder, roots, variables = tmp_path_factory.mktemp("stores"), {}, {}
    with ExitStack() as stack:
        for name, endpoint in (("gcs", gcs_endpoint), ("azure", azure_endpoint)):
            try:
                roots[name], own = stack.enter_context(endpoint(folder))
                variables |= own
            except pytest.skip.Exception as missing:
                roots[name] = missing
        with patch.dict(os.environ, variables):
            yield roots, variables


@pytest.fixture(scope="module")
def client(stores, tmp_path_factory):
    """Run Python with these arguments, in which `URL` is the server's. It has no Java."""
    folder, (port,) = tmp_path_factory.mktemp("connect"), free_ports(1)
    environment = environment_of(SPARK, folder) | stores[1] | {"PYTHONPATH": str(ROOT)}
    settings = {"connect.grpc.binding.address": "127.0.0.1", "connect.grpc.binding.port": port}
    settings |= {
        "driver.host": "127.0.0.1",
        "ui.enabled": "false",
        "driver.extraJavaOptions": QUICK_JVM,
    }
    command = [SPARK / "bin/spark-submit", "--master", "local[2]"]
    command += [part for key, value in settings.items() for part in ("-c", f"spark.{key}={value}")]
    command += ["--class", "org.apache.spark.sql.connect.service.SparkConnectServer"]

    def run(*arguments):
        given = [f"sc://127.0.0.1:{port}" if each == "URL" else each for each in arguments]
        own, said = environment | {"JAVA_HOME": str(folder / "none")}, folder / "client.log"
        with started([sys.executable, *given], said, own, folder) as process:
            assert process.wait(PATIENCE_SECONDS) == 0, said.read_text()

    log = folder / "server.log"
    with started(command, log, environment | {"PYSPARK_PYTHON": sys.executable}, folder) as server:
        wait_until(lambda: "Spark Connect server started" in log.read_text(), server, log)
        yield run


@pytest.mark.parametrize("store", ["gcs", "azure"])
@pytest.mark.parametrize("name", ["demo", "job"])
def test_local_modes_bytes(client, stores, name, store, request):
    if isinstance(root := stores[0][store], BaseException):
        raise root
    local, out = request.getfixturevalue(name), f"{root}/{name}/out"
    config = local.config_in(f"{root}/{name}/in")
    client("-m", "xproj.cli", "run", config, "--out", out, "--master", "URL")
    local.assert_same(out)


def test_the_callers_session_parses_a_dataframe_and_shuffles(client, demo, tmp_path):
    client("-c", NOTEBOOK, "URL", demo.out / "parser.model", tmp_path)
