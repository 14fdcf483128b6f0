import functools
import json

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from tests.toy import conllu, french_treebank, piped, written
from xproj import load_model
from xproj.commands import train as training
from xproj.formats.treebanks.conllu import load_conllu
from xproj.parser.settings import ParserSettings
from xproj.tagger.training import train_tagger

UDT = conllu("1 Ja PRT 0 ROOT", "2 . . 1 p")


@pytest.fixture
def train(xproj, tmp_path):
    def run(*arguments):
        result = xproj("train", *arguments, "--model", tmp_path / "model")
        assert (result.status, result.out) == (0, ""), result.err
        return load_model(tmp_path / "model")

    return run


def weights(model):
    return [array.tobytes() for array in model.parser.to_stored().arrays.values()]


def test_a_file_a_pipe_a_table_and_a_run_give_the_same_parser(
    train, toy_treebank, toy_model, tmp_path
):
    table = tmp_path / "run" / "treebank"
    table.mkdir(parents=True)
    pq.write_table(pa.table(load_conllu(toy_treebank).to_arrow()), table / "mine.parquet")
    for source in (piped(tmp_path / "pipe", french_treebank()), table, table.parent):
        assert weights(train(source, "--epochs", 3)) == weights(load_model(toy_model))
    assert weights(train(toy_treebank, "--epochs", 3, "--seed", 2)) != weights(
        load_model(toy_model)
    )


def test_partial_broken_and_overlong_trees(xproj, tmp_path):
    partial = french_treebank().replace("3\tpunct", "_\t_")
    unusable = [
        conllu("1 a X 2 dep", "2 b X 1 dep"),
        conllu("1 a X 7 dep"),
        conllu(*(f"{n + 1} a X {n} dep" for n in range(501))),
    ]
    path = written(
        tmp_path / "t", partial + conllu("1 a X 0 root", "2 b X 0 root") + "".join(unusable)
    )
    result = xproj("train", path, "--model", tmp_path / "model", "--epochs", 3)
    assert "3 of 100 sentences set aside" in result.err
    assert load_model(tmp_path / "model").parse("Le chat voit le chien.")[0].heads[:5] == [
        2,
        3,
        0,
        5,
        3,
    ]


def test_settings(train, toy_treebank):
    options = ["--set", "update=max-violation", "--set", "word-dropout=0.1", "--set", "epochs=2"]
    model = train(toy_treebank, "--beam", 2, "--dev", toy_treebank, "--no-tagger", *options)
    settings = model.parser.settings
    assert (settings.beam, settings.update, settings.word_dropout) == (2, "max-violation", 0.1)
    assert [epoch.dev_uas > 90 for epoch in model.parser.history] == [True, True]
    assert model.tagger is None


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (UDT, ["--set", "updat=early"], "Did you mean `update`?"),
        (UDT, ["--set", "update=late"], "'early' or 'max-violation'"),
        (UDT, ["--set", "lexical=maybe"], "lexical cannot be 'maybe'"),
        (UDT, ["--set", "lexical"], "KEY=VALUE"),
        (UDT, ["--beam", "0"], "beam cannot be 0"),
        (UDT, ["--dev", "missing"], "missing: no such file"),
        (UDT, ["--dev", "ud"], "ud has UD's 17 tags, but t has UDT's 12 tags"),
        (UDT, ["--model", "t/model"], "cannot be written"),
        (UDT, ["--model", "t"], "replace an input"),
        ("", [], "no sentences"),
        (conllu("1 Ja X _ _"), [], "no word has a head"),
        (conllu("1 Ja UH 0 root"), [], "not universal"),
    ],
)
def test_faults_show_before_training(xproj, tmp_path, monkeypatch, content, options, message):
    monkeypatch.chdir(tmp_path)
    written(tmp_path / "t", content)
    written(tmp_path / "ud", french_treebank())
    model = written(tmp_path / "model", "earlier")
    status, _, err = xproj("train", "t", "--model", model, *options)
    assert (status, err.count("\n")) == (2, 1)
    assert message in err
    assert model.read_text() == "earlier"


def test_info(xproj, toy_model):
    facts = json.loads(xproj("info", toy_model, "--json").out)
    assert (facts["language"], facts["tag_set"], facts["epochs_run"]) == ("fr", "ud", 3)
    data = {"files": ["fr_toy-ud-train.conllu"], "sentences": 96, "words": 720}
    assert facts["training_data"] == data
    shown = xproj("info", toy_model).out
    assert "language       fr\n" in shown
    assert f"xproj {facts['versions']['xproj']}" in shown


def test_info_on_a_truncated_model(refused, toy_model, tmp_path):
    assert "truncated" in refused("info", written(tmp_path / "m", toy_model.read_bytes()[:-100]))


def test_a_tagger_trained_beside_the_parser_is_the_same(train, toy_treebank):
    one, two = (train(toy_treebank, "--epochs", 1, "--threads", n).tagger for n in (1, 2))
    assert one.weights.tobytes() == two.weights.tobytes()


def test_ctrl_c_does_not_wait_for_that_tagger(monkeypatch, toy_treebank):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(training, "train_parser", interrupted)
    monkeypatch.setattr(training, "train_tagger", functools.partial(train_tagger, epochs=10**9))
    with pytest.raises(KeyboardInterrupt):
        training.train_model([str(toy_treebank)], ParserSettings(threads=2))
