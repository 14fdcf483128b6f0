"""Manifests, checksums and copies, made on Spark's executors as those of a large table are."""

import hashlib
import os
from pathlib import Path
from unittest.mock import patch

import pytest

from tests.s3 import s3_endpoint
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.storage.files import exists
from xproj.formats.storage.input_path import InputPath
from xproj.formats.tables.manifest import FEW_FILES, MANIFEST
from xproj.formats.tables.table import Table, write_part
from xproj.pipeline.engine import checksums
from xproj.pipeline.output.folder import RunFolder
from xproj.pipeline.store import Store
from xproj.shards import files, workers
from xproj.spark.session import sql_session
from xproj.spark.workers import SparkWorkers

FILES = FEW_FILES + 1


def build(folder):
    for number in range(FILES):
        rows = {"sentence_id": [number], "forms": [["w"]], "tags": [["X"]]}
        write_part(f"{folder}/annotated", number, ANNOTATED, rows)


@pytest.fixture(autouse=True)
def all_is_large(monkeypatch):
    monkeypatch.setattr(workers, "_FILES_FOR_A_JOB", 0)
    monkeypatch.setattr(workers, "_MOST_TASKS_FOR_FILES", 2)


@pytest.mark.slow
def test_the_driver_reads_no_input_and_copies_one_file(spark, tmp_path, monkeypatch):
    (text := tmp_path / "text").write_text("words")
    store = Store(str(tmp_path / "cache"), SparkWorkers())
    monkeypatch.setattr(checksums, "open_binary", None)  # in this process alone
    table = store.stage("many", build, text=InputPath(text)).table(ANNOTATED)
    assert store.fingerprints.files == {str(text): hashlib.sha256(b"words").hexdigest()}
    assert Path(table.folder, MANIFEST).exists()
    with patch.object(files, "copy_file", wraps=files.copy_file) as copied:
        files.copy_tables(store.workers, [table, table], ANNOTATED, out := str(tmp_path / "out"))
    assert copied.call_count == 1
    assert sql_session(spark).read.parquet(out).count() == FILES


class Elsewhere(workers.Workers):
    """They see none of the driver's files."""

    def map(self, function, items):
        with (
            patch.object(checksums, "stamp_of", return_value=None),
            patch.object(files, "stamp_of", return_value=None),
        ):
            return super().map(function, items)


def test_the_driver_does_what_the_workers_cannot_see(tmp_path):
    (text := tmp_path / "text").write_text("words")
    store = Store(str(tmp_path / "cache"), Elsewhere())
    table = store.stage("many", build, text=InputPath(text)).table(ANNOTATED)
    assert store.fingerprints.files == {str(text): hashlib.sha256(b"words").hexdigest()}
    files.copy_tables(store.workers, [table], ANNOTATED, out := str(tmp_path / "out"))
    assert Table(out, ANNOTATED).read() == table.read()


@pytest.mark.slow
def test_a_large_table_replaces_an_earlier_one_on_a_store():
    with s3_endpoint() as (root, environment), patch.dict(os.environ, environment):
        table = Store(f"{root}/cache").stage("many", build).table(ANNOTATED)
        folder = RunFolder(f"{root}/out", f"{root}/out")
        for name in ("part-99999.parquet", MANIFEST):
            files.copy_file(table.files[0], f"{folder.parsed('xx')}/{name}")
        files.copy_file(table.files[0], f"{root}/out/.xproj")
        with folder.publishing({}, "xx", table):
            pass
        published = Table(folder.parsed("xx"), ANNOTATED)
        assert published.read() == table.read() and len(published) == FILES
        assert not exists(f"{root}/out/.xproj-draft")
