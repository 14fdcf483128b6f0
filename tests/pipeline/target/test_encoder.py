"""The demo's English stands for a language that the encoder knows."""

import json
import os
import subprocess
import sys
from importlib.resources import files

import pytest

import xproj
from tests.annotated_corpus import write_config, write_corpus
from tests.brute_force import is_tree
from tests.toy import written
from xproj import InputError, Sentence, load_model
from xproj.commands.run import run_until
from xproj.config.loader import make_config
from xproj.formats.treebanks.conllu import format_conllu, load_conllu

pytestmark = [pytest.mark.usefixtures("spark"), pytest.mark.slow]

DEMO = files("xproj") / "demo"
WITHOUT_EXTRA = "import sys; sys.modules['torch'] = None; from xproj.cli import main; main()"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder, trees = tmp_path_factory.mktemp("encoder"), load_conllu(DEMO / "treebank.en.conllu")
    (folder / "train.conllu").write_text(format_conllu(trees.between(0, 120)))
    (folder / "test.conllu").write_text(format_conllu(trees.between(120, 150)))
    return folder


@pytest.fixture(scope="module")
def keys(folder, encoder):
    return {
        "target": "xx",
        "treebanks": {"en": str(folder / "train.conllu")},
        "encoder": {"model": encoder.name, "words": 2000},
        "evaluate": {"test": str(folder / "test.conllu")},
        "parser": {"epochs": 3},
    }


@pytest.fixture(scope="module")
def parallel(keys, folder):
    text, copy = str(DEMO / "bitext.en.txt"), folder / "xx.txt"
    copy.write_text((DEMO / "bitext.en.txt").read_text().replace(".", " now."))
    return keys | {"bitext": [{"en": text, "xx": str(copy)}], "monolingual": {"text": text}}


@pytest.fixture(scope="module")
def joined(parallel, folder):
    return xproj.run(parallel, folder / "joined", cache=folder / "cache").metrics


def ran(metrics):
    return {stage["name"] for stage in metrics["stages"] if not stage["reused"]}


def without_extra(*arguments):
    command = [sys.executable, "-c", WITHOUT_EXTRA, *map(str, arguments)]
    return subprocess.run(command, input="The baker sleeps.", capture_output=True, text=True)


def test_a_known_language_gets_both_parsers(joined, folder, encoder):
    facts = joined["encoder"]
    assert (facts["weight"], facts["is_better"], facts["revision"]) == (1, True, encoder.revision)
    assert 3900 < facts["words"] <= 4000
    assert facts["model"]["las_predicted_tags"] > 90 and joined["las_predicted_tags"] > 85
    gold = load_conllu(folder / "test.conllu")
    parsed = load_model(folder / "joined/encoder.model").annotate(gold.without_tags())
    assert (parsed.heads == gold.heads).mean() > 0.9
    assert "knows xx" in (folder / "joined/report.html").read_text()


def test_the_model_gives_one_tree_for_anything_and_keeps_what_is_given(joined, folder):
    model = load_model(folder / "joined/encoder.model")
    (plain,) = model.parse("The baker hides a lamp.")
    assert (plain.heads, plain.tags[2], plain.labels[2]) == ([2, 3, 0, 5, 3, 3], "VERB", "root")
    for tree in model.parse_tokens([["\u200b"], list(plain.forms) * 120, ["ᚠ", "ᚢ"]]):
        assert is_tree(tree.heads) and tree.heads.count(0) == tree.labels.count("root") == 1
    given = Sentence(plain.forms, ["X"] + [None] * 5, [5] + [None] * 5, ["my:own"] + [None] * 5)
    empty, kept = model.parse_tokens([[], given], constrained=True)
    assert (empty.forms, kept.tags[0], kept.heads[0], kept.labels[0]) == ([], "X", 5, "my:own")


def test_the_command_parses_with_it_quietly(joined, folder):
    command = [sys.executable, "-m", "xproj.cli", "parse", "-m", folder / "joined/encoder.model"]
    result = subprocess.run(command, input="The baker sleeps.", capture_output=True, text=True)
    assert ("\tbaker\t_\tNOUN\t_\t_\t3\tnsubj" in result.stdout, result.stderr) == (True, "")


def test_only_the_encoders_model_needs_the_extra(joined, folder, keys, tmp_path):
    assert "\troot\t" in without_extra("parse", "-m", folder / "joined/parser.model").stdout
    info = json.loads(without_extra("info", folder / "joined/encoder.model", "--json").stdout)
    assert info["encoder"]["name"] == keys["encoder"]["model"]
    for arguments in (
        ("parse", "-m", folder / "joined/encoder.model"),
        (
            "run",
            write_config(tmp_path, keys | {"tagger": {"train": keys["treebanks"]["en"]}}),
            "--out",
            tmp_path / "out",
        ),
    ):
        result = without_extra(*arguments)
        assert result.returncode == 2 and "pip install 'xproj[encoder]'" in result.stderr
        assert "running" not in result.stderr


def test_another_encoder_under_its_name_is_an_error(joined, folder, encoder_copy, monkeypatch):
    (encoder_copy / "vocab.txt").unlink()
    monkeypatch.setenv("XPROJ_ENCODER", os.fspath(encoder_copy))
    with pytest.raises(InputError, match="a different encoder"):
        load_model(folder / "joined/encoder.model")


def test_a_change_encodes_only_new_text_and_an_old_model_does_not_stay(joined, parallel, folder):
    changed = parallel | {
        "consensus": {"pull": 40},
        "sample": {"train": parallel["treebanks"]["en"], "sentences": 5},
        "wordlist": {"file": written(folder / "words.tsv", "hides\tAUX\n")},
    }
    metrics = xproj.run(changed, folder / "changed", cache=folder / "cache").metrics
    assert {name for name in ran(metrics) if name.startswith("encode")} == {"encode-sample"}
    assert "head-sample" in ran(metrics) and "head-sources" not in ran(metrics)
    assert [each for each in metrics["warnings"] if "[wordlist]" not in each] == []
    for name in ("parser", "encoder"):
        model = load_model(folder / f"changed/{name}.model")
        (parsed,) = model.parse("The baker hides a lamp.", confidence=True)
        assert parsed.tags[:3] == ["DET", "NOUN", "AUX"] and 0.5 < parsed.confidences[0] <= 1
    xproj.run(parallel | {"encoder": {}}, folder / "changed", cache=folder / "cache")
    assert not (folder / "changed/encoder.model").exists()


def test_a_small_sources_parser_also_learns_the_heads_parses(joined, parallel, folder, tmp_path):
    config = make_config(parallel | {"encoder": parallel["encoder"] | {"source_words": 500}})
    run_until("parse", config, tmp_path / "out", folder / "cache")
    parsers = [load_model(file).parser for file in folder.glob("cache/parser-en-*/**/parser.model")]
    plain, taught = sorted(parser.history[0].words for parser in parsers)
    assert 480 < taught - plain <= 500


def test_with_no_parallel_text(joined, keys, folder):
    with pytest.raises(InputError, match="needs some text in xx"):
        xproj.run(keys, folder / "alone")
    given = keys | {"monolingual": {"text": str(DEMO / "bitext.en.txt")}}
    result = xproj.run(given, folder / "alone", cache=folder / "cache")
    assert (result.metrics["config"]["recipe"], result.metrics["warnings"]) == ("encoder", [])
    assert result.metrics["las_predicted_tags"] > 80
    for model in (result.model, result.encoder_model):
        assert model.parse("The baker hides a lamp.")[0].heads == [2, 3, 0, 5, 3, 3]


def test_an_unknown_language_gets_the_parser_of_projection_alone(joined, keys, folder, tmp_path):
    runes = str.maketrans({chr(ord("a") + n): chr(ord("ᚠ") + n) for n in range(26)})
    lines = (DEMO / "bitext.en.txt").read_text().lower().translate(runes).splitlines()
    backwards = (" ".join(line.rstrip(".").split()[::-1]) for line in lines)
    (tmp_path / "xx.txt").write_text("".join(f"{line}.\n" for line in backwards))
    given = keys | {"bitext": [{"en": str(DEMO / "bitext.en.txt"), "xx": str(tmp_path / "xx.txt")}]}
    given["encoder"] = keys["encoder"] | {"words": 50_000}
    metrics = xproj.run(given, tmp_path / "with", cache=folder / "cache").metrics
    assert metrics["encoder"]["words"] < 2100 and "encode-xx" not in ran(metrics)
    assert metrics["encoder"]["weight"] == 0 and not (tmp_path / "with/encoder.model").exists()
    assert "does not seem to know xx" in (tmp_path / "with/report.html").read_text()
    plain = xproj.run(given | {"encoder": {}}, tmp_path / "without", cache=folder / "cache")
    assert ran(plain.metrics) == set()
    assert (tmp_path / "with/parser.model").read_bytes() == (
        tmp_path / "without/parser.model"
    ).read_bytes()


def test_an_annotated_corpus_needs_no_treebank(keys, tmp_path):
    config = write_corpus(tmp_path, 60, recipe="", encoder=keys["encoder"])
    metrics = xproj.run(config, tmp_path / "out").metrics
    assert metrics["encoder"]["words"] == 300 and metrics["las"] == 100
