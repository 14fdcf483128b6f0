"""A real driver is killed or interrupted; the same command then gives the same result."""

import os
import signal
import sys
from importlib.resources import files

import psutil
import pytest

import xproj
from tests.annotated_corpus import contents, write_parquet_corpus
from tests.jobs.processes import kill_tree, parts_written, started, wait_until
from tests.testaments import write_job
from xproj.commands.run import run_config, run_until
from xproj.config.loader import load_config

SENTENCES, KEPT, EPOCHS = 200, 150, 6

# The driver sends itself a signal as it is about to finish the file that the test names.
DRIVER = """
import os, signal, sys
from xproj.cli import main

# A test runner that was started in the background hands down a SIGINT that is ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
number, name, skip = int(sys.argv[1]), sys.argv[2], [None] * int(sys.argv[3])

def fsync(descriptor):
    if name in os.readlink(f"/proc/self/fd/{descriptor}"):
        skip.pop() if skip else os.kill(os.getpid(), number)

os.fsync = fsync
main(sys.argv[4:])
"""

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="the driver reads /proc"),
]


@pytest.fixture(scope="module")
def undisturbed(spark, tmp_path_factory):
    folder = tmp_path_factory.mktemp("undisturbed")
    write_parquet_corpus(folder, SENTENCES, parser={"epochs": EPOCHS})
    run_config(load_config(folder / "config.toml"), folder / "out")
    return folder


def driver(undisturbed, folder, signal=0, at="no file", skip=0):
    run = ["run", undisturbed / "config.toml", "--out", folder / "out", "--master", "local[1]"]
    environment = {**os.environ, "SPARK_LOCAL_DIRS": str(folder)}
    command = [sys.executable, "-c", DRIVER, int(signal), at, skip, *run]
    return started(command, folder / "log", environment)


def assert_resumes(undisturbed, out):
    metrics = run_config(load_config(undisturbed / "config.toml"), out)
    assert (metrics["kept"], metrics["sentences"]) == (KEPT, SENTENCES)
    assert contents(out, "treebank/*") == contents(undisturbed / "out", "treebank/*")
    assert contents(out, "*.model") == contents(undisturbed / "out", "*.model")
    return [stage["name"] for stage in metrics["stages"] if not stage["reused"]]


def test_killed_in_every_stage_in_turn(undisturbed, tmp_path):
    out, log = tmp_path / "out", tmp_path / "log"
    with driver(undisturbed, tmp_path, signal.SIGKILL, "done.json", skip=1) as process:
        assert process.wait() == -signal.SIGKILL
    assert log.read_text().endswith("import-en: running\n")

    with driver(undisturbed, tmp_path) as process:
        wait_until(lambda: parts_written(out), process, log)
        kill_tree(process)
    assert "import-xx: reused\nimport-en: running" in log.read_text()
    assert 0 < parts_written(out) < KEPT
    run_until("project", load_config(undisturbed / "config.toml"), out)
    assert parts_written(out) == KEPT

    with driver(undisturbed, tmp_path, signal.SIGKILL, "checkpoint", skip=2) as process:
        assert process.wait() == -signal.SIGKILL
    with driver(undisturbed, tmp_path, signal.SIGINT, "checkpoint", skip=1) as process:
        assert process.wait() == 130
    assert "epoch 2" not in log.read_text() and "epoch 3" in log.read_text()
    assert log.read_text().endswith("xproj: interrupted\n")

    with driver(undisturbed, tmp_path, signal.SIGKILL, "-draft/.metrics.json") as process:
        assert process.wait() == -signal.SIGKILL
    assert [file.name for file in out.glob("[!.]*")] == ["stages"]
    assert assert_resumes(undisturbed, out) == []


@pytest.mark.parametrize(
    ("number", "status", "jvm_dies_first"),
    [(signal.SIGINT, 130, False), (signal.SIGINT, 130, True), (signal.SIGTERM, 143, True)],
)
def test_interrupted_in_a_spark_stage(undisturbed, tmp_path, number, status, jvm_dies_first):
    out, log = tmp_path / "out", tmp_path / "log"
    with driver(undisturbed, tmp_path) as process:
        wait_until(lambda: parts_written(out), process, log)
        if jvm_dies_first:
            process.suspend()
            wait_until(lambda: process.status() == psutil.STATUS_STOPPED, process, log)
            (jvm,) = process.children()
            kill_tree(jvm)
        os.killpg(process.pid, number)  # as a terminal does: to the JVM too
        process.resume()
        assert process.wait() == status
    assert ("xproj: interrupted" in log.read_text()) == (number == signal.SIGINT)
    assert "Traceback" not in log.read_text()
    assert assert_resumes(undisturbed, out) == ["project", "train", "model", "parsed"]


@pytest.mark.parametrize("moment", ["tokeniser-en: done", "tokenise-fr: running"])
def test_interrupted_while_other_threads_use_spark(tmp_path, moment):
    """At the first, Spark is starting. After the second, two stages wait for its workers."""
    log, config = tmp_path / "log", files("xproj") / "demo/config.toml"
    run = ["run", config, "--out", tmp_path / "out"]
    command = [sys.executable, "-c", DRIVER, 0, "no file", 0, *run]
    with started(command, log, {**os.environ, "SPARK_LOCAL_DIRS": str(tmp_path)}) as process:
        wait_until(lambda: moment in log.read_text(), process, log)
        if moment.endswith("running"):
            wait_until(lambda: len(process.children(recursive=True)) > 2, process, log)
        os.killpg(process.pid, signal.SIGINT)
        assert process.wait() == 130
    assert log.read_text().endswith("xproj: interrupted\n") and "Traceback" not in log.read_text()


def test_a_killed_job_of_many_targets_resumes(spark, tmp_path):
    write_job(tmp_path, 3)
    with driver(tmp_path, tmp_path) as process:
        wait_until(lambda: "[1/3]" in (tmp_path / "log").read_text(), process, tmp_path / "log")
        kill_tree(process)
    (first,) = (file.parent for file in tmp_path.glob("out/languages/*/.xproj-finished"))
    written = (first / "parser.model").stat().st_mtime_ns
    assert list(xproj.run(tmp_path / "config.toml", tmp_path / "out")) == ["qaa", "qab", "qac"]
    assert (first / "parser.model").stat().st_mtime_ns == written
