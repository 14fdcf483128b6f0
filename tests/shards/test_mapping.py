from pathlib import Path

import pyarrow as pa
import pytest

from xproj.base.errors import InputError
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables.table import SHARD_SENTENCES, Table, write_table
from xproj.shards import mapping
from xproj.shards.row_groups import Sharding
from xproj.shards.tasks import Output
from xproj.shards.workers import IN_PROCESS
from xproj.spark.session import borrowed
from xproj.spark.workers import SparkWorkers


def table_of(folder, ids, prefix="w"):
    forms = [[f"{prefix}{number}", f"row{row}"] for row, number in enumerate(ids)]
    rows = {"sentence_id": pa.array(ids, pa.int64()), "forms": forms, "tags": forms}
    write_table(folder, ANNOTATED, [rows])
    return Table(f"{folder}/annotated", ANNOTATED)


def side_by_side(workers, folder, left, right, groups=None):
    def work(rows):
        joined = {**rows["left"].to_pydict(), "tags": rows["right"]["forms"]}
        return Output({ANNOTATED: joined}, {"rows": len(rows["left"]), "shards": 1})

    tables = {"left": left.only("forms"), "right": right.only("forms")}
    return mapping.map_shards(workers, str(folder), work, tables, Sharding(10, groups))


@pytest.fixture(params=["read directly", "shuffled", "sorted in this process"])
def workers(spark, request, monkeypatch):
    if request.param == "read directly":
        monkeypatch.setattr(SparkWorkers, "map_shuffled", None)
    else:
        monkeypatch.setattr(mapping, "plan_reading", lambda *_: None)
    return IN_PROCESS if "process" in request.param else SparkWorkers()


def test_the_bytes_written_do_not_depend_on_the_tasks(spark, workers, tmp_path, monkeypatch):
    awkward = tmp_path / "a [b] {c}, 100% d=é"
    left = table_of(awkward / "left", [35, 2, 11, 2, 0, 19])
    right = table_of(awkward / "right", [19, 2, 50, 35], "r")
    written = []
    for partitions in (1, 3):
        with borrowed(spark, {"spark.sql.shuffle.partitions": str(partitions)}):
            counts = side_by_side(workers, tmp_path / str(partitions), left, right)
        assert counts == {"rows": 6, "shards": 3}
        result = Table(f"{tmp_path}/{partitions}/annotated", ANNOTATED)
        written.append({Path(file).name: Path(file).read_bytes() for file in result.files})
        monkeypatch.undo()  # so the second is read directly
    assert written[0] == written[1]
    rows = [(*row["forms"], row["tags"] and row["tags"][0]) for row in result.read().to_pylist()]
    assert rows == [
        ("w0", "row4", None),
        ("w2", "row1", "r2"),
        ("w2", "row3", "r2"),
        ("w11", "row2", None),
        ("w19", "row5", "r19"),
        ("w35", "row0", "r35"),
    ]


@pytest.mark.slow
def test_rows_of_one_id_keep_their_order_across_files(workers, tmp_path):
    left = table_of(tmp_path / "left", [1] * (SHARD_SENTENCES + 1))
    side_by_side(workers, tmp_path, left, table_of(tmp_path / "right", [1]))
    assert Table(f"{tmp_path}/annotated", ANNOTATED).read(["forms"]) == left.read(["forms"])


def test_shards_can_be_grouped(workers, tmp_path):
    table = table_of(tmp_path / "in", [0, 10, 20, 90])
    side_by_side(workers, tmp_path, table, table, groups=[0, 0, 1])
    written = Table(f"{tmp_path}/annotated", ANNOTATED).corpus()
    assert [shard.load().ids.tolist() for shard in written] == [[0, 10], [20, 90]]


def test_an_id_twice_in_a_joined_table_is_an_error_and_no_cross_product(workers, tmp_path):
    left, right = table_of(tmp_path / "left", [1, 2]), table_of(tmp_path / "right", [2, 2])
    with pytest.raises(InputError, match="`sentence_id` has 2 twice in the table of right"):
        side_by_side(workers, tmp_path / "out", left, right)


def test_a_table_with_no_files_joins_as_nulls(workers, tmp_path):
    nothing = Table(f"{tmp_path}/nothing", ANNOTATED)
    side_by_side(workers, tmp_path / "out", table_of(tmp_path / "left", [1]), nothing)
    assert Table(f"{tmp_path}/out/annotated", ANNOTATED).read()["tags"].to_pylist() == [None]


def test_ids_far_apart_are_shuffled(workers, tmp_path, monkeypatch):
    monkeypatch.undo()
    table = table_of(tmp_path / "in", [10**15, 4])
    assert side_by_side(workers, tmp_path, table, table) == {"rows": 2, "shards": 2}
