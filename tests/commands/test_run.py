import errno
import itertools
import json
import os
import re
import shutil
from pathlib import Path

import duckdb
import pyarrow.parquet as pq
import pytest

from benchmarks.corpora import prepared_keys
from tests.annotated_corpus import contents, edit, gold, write_corpus, write_parquet_corpus
from xproj import load_model
from xproj.base.errors import InputError
from xproj.commands.run import run_config, run_until
from xproj.config.loader import load_config, make_config
from xproj.formats.treebanks.conllu import format_conllu

pytestmark = pytest.mark.usefixtures("spark")


@pytest.fixture(scope="module")
def first_run(spark, tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    run_config(load_config(write_corpus(folder / "in")), folder / "out")
    return folder


@pytest.fixture
def again(first_run, tmp_path):
    """Run once more, in a copy of the first run's folder."""
    shutil.copytree(first_run, tmp_path, dirs_exist_ok=True)
    return lambda **keys: run_config(
        load_config(tmp_path / "in/config.toml", keys), tmp_path / "out"
    )


def made(metrics):
    return [stage["name"] for stage in metrics["stages"] if not stage["reused"]]


def results(out):
    return {name: data for name, data in contents(out).items() if not name.startswith("stages")}


def test_a_run_leaves_a_treebank_a_model_and_metrics(first_run):
    metrics = json.loads((first_run / "out/metrics.json").read_text())
    assert (metrics["sentences"], metrics["kept"]) == (40, 30)
    assert metrics["dropped"] == {"low_coverage": 10}
    assert metrics["uas"] == metrics["las"] == 100
    first = pq.read_table(first_run / "out/treebank").to_pylist()[0]
    assert first["heads"] == [0, 1, 2, 1, 1]
    assert (first["votes"], first["sources"]) == ([2] * 5, ["en,de"] * 5)
    dropped = duckdb.read_parquet(f"{first_run}/out/dropped/*.parquet").select(
        "sentence_id, reason"
    )
    assert dropped.fetchall() == [(number, "low_coverage") for number in range(3, 40, 4)]
    assert load_model(first_run / "out/parser.model").info["recipe"] == "lacroix2016"


@pytest.mark.parametrize("table", ["treebank", "dropped", "rejects"])
def test_what_is_written_is_what_schemas_promises(first_run, table):
    promised = json.loads((Path(__file__).parents[2] / f"schemas/{table}.json").read_text())
    schema = pq.read_schema(next((first_run / "out" / table).iterdir()))
    written = [(field.name, re.sub(r"\w+: ", "", str(field.type))) for field in schema]
    assert written == [(column["name"], column["type"]) for column in promised["columns"]]
    assert int(schema.metadata[b"xproj.format_version"]) == promised["format_version"]


def test_a_changed_setting_reruns_just_what_depends_on_it(again, capsys):
    assert made(again()) == []
    assert made(again(parser={"beam": 2})) == ["train", "model", "parsed"]
    assert "train: running again; changed: parser" in capsys.readouterr().err
    assert made(again(filter={"min_coverage": 0.2})) == ["project", "train", "model", "parsed"]
    assert "project: running again; changed: filter" in capsys.readouterr().err


def test_blanking_the_targets_trees_changes_nothing(again, first_run, tmp_path, capsys):
    (tmp_path / "in/xx.conllu").write_text(format_conllu(gold("xx", 40).without_trees()))
    assert {"import-xx", "project", "train"} <= set(made(metrics := again()))
    assert "import-en" not in made(metrics)
    assert "import-xx: running again; changed: annotated" in capsys.readouterr().err
    assert contents(tmp_path, "out/treebank/*") == contents(first_run, "out/treebank/*")
    assert contents(tmp_path / "out", "*.model") == contents(first_run / "out", "*.model")


def test_own_parquet_by_uri_gives_the_same_whatever_the_tasks(
    spark, first_run, tmp_path, monkeypatch
):
    config = load_config(f"file://{write_parquet_corpus(tmp_path / 'in', 40, spread=500)}")
    for partitions in (1, 3):
        monkeypatch.setattr("xproj.spark.workers._MOST_TASKS", partitions)
        run_config(config, f"file://{tmp_path}/{partitions}")
    for pattern in ("treebank/*", "dropped/*"):
        assert contents(tmp_path / "1", pattern) == contents(tmp_path / "3", pattern) != {}
    assert contents(tmp_path / "1", "*.model") == contents(tmp_path / "3", "*.model")
    own, text = (pq.read_table(out / "treebank") for out in (tmp_path / "3", first_run / "out"))
    by_id = ["sentence_id", "reference"]
    assert own.drop_columns(by_id).equals(text.drop_columns(by_id))


def test_faulty_sentences_are_set_aside_and_counted(again, tmp_path):
    for source in ("en", "de"):  # a cycle in the first sentence of both, so nothing is left of it
        edit(tmp_path / f"in/{source}.conllu", lambda text: text.replace("0\troot", "3\troot", 1))
    edit(tmp_path / "in/en.links", lambda text: text.replace("\n", "\n9-0 ", 1))
    more = "".join(f"{word}\tw\t_\tX\t_\t_\t_\t_\t_\t_\n" for word in range(6, 600))
    edit(tmp_path / "in/xx.conllu", lambda t: t.replace("\n# sent_id = 4\n", f"{more}\n", 1))
    metrics = again()
    assert metrics["set_aside"] == {"bad_source_tree": 2, "link_out_of_range": 1, "too_long": 1}
    assert metrics["dropped"] == {"low_coverage": 10, "bad_source_tree": 1, "too_long": 1}
    assert (metrics["kept"], metrics["sentences"]) == (28, 40)
    rejects = pq.read_table(tmp_path / "out/rejects").to_pylist()
    assert [(row["sentence_id"], row["language"], row["reason"]) for row in rejects] == [
        (0, "en", "bad_source_tree"),
        (0, "de", "bad_source_tree"),
        (1, "en", "link_out_of_range"),
        (2, "xx", "too_long"),
    ]


def test_links_that_stop_fitting_late_in_the_corpus_are_an_error(tmp_path):
    config = write_corpus(tmp_path / "in", 1500, sources=["en"])
    edit(tmp_path / "in/en.links", lambda t: "".join(t.splitlines(True)[:1200]) + "9-9\n" * 300)
    with pytest.raises(InputError, match=r"in 300 of 1,500 .* from about sentence 1,2\d\d"):
        run_config(load_config(config), tmp_path / "out")


def test_nothing_survives(again, first_run, tmp_path):
    for source in ("en", "de"):
        (tmp_path / f"in/{source}.links").write_text("\n" * 40)
    with pytest.raises(InputError, match=r"none of the 40 .*\(low_coverage 40\).*min_coverage"):
        again()
    assert results(tmp_path / "out") == results(first_run / "out")


def test_a_full_disk_at_any_write_leaves_the_earlier_results(
    again, first_run, tmp_path, monkeypatch
):
    def room_for(writes):
        left = itertools.count(writes, -1)

        def fsync(descriptor):
            if next(left) <= 0:
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

        monkeypatch.setattr(os, "fsync", fsync)

    for writes in range(30):
        room_for(writes)
        try:
            again(parser={"seed": 2})
            break
        except InputError as error:
            assert error.cause == "the disk is full"
            assert results(tmp_path / "out") == results(first_run / "out")
    assert 4 < writes < 29
    assert load_model(tmp_path / "out/parser.model").parser.settings.seed == 2


def test_a_stage_script_stops_after_its_stage(tmp_path):
    stages = run_until("import", load_config(write_corpus(tmp_path / "in")), tmp_path / "out")
    assert len(stages) == 5
    assert not list(tmp_path.glob("out/stages/project*"))


def test_five_sources_into_swedish(data, tmp_path):
    keys = prepared_keys(data, "sv", ["en", "de", "es", "fr", "it"])
    metrics = run_config(make_config({**keys, "recipe": "lacroix2016"}), tmp_path)
    assert metrics["kept"] + sum(metrics["dropped"].values()) == metrics["sentences"] == 9566
    assert 2800 < metrics["kept"] < 3200
    assert metrics["uas"] > 76.5
