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
    frame, plan = scan(spark, table), plan_reading([table], sharding)
    (tmp_path / "tokens").rename(tmp_path / "elsewhere")
    with pytest.raises(InputError, match="file system that they share"):
        SparkWorkers().map(lambda groups: read_shard(table, groups, sharding, 0), plan[0])
    with pytest.raises(InputError, match="file system that they share"), explained_failures(spark):
        frame.collect()


def test_spark_connect_is_refused_before_any_stage(tmp_path, capsys):
    with pytest.raises(InputError, match="Spark Connect"):
        xproj.run(files("xproj") / "demo/config.toml", tmp_path, master="sc://127.0.0.1")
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
