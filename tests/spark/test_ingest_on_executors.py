"""Corpora that count as large, since pieces are made small here."""

import gzip
from pathlib import Path

import pytest

from xproj.base.errors import InputError
from xproj.config.bitext import Bitext
from xproj.formats.bitext import Reading, read_corpus
from xproj.formats.contracts.sentences import SENTENCES
from xproj.formats.tables.table import Table
from xproj.spark import ingest as ingesting
from xproj.spark import pieces
from xproj.spark.ingest import ingest

SIZES = (2 * pieces.BLOCK_ROWS + 7, 3, 0, 900, 900)


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(pieces, "PIECE_BYTES", 1000)


@pytest.fixture
def cut_by_driver(monkeypatch):
    numbers = []

    def cut(folder, reading, piece):
        numbers.append(piece.number)
        return pieces.cut(folder, reading, piece)

    monkeypatch.setattr(ingesting, "cut", cut)
    return numbers


def corpus(folder):
    for file, size in enumerate(SIZES):
        for code in ("en", "sv"):
            lines = [f"{code} &amp; {file}.{n}" if n % 777 else "<P>" for n in range(1, size + 1)]
            lines[1:2] = [""] if code == "sv" and size else lines[1:2]
            content = "".join(f"{line}\r\n" for line in lines).encode()
            (folder / f"{file}.{code}").write_bytes(gzip.compress(content) if file % 2 else content)
    return Bitext(en=folder / "*.en", sv=folder / "*.sv")


def written(folder):
    files = (file for file in folder.rglob("*") if file.is_file())
    return {file.relative_to(folder): file.read_bytes() for file in files}


def test_ids_and_lines_are_those_of_one_reader(spark, tmp_path, cut_by_driver):
    bitext = corpus(tmp_path)
    facts = ingest(str(tmp_path / "out"), bitext, lambda: spark)
    assert cut_by_driver == []
    rows = list(read_corpus(bitext.files, Reading()))
    table = Table(str(tmp_path / "out/sentences"), SENTENCES)
    columns = table.read(["sentence_id", "texts", "files", "lines"]).to_pydict().values()
    assert list(zip(*columns, strict=True)) == [
        (number, *map(list, row)) for number, row in enumerate(rows) if all(row.texts)
    ]
    assert (facts.rows, facts.set_aside, len(table.files)) == (len(rows), {"en": 4, "sv": 4}, 5)
    assert ingest(str(tmp_path / "alone"), bitext) == facts
    assert written(tmp_path / "alone") == written(tmp_path / "out")
    assert {path.parent for path in written(tmp_path / "out")} == {
        Path("sentences"),
        Path("rejects"),
    }


def test_the_driver_reads_the_files_that_executors_do_not_see(
    spark, tmp_path, cut_by_driver, monkeypatch
):
    bitext, stamp = corpus(tmp_path), pieces._stamp
    ingest(str(tmp_path / "seen"), bitext, lambda: spark)
    monkeypatch.setattr(pieces, "_stamp", lambda p: (5000, 0) if p.endswith("4.en") else stamp(p))
    ingest(str(tmp_path / "unseen"), bitext, lambda: spark)
    assert cut_by_driver == [2] and written(tmp_path / "seen") == written(tmp_path / "unseen")


def test_the_first_fault_is_reported_with_its_file_and_line(spark, tmp_path):
    bitext = corpus(tmp_path)
    (tmp_path / "3.sv").write_bytes(b"ja\n" * 500 + b"\xe5\n" * 400)
    (tmp_path / "4.sv").write_text("kort\n")
    with pytest.raises(InputError, match=r"3\.sv, line 501"):
        ingest(str(tmp_path / "out"), bitext, lambda: spark)


def test_sides_with_ids_still_join_across_their_files(spark, tmp_path):
    for code, books in (("en", ("MAT", "MRK")), ("sv", ("MRK", "MAT"))):
        for file, book in enumerate(books):
            verses = (f"{book} 1:{n} {book} in {code}, {'long ' * 9}\n" for n in range(1, 21))
            (tmp_path / f"{file}.{code}").write_text("".join(verses))
    ingest(str(tmp_path), Bitext(en=tmp_path / "*.en", sv=tmp_path / "*.sv"), lambda: spark)
    texts = Table(str(tmp_path / "sentences"), SENTENCES).read()["texts"].to_pylist()
    assert [(en[:3], sv[:3]) for en, sv in texts] == [("MAT", "MAT")] * 20 + [("MRK", "MRK")] * 20
