import shutil
from pathlib import Path

import duckdb
import numpy as np
import pandas
import pytest

from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables import table as tables
from xproj.formats.tables.manifest import FEW_FILES, MANIFEST
from xproj.formats.tables.table import Table, write_part
from xproj.pipeline.store import Store
from xproj.shards.files import copy_tables
from xproj.shards.workers import IN_PROCESS

FILES = FEW_FILES + 1


def write(folder, number, ids):
    words = [[f"w{each}"] for each in ids]
    write_part(folder, number, ANNOTATED, {"sentence_id": ids, "forms": words, "tags": words})


@pytest.fixture
def staged(tmp_path):
    def build(folder):
        for number in range(FILES):
            write(f"{folder}/annotated", number, [10 * number, 10 * number + 1])

    return Store(str(tmp_path / "cache")).stage("many", build).table(ANNOTATED)


@pytest.fixture
def published(staged, tmp_path):
    copy_tables(IN_PROCESS, [staged], ANNOTATED, str(tmp_path / "published"))
    return Table(str(tmp_path / "published"), ANNOTATED)


def test_rows_are_found_with_no_footer_read(staged, published, monkeypatch):
    monkeypatch.setattr(tables, "footer_of", None)
    for table in (staged, published):
        assert len(table) == 2 * FILES
        assert table.rows_of(np.array([161, 5, 0]))["forms"].to_pylist() == [["w161"], None, ["w0"]]


def test_other_tools_pass_over_the_manifest(published):
    assert Path(published.folder, MANIFEST).exists()
    assert len(pandas.read_parquet(published.folder)) == 2 * FILES
    assert len(duckdb.sql(f"FROM '{published.folder}/*.parquet'")) == 2 * FILES


EDITS = {
    "no manifest": (lambda folder: (folder / MANIFEST).unlink(), 0),
    "a torn manifest": (lambda folder: (folder / MANIFEST).write_bytes(b"\x1f\x8b"), 0),
    "a file less": (lambda folder: (folder / "part-00003.parquet").unlink(), -2),
    "a file more": (lambda folder: write(folder, 99, [999]), 1),
    "another file": (lambda folder: write(folder, 3, [30, 31, 32, 33, 34]), 3),
}


@pytest.mark.parametrize("edit", EDITS)
def test_the_files_count_and_not_a_manifest_that_is_out_of_date(published, tmp_path, edit):
    change, more_rows = EDITS[edit]
    change(folder := shutil.copytree(published.folder, tmp_path / "edited"))
    assert len(Table(str(folder), ANNOTATED)) == 2 * FILES + more_rows
