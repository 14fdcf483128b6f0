import subprocess
import sys

import conllu
import duckdb
import pandas
import pytest
from udapi import Document

from tests.annotated_corpus import edit, write_corpus
from xproj import read_treebank
from xproj.cli import main
from xproj.commands.run import run_config
from xproj.config.loader import load_config


@pytest.fixture(scope="module")
def out(spark, tmp_path_factory):
    """A run whose first sentence has an adjective with no link."""
    folder = tmp_path_factory.mktemp("export")
    config = write_corpus(folder / "in", sources=["en"])
    edit(folder / "in/en.links", lambda text: text.replace(" 1-2", "", 1))
    run_config(load_config(config), folder / "out")
    return folder / "out"


def export(out, file, *flags):
    with pytest.raises(SystemExit) as stop:
        main(["export", str(out), "--output", str(file), *flags])
    assert stop.value.code == 0
    return conllu.parse(file.read_text())


def test_a_partial_treebank_is_read_by_conllu_and_udapi(out, tmp_path):
    sentences = export(out, tmp_path / "partial.conllu")
    assert [word["head"] for word in sentences[0]] == [0, 1, None, 1, 1]
    assert [word["misc"] for word in sentences[0]][1:3] == [{"Sources": "en", "Votes": "1"}, None]
    assert len(list(Document(str(tmp_path / "partial.conllu")).trees)) == len(sentences) == 30


@pytest.mark.slow
def test_a_completed_treebank_is_marked_valid_and_trains_udpipe(out, tmp_path):
    file = tmp_path / "whole.conllu"
    sentences = export(out, file, "--complete")
    completed = [w for s in sentences for w in s if "Completed" in w["misc"]]
    assert [(word["id"], word["head"], word["deprel"]) for word in completed] == [(3, 2, "amod")]
    validator = [sys.executable, "-m", "udtools.cli", "--lang", "ud", "--level", "2", file]
    verdict = subprocess.run(validator, capture_output=True, text=True, check=False)
    assert "PASSED" in verdict.stderr, verdict.stderr

    from ufal import udpipe

    reader, trees, error = (
        udpipe.InputFormat.newConlluInputFormat(),
        udpipe.Sentences(),
        udpipe.ProcessingError(),
    )
    reader.setText(file.read_text())
    while reader.nextSentence(tree := udpipe.Sentence(), error):
        trees.append(tree)
    options = "iterations=1;hidden_layer=10"
    model = udpipe.Trainer.train(
        "morphodita_parsito", trees, udpipe.Sentences(), "none", "none", options, error
    )
    assert len(trees) == 30 and model and not error.occurred()


def test_pandas_duckdb_and_the_api_read_the_same_trees_from_the_table(out, tmp_path):
    heads = [[word["head"] for word in tree] for tree in export(out, tmp_path / "partial.conllu")]
    frame = pandas.read_parquet(out / "treebank", dtype_backend="pyarrow")
    rows = duckdb.read_parquet(f"{out}/treebank/*.parquet").select("heads").fetchall()
    assert frame["heads"].tolist() == [row[0] for row in rows] == heads
    assert [sentence.heads for sentence in read_treebank(out)] == heads


def test_a_folder_with_no_run(tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["export", str(tmp_path)])
    assert "no finished run here" in capsys.readouterr().err
