"""Spark starts once in a process, so each of these has its own."""

import os
import subprocess
import sys

import pytest

from xproj import InputError
from xproj.spark.java import require_java

SCRIPT = """
import sys
from xproj import InputError
from xproj.spark.session import spark_context
try:
    spark = spark_context("local[1]")
    print(*spark.parallelize([0], 1).map(lambda _: sys.executable).collect())
except InputError as error:
    print(error)
"""


def answer(**variables):
    command = [sys.executable, "-c", SCRIPT]
    return subprocess.check_output(command, env=os.environ | variables, text=True).strip()


@pytest.mark.slow
def test_a_local_run_uses_its_own_python_and_spark(tmp_path):
    stray = {"SPARK_HOME": str(tmp_path / "old"), "PYSPARK_PYTHON": str(tmp_path / "python")}
    assert answer(**stray) == sys.executable


@pytest.mark.slow
def test_a_jvm_that_ends_gives_its_own_message():
    message = answer(SPARK_DRIVER_MEMORY="1k")
    assert "maximum heap" in message and "SPARK_DRIVER_MEMORY" in message


def test_a_java_that_does_not_run_gives_its_own_message(tmp_path, monkeypatch):
    (java := tmp_path / "bin/java").parent.mkdir()
    java.write_text("#!/bin/sh\necho 'libjli.so: cannot open it' >&2\nexit 127\n")
    java.chmod(0o755)
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    monkeypatch.delenv("PYSPARK_GATEWAY_PORT", raising=False)
    with pytest.raises(InputError, match=r"does not run: libjli\.so: cannot open it"):
        require_java()
