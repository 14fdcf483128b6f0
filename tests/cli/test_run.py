import json
import re
from importlib.resources import files

import pytest

from xproj.cli import main


def xproj(capsys, *arguments, status=0):
    with pytest.raises(SystemExit) as stop:
        main(list(map(str, arguments)))
    printed = capsys.readouterr()
    assert stop.value.code == status, printed.err
    return printed


@pytest.mark.slow
def test_the_demo_and_the_same_run_by_flags(spark, tmp_path, capsys):
    shown, log = xproj(capsys, "demo", "--out", tmp_path)
    before, after = shown.split("3. xproj run")
    assert "advmod" not in before and len(re.findall(r"ADV +4  advmod", after)) == 2
    assert not re.search("running|epoch|reused", log)
    assert f"{tmp_path}/parser.model" in shown
    demo = json.loads((tmp_path / "metrics.json").read_text())
    ran = [stage["name"] for stage in demo["stages"] if not stage["reused"]]
    assert "train" in ran and not any(map(re.compile("align|project|reviser|tokenise-").match, ran))

    sample = files("xproj") / "demo"
    flags = ["--target", "fr", "--target-text", sample / "bitext.fr.txt", "--source", "en"]
    flags += [
        "--source-text",
        sample / "bitext.en.txt",
        "--treebank",
        sample / "treebank.en.conllu",
    ]
    xproj(capsys, "run", *flags, "--recipe", demo["config"]["recipe"], "--out", tmp_path)
    by_flags = json.loads((tmp_path / "metrics.json").read_text())
    assert by_flags["kept"] == demo["kept"] > 0


def test_missing_flags_are_named(tmp_path, capsys):
    error = xproj(capsys, "run", "--target", "fr", "--out", tmp_path, status=2).err
    assert "--target-text, --source, --source-text, --treebank" in error


def test_recipes_are_listed_with_their_papers_and_can_be_copied(capsys):
    assert re.search(r"(?s)lacroix2016.*Lacroix", xproj(capsys, "recipes").out)
    assert "min_coverage = 0.8" in xproj(capsys, "recipes", "lacroix2016").out
