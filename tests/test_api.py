import subprocess
import sys
import tomllib

import pytest

import xproj
from tests.annotated_corpus import gold, write_corpus
from tests.toy import french_treebank

IN_A_NOTEBOOK = """
import sys, xproj
from pyspark.sql import SparkSession
spark = SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false").getOrCreate()
before = dict(spark.conf.getAll)
result = xproj.run(sys.argv[1], sys.argv[2])
assert SparkSession.getActiveSession() is spark and dict(spark.conf.getAll) == before
print(spark.read.parquet(str(result.treebank)).count())
"""


def test_run_takes_a_dict_and_gives_the_model_metrics_and_treebank(spark, tmp_path, monkeypatch):
    keys = tomllib.loads(write_corpus(tmp_path).read_text())
    monkeypatch.chdir(tmp_path)
    result = xproj.run(keys, "out")
    assert len(result.treebank) == result.metrics["kept"] == 30 and result.revised is None
    assert list(result.treebank) == list(xproj.read_treebank(result.treebank))
    assert result.treebank.to_arrow()["sources"][0].as_py() == ["en,de"] * 5
    sentence = next(iter(gold("xx", 1)))
    for model in (result.model, xproj.train(result.treebank, epochs=2)):
        assert model.parse_tokens([sentence._replace(heads=None, labels=None)]) == [sentence]


@pytest.mark.slow
def test_run_leaves_the_callers_session_running_and_unchanged(tmp_path, monkeypatch):
    monkeypatch.delenv("PYSPARK_PYTHON", raising=False)
    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    command = [sys.executable, "-c", IN_A_NOTEBOOK, write_corpus(tmp_path), tmp_path / "out"]
    assert subprocess.check_output(command, text=True).split()[-1] == "30"


def test_train_takes_a_path_paths_or_sentences(tmp_path):
    file = tmp_path / "fr.conllu"
    file.write_text(french_treebank())
    sentences = list(xproj.read_treebank(file))
    for given in (file, [str(file)], iter(sentences)):
        xproj.train(given, epochs=3, beam=2).save(tmp_path / "model")
        model = xproj.load_model(tmp_path / "model")
        assert model.parse_tokens([sentences[0].forms]) == sentences[:1]


def test_faults_are_named():
    with pytest.raises(xproj.InputError, match="Did you mean `beam`"):
        xproj.train("any", baem=2)
    with pytest.raises(xproj.InputError, match="nothing to train on"):
        xproj.train([])
    with pytest.raises(xproj.InputError, match="Did you mean `target`"):
        xproj.run({"tagret": "xx"}, "out")
