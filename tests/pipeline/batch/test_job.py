import json
import os
import re
import shutil
from pathlib import Path

import duckdb
import pandas
import pytest

import xproj
from tests.annotated_corpus import contents
from tests.testaments import EN, FR, QUICK, TREEBANK, merged, respelt, verses, write_verses
from tests.toy import french_treebank
from xproj.cli import main
from xproj.pipeline.batch.tasks import TargetTasks
from xproj.spark.session import sql_session

CONFIG = """
targets = "all"
parser = { beam = 1, epochs = 2 }
source_parser = { beam = 1, epochs = 2 }
bitext = [{ each = "text/{language}-*.txt" }]
treebanks = { each = "trees/{language}.conllu" }
evaluate = { test = "gold/{language}.conllu" }
"""
FRENCH = merged(verses(FR, ["MAT", "MRK"]), "MAT 1:3", "MAT 1:4")
GOSPEL = verses(respelt(FR, 1), ["MRK"])


def command(*arguments):
    with pytest.raises(SystemExit) as stop:
        main(list(map(str, arguments)))
    return stop.value.code


@pytest.fixture(scope="module")
def job(spark, tmp_path_factory):
    folder = tmp_path_factory.mktemp("job")
    write_verses(folder / "text/eng-web.txt", merged(verses(EN), "MRK 2:1", "MRK 2:2"))
    write_verses(folder / "text/fra-new.txt", FRENCH)
    write_verses(folder / "text/fra-draft.txt", verses(respelt(FR, 5), ["MAT"]))
    write_verses(folder / "text/qaa-one.txt", GOSPEL)
    write_verses(folder / "text/zho-one.txt", dict.fromkeys(GOSPEL, "今天的天气很好，我们去公园。"))
    (folder / "text/qab-cut.txt").write_bytes(b"\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x03\x4b")
    for name, text in (("trees/en", TREEBANK.read_text()), ("gold/fr", french_treebank())):
        (folder / name).parent.mkdir()
        (folder / f"{name}.conllu").write_text(text)
    (folder / "config.toml").write_text(CONFIG)
    assert command("run", folder / "config.toml", "--out", folder / "out") == 3
    return folder


@pytest.fixture
def copy(job, tmp_path):
    return Path(shutil.copytree(job, tmp_path / "copy"))


def summary(folder):
    return pandas.read_parquet(folder / "out/summary.parquet").set_index("language")


def test_a_bad_language_costs_one_language(job):
    rows = summary(job)
    assert rows["status"].to_dict() == {"fra": "ok", "qaa": "ok", "qab": "failed", "zho": "failed"}
    assert "qab-cut.txt" in rows["error"]["qab"] and "without spaces" in rows["error"]["zho"]
    assert list(rows["sources"]["qaa"]) == ["en"]
    assert rows["las"]["fra"] > 50 and pandas.isna(rows["las"]["qaa"])
    metrics = json.loads((job / "out/languages/fra/metrics.json").read_text())
    assert metrics["verdict"] == rows["verdict"]["fra"] == "doubt"
    assert metrics["findings"][0]["title"] == rows["findings"]["fra"][0]
    assert (
        "fra-new.txt has the most verses and is read, not fra-draft.txt" in metrics["warnings"][0]
    )


def test_the_overview_links_each_report_and_shows_no_folder(job):
    page = (job / "out/report.html").read_text()
    links = re.findall(r'href="(languages/[^"]+)"', page)
    assert len(links) == 2 and all((job / "out" / link).is_file() for link in links)
    assert "qab-cut.txt" in page and job.name not in page


def test_every_verse_is_parsed_under_its_own_reference(job, spark):
    query = f"from read_parquet('{job}/out/parsed/*/*.parquet') order by sentence_id, part"
    rows = duckdb.sql(query).to_arrow_table().to_pylist()
    for language, expected in (("fra", FRENCH), ("qaa", GOSPEL)):
        found = {}
        for row in (row for row in rows if row["language"] == language):
            found.setdefault(row["reference"], []).append(row["text"])
            assert row["part"] == len(found[row["reference"]])
            assert [
                row["text"][a:b] for a, b in zip(row["starts"], row["ends"], strict=True)
            ] == row["forms"]
            assert row["heads"].count(0) == 1 and all(0 <= c <= 1 for c in row["confidences"])
        assert {reference: " ".join(parts) for reference, parts in found.items()} == expected
    frame = sql_session(spark).read.parquet(str(job / "out/parsed"))
    counts = pandas.read_parquet(job / "out/parsed")["language"].value_counts().to_dict()
    assert dict(frame.groupBy("language").count().collect()) == counts == {"fra": 120, "qaa": 60}


def test_a_book_that_no_target_has_is_neither_parsed_nor_lost(job):
    assert len(list(job.glob("out/stages/parse-en-*"))) == 2
    metrics = json.loads((job / "out/languages/qaa/metrics.json").read_text())
    assert (metrics["sentences"], metrics["set_aside"]) == (60, {})


def test_a_model_is_the_same_bytes_alone_and_parses_no_source_again(job, tmp_path):
    bitext = {"qaa": job / "text/qaa-one.txt", "en": job / "text/eng-web.txt"}
    keys = {"target": "qaa", "bitext": [bitext], "treebanks": {"en": job / "trees/en.conllu"}}
    for stage in job.glob("out/stages/*-en-*"):
        if stage.name.startswith(("parse", "tagger", "jackknife")):
            shutil.copytree(stage, tmp_path / "stages" / stage.name)
    alone = xproj.run(keys | QUICK, tmp_path / "alone", cache=tmp_path / "stages")
    assert contents(tmp_path / "alone", "*.model") == contents(job / "out/languages/qaa", "*.model")
    assert contents(tmp_path / "alone", "parsed/*/*") == contents(job / "out", "parsed/*=qaa/*")
    reused = {stage["name"]: stage["reused"] for stage in alone.metrics["stages"]}
    assert reused["parse-en"] and not reused["train"]


def test_a_changed_or_damaged_language_redoes_only_itself(copy):
    model = copy / "out/languages/fra/parser.model"
    written = model.stat().st_mtime_ns
    write_verses(copy / "text/qaa-one.txt", GOSPEL | {"MRK 1:1": "Oui."})
    for name in ("zho-one.txt", "qab-cut.txt"):
        (copy / "text" / name).unlink()
    result = xproj.run(copy / "config.toml", copy / "out")
    assert list(result) == ["fra", "qaa"] and not result.errors
    assert model.stat().st_mtime_ns == written
    assert all(stage["reused"] for stage in result["fra"].metrics["stages"])
    assert pandas.read_parquet(copy / "out/parsed/language=qaa")["text"][0] == "Oui."

    whole = model.read_bytes()
    model.write_bytes(whole[:-1] + bytes([whole[-1] ^ 1]))
    assert command("run", copy / "config.toml", "--out", copy / "out") == 0
    assert model.read_bytes() == whole


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (lambda: os.kill(os.getpid(), 9), "for want of memory"),
        (lambda: bytearray(1 << 60), "ran out of memory"),
        (lambda: 1 / 0, "ZeroDivisionError"),
    ],
    ids=["killed", "no memory", "bug"],
)
def test_a_task_that_dies_gets_a_row(copy, monkeypatch, fault, cause):
    class Faulty(TargetTasks):
        def learn(self, config):
            fault()

    monkeypatch.setattr("xproj.pipeline.batch.job.TargetTasks", Faulty)
    (copy / "out/languages/qaa/report.html").unlink()
    result = xproj.run(copy / "config.toml", copy / "out")
    assert list(result) == ["fra"]
    assert cause in result.errors["qaa"] and "earlier results are kept" in result.errors["qaa"]


def test_a_large_target_is_shared_out_by_shard_to_the_same_bytes(copy, job, monkeypatch):
    monkeypatch.setattr("xproj.pipeline.batch.job.FEW_SENTENCES", 10)
    for folder in (copy / "out/languages/qaa", *copy.glob("out/stages/align-en-qaa-*")):
        shutil.rmtree(folder)
    stages = xproj.run(copy / "config.toml", copy / "out")["qaa"].metrics["stages"]
    assert [stage["name"] for stage in stages if not stage["reused"]] == ["align-en-qaa"]
    assert contents(copy, "out/languages/qaa/*.model") == contents(job, "out/languages/qaa/*.model")


def test_every_command_takes_a_languages_folder_even_once_it_is_moved(copy, capsys):
    french = copy / "out/languages/fra"
    assert command("inspect", french, "--id", 2) == 0
    said = capsys.readouterr()
    assert EN[3].split()[1] in said.out and "gone" not in said.err
    assert command("export", french, "--revised") == 0
    place = "# sent_id = MAT_1:3-4#2\n# xproj_sentence_id = 2\n# reference = MAT 1:3-4\n"
    assert f"{place}# text = {FR[3]}\n" in capsys.readouterr().out
    assert command("export", copy / "out") == 2
    assert "languages/CODE" in capsys.readouterr().err


def test_a_folder_holds_one_target_or_many(copy):
    keys = {"target": "fr", "bitext": [{"each": copy / "text/{language}-*.txt"}]}
    with pytest.raises(xproj.InputError, match="holds a run of many targets"):
        xproj.run(keys | {"treebanks": {"en": TREEBANK}}, copy / "out")
