from importlib.resources import files

import pytest

import xproj
from xproj.errors import InputError
from xproj.spark.session import explained_failures


def test_a_table_that_executors_cannot_see_is_explained(spark, tmp_path):
    spark.range(1).write.parquet(str(tmp_path / "table"))
    frame = spark.read.parquet(str(tmp_path / "table"))
    (tmp_path / "table").rename(tmp_path / "elsewhere")
    with pytest.raises(InputError, match="file system that they share"), explained_failures(spark):
        frame.collect()


def test_spark_connect_is_refused_before_any_stage(tmp_path, capsys):
    with pytest.raises(InputError, match="Spark Connect"):
        xproj.run(files("xproj") / "demo/config.toml", tmp_path, master="sc://127.0.0.1")
    assert "running" not in capsys.readouterr().err
