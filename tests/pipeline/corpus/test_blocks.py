"""Texts that count as large, since pieces are made small here."""

import gzip

import pytest

from tests.annotated_corpus import contents
from xproj.base.errors import InputError
from xproj.config.sections.bitext import Bitext
from xproj.pipeline.corpus import blocks
from xproj.pipeline.corpus.text import read_text
from xproj.pipeline.store import Store
from xproj.shards.workers import IN_PROCESS
from xproj.spark.workers import SparkWorkers

SIZES = (blocks.BLOCK_ROWS + 7, 3, 0, 900, 900)


@pytest.fixture
def read(spark, tmp_path, monkeypatch):
    monkeypatch.setattr(blocks, "PIECE_BYTES", 1000)
    for file, size in enumerate(SIZES):
        lines = (f"a &amp; {file}.{n}" if n % 777 else "<P>" for n in range(1, size + 1))
        content = "".join(f"{line}\r\n" for line in lines).encode()
        (tmp_path / f"{file}.sv").write_bytes(gzip.compress(content) if file % 2 else content)
    bitext = Bitext(en=__file__, sv=tmp_path / "*.sv")
    return lambda name, workers: read_text(Store(str(tmp_path / name), workers), bitext, "sv").table


@pytest.fixture
def cut_by_driver(monkeypatch):
    numbers, cut = [], blocks.cut
    monkeypatch.setattr(
        blocks, "cut", lambda *given: numbers.append(given[-1].number) or cut(*given)
    )
    return numbers


def test_ids_and_lines_are_those_of_one_reader(read, tmp_path, cut_by_driver):
    table = read("spark", SparkWorkers())
    assert cut_by_driver == []
    rows = table.read(["text", "file", "line"]).to_pylist()
    assert [tuple(row.values()) for row in rows] == [
        (f"a & {file}.{n}" if n % 777 else None, f"{file}.sv", n)
        for file, size in enumerate(SIZES)
        for n in range(1, size + 1)
    ]
    assert table.read()["sentence_id"].to_pylist() == list(range(sum(SIZES)))
    alone = read("alone", IN_PROCESS)
    assert contents(tmp_path / alone.folder) == contents(tmp_path / table.folder)
    assert len(table.files) == 4


def test_the_driver_reads_the_files_that_executors_do_not_see(read, cut_by_driver, monkeypatch):
    stamp = blocks._stamp
    monkeypatch.setattr(
        blocks, "_stamp", lambda f: (5000, 0) if f.path.endswith("4.sv") else stamp(f)
    )
    assert len(read("out", SparkWorkers())) == sum(SIZES) and cut_by_driver == [2]


def test_the_first_fault_is_reported_with_its_file_and_line(read, tmp_path):
    (tmp_path / "3.sv").write_bytes(b"ja\n" * 500 + b"\xe5\n" * 400)
    with pytest.raises(InputError, match=r"3\.sv, line 501"):
        read("out", SparkWorkers())


def test_a_block_of_long_lines_is_bounded_in_characters(read, tmp_path, monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK_CHARACTERS", 50_000)
    rows = [group.rows for group in read("out", IN_PROCESS).row_groups()]
    assert sum(rows) == sum(SIZES) and len(list(tmp_path.glob("out/*/*/text/*"))) == 8
