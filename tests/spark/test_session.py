import socket
from importlib.resources import files

import pytest

import xproj
from xproj.base.errors import InputError
from xproj.base.progress import collected_warnings, warn
from xproj.formats.contracts.tokens import TOKENS
from xproj.formats.tables.table import Table, write_table
from xproj.shards.row_groups import Sharding, plan_reading, read_shard
from xproj.spark.failures import explained_failures
from xproj.spark.scan import scan
from xproj.spark.workers import SparkWorkers


def test_a_table_that_executors_cannot_see_is_explained(spark, tmp_path):
    write_table(tmp_path, TOKENS, [{"sentence_id": [0], "forms": [["a"]], "length": [1]}])
    table, sharding = Table(str(tmp_path / "tokens"), TOKENS), Sharding(10)
    backend = SparkWorkers().backend
    frame, plan = scan(backend, table), plan_reading([table], sharding)
    (tmp_path / "tokens").rename(tmp_path / "elsewhere")
    with pytest.raises(InputError, match="file system that they share"):
        SparkWorkers().map(lambda groups: read_shard(table, groups, sharding, 0), plan[0])
    with (
        pytest.raises(InputError, match="file system that they share"),
        explained_failures(backend),
    ):
        frame.collect()


def test_a_dead_connect_server_is_an_error_before_any_stage(tmp_path, capsys):
    with socket.socket() as unanswered, pytest.raises(InputError, match="does not answer") as error:
        unanswered.bind(("127.0.0.1", 0))
        url = f"sc://127.0.0.1:{unanswered.getsockname()[1]}/;token=dummy"
        xproj.run(files("xproj") / "demo/config.toml", tmp_path, master=url)
    assert "dummy" not in str(error.value)
    assert "running" not in capsys.readouterr().err


def test_spark_that_does_not_start_is_tried_once(tmp_path, monkeypatch):
    tries = []

    def fail(master):
        tries.append(master)
        raise InputError("Spark did not start")

    monkeypatch.setattr("xproj.spark.session.spark_context", fail)
    with pytest.raises(InputError, match="did not start"):
        xproj.run(files("xproj") / "demo/config.toml", tmp_path, master="local[7]")
    assert tries == ["local[7]"]


def test_a_tasks_warnings_reach_the_driver(spark):
    with collected_warnings() as notices:
        SparkWorkers().map(warn, ["one", "two", "one"])
    assert [notice.text for notice in notices] == ["one", "two"]
