"""A verse's reference and its text as written reach all that a run publishes."""

import subprocess
import sys

import conllu
import pyarrow.parquet as pq
import pytest

from tests.runs import run_in_process
from tests.testaments import EN, FR, QUICK, TREEBANK, merged, respelt, verses, write_verses
from tests.toy import french_treebank, written
from xproj.commands.export import exported
from xproj.commands.finished_run import FinishedRun
from xproj.commands.run import run_until
from xproj.config.loader import make_config

FRENCH = merged(verses(FR), "MAT 1:1", "MAT 1:2") | {
    "MRK 1:1": "Le  chien du garçon dort.",
    "MRK 1:2": "Oui, oui, oui, oui, oui, oui, oui, oui.",
    "MRK 1:3": "mot " * 600 + "fin.",
}
del FRENCH["LUK 1:5"]
TAGGED = {"tagger": {"train": "fr.conllu"}, "consensus": {"weigh_links": True}}
TAGGED["filter"] = {"min_coverage": 0.2}  # the toy tagger is poor, so few arcs are plausible


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("references")
    write_verses(folder / "en", verses(EN))
    write_verses(folder / "fr", FRENCH)
    write_verses(folder / "xx", merged(verses(respelt(EN, 2)), "MRK 3:1", "MRK 3:2"))
    written(folder / "fr.conllu", french_treebank())
    run_in_process(config(folder), folder / "out", folder / "cache")
    return folder


def config(folder, **keys):
    given = {"target": "fr", "bitext": [{"en": "en", "fr": "fr"}], "treebanks": {"en": TREEBANK}}
    return make_config(given | TAGGED | QUICK | keys, folder)


def rows(folder, table):
    return pq.read_table(folder / "out" / table).to_pylist()


def test_each_verse_is_in_one_table_as_it_was_written(folder):
    kept, dropped, rejects = (rows(folder, name) for name in ("treebank", "dropped", "rejects"))
    too_long = [row for row in rejects if row["reason"] == "too_long"]
    assert (
        dropped and {row["reference"]: row["text"] for row in kept + dropped + too_long} == FRENCH
    )
    assert [(row["language"], row["reference"]) for row in rejects] == [
        ("fr", "LUK 1:5"),
        ("fr", "MRK 1:3"),
    ]


def test_the_revised_trees_have_a_key_and_each_its_own_text(folder):
    revised = rows(folder, "revised")
    assert len({(row["sentence_id"], row["part"]) for row in revised}) == len(revised)
    first = [(row["reference"], row["part"], row["text"]) for row in revised[:3]]
    assert first == [("MAT 1:1-2", 1, FR[0]), ("MAT 1:1-2", 2, FR[1]), ("MAT 1:3", 1, FR[2])]


def test_a_multiword_token_has_its_place_in_the_text(folder):
    (row,) = (row for row in rows(folder, "parsed") if row["reference"] == "MRK 1:1")
    assert row["forms"][2:4] == ["de", "le"] and row["text"] == FRENCH["MRK 1:1"]
    assert row["multiword_tokens"] == [{"first": 3, "last": 4, "form": "du"}]
    assert (row["starts"], row["ends"]) == ([0, 4, 10, 10, 13, 20, 24], [2, 9, 12, 12, 19, 24, 25])


@pytest.mark.parametrize("revised", [False, True])
def test_an_export_is_valid_with_the_text_as_written(folder, tmp_path, revised):
    file = written(
        tmp_path / "out.conllu",
        "".join(exported(FinishedRun.at(str(folder / "out")), revised, True)),
    )
    trees = conllu.parse(file.read_text())
    assert trees[0].metadata["reference"] == "MAT 1:1-2"
    assert trees[0].metadata["text"] == (FR[0] if revised else FRENCH["MAT 1:1-2"])
    validator = [sys.executable, "-m", "udtools.cli", "--lang", "ud", "--level", "2", file]
    verdict = subprocess.run(validator, capture_output=True, text=True, check=False)
    assert "PASSED" in verdict.stderr, verdict.stderr


def test_another_language_changes_no_row_and_parses_no_source_again(folder, tmp_path):
    bitext = [{"en": "en", "fr": "fr", "xx": "xx"}]
    again = run_in_process(config(folder, bitext=bitext), tmp_path / "fr", folder / "cache")
    assert all(stage["reused"] for stage in again["stages"])
    other = config(folder, target="xx", bitext=bitext, tagger={})
    stages = run_in_process(other, tmp_path / "xx", folder / "cache")["stages"]
    assert [stage["reused"] for stage in stages if stage["name"] in ("parse-en", "train")] == [
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("kind", "table"),
    [("join", "sentences"), ("tokenise", "tokens"), ("tag", "annotated"), ("parse", "annotated")],
)
def test_a_job_script_shows_the_sources_under_the_targets_ids(spark, folder, tmp_path, kind, table):
    made = dict(run_until(kind, config(folder), tmp_path, folder / "cache"))
    (first,) = pq.read_table(f"{made.get(f'{kind}-en') or made[kind]}/{table}")[:1].to_pylist()
    text = first["texts"][0] if kind == "join" else "".join(first["forms"])
    assert text.replace(" ", "") == (EN[0] + EN[1]).replace(" ", "")
