import os
import re
import threading
from pathlib import Path

import pytest

from xproj.base.errors import InputError
from xproj.config.loader import load_config, make_config
from xproj.config.recipes import DEFAULT_RECIPE, recipes
from xproj.pipeline.methods import method_named


def load(folder, text, encoding="utf-8"):
    (folder / "run.toml").write_bytes(text.encode(encoding))
    return load_config(folder / "run.toml")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "[filter]\nmin_coverge = 1",
            "line 3: unknown key `filter.min_coverge`.*`filter.min_coverage`",
        ),
        ("[filtre]\nmin_coverage = 1", "line 2: unknown key `filtre`. Did you mean `filter`"),
        ("min_coverage = 0.5", "line 2: .*Did you mean `filter.min_coverage`"),
        ("[parser]\nbeams = 2", "line 3: .*Did you mean `parser.beam`"),
        (
            '[[alignment]]\nlanguages = ["en", "sv"]\nforward = "run.toml"\n'
            '[[alignment]]\nlanguages = ["de", "sv"]\nforwards = "run.toml"',
            "line 7: .*Did you mean `alignment.forward`",
        ),
        ('recipe = "lacroix"', "Did you mean `lacroix2016`"),
        ("[filter]\nmin_coverage = 80", "min_coverage.*from 0 to 1"),
        ('[parser]\nbeam = "wide"', "line 3: `parser.beam` cannot be 'wide'"),
        ("[parser]\nbeam = 0", "run.toml.*beam cannot be 0"),
        ('sources = ["sv"]', "the target, sv, is also one of `sources`"),
        ('sources = ["../en"]', "line 2: `sources` cannot be"),
        ('[annotated]\nen = "gone.conllu"', "line 3: .*gone.conllu: no such file"),
        ("recipe = “lacroix2016”", "line 2: not TOML"),
        pytest.param(f"a = {'[' * 5000}{']' * 5000}", "not TOML", id="nested"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, f'target = "sv"\n{text}\n')


def test_the_default_parser_trains_longer_only_where_the_target_has_tags():
    def beam(**keys):
        return make_config({"target": "sv", **keys}).parser.beam

    tagged = {"tagger": {"train": __file__}}
    assert beam() == beam(annotated={"en": __file__}) == 4
    assert beam(**tagged) == beam(annotated={"sv": __file__}) == 8
    assert beam(**tagged, parser={"beam": 2}) == 2


def test_own_keys_override_the_recipe_key_by_key():
    config = make_config({"target": "sv", "recipe": "lacroix2016", "parser": {"beam": 2}})
    assert (config.parser.beam, config.parser.update, config.filter.min_coverage) == (
        2,
        "early",
        0.8,
    )
    assert make_config({"target": "sv"}).recipe == DEFAULT_RECIPE


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_paths_are_globs_relative_to_the_config(tmp_path, encoding):
    folder = tmp_path / "corpus [v2]"
    folder.mkdir()
    for name in ("b.conllu", "a.conllu", "å.txt"):
        (folder / name).touch()
    text = f'target = "sv"\r\n[treebanks]\r\nen = "*.conllu"\r\nde = ["file://{folder}/å.txt"]'
    config = load(folder, text, encoding)
    assert config.treebanks["en"] == (f"{folder}/a.conllu", f"{folder}/b.conllu")
    assert config.treebanks["de"] == (f"{folder}/å.txt",)
    assert config.sources == ("en", "de")


def test_a_pipe_can_be_read_again(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    threading.Thread(target=(tmp_path / "pipe").write_text, args=["words"], daemon=True).start()
    (path,) = make_config({"target": "sv", "annotated": {"sv": "pipe"}}, tmp_path).annotated["sv"]
    assert [Path(path).read_text(), Path(path).read_text()] == ["words", "words"]


@pytest.mark.parametrize("name", recipes())
def test_every_recipe_is_a_valid_config_with_a_method(name):
    assert callable(method_named(make_config({"target": "sv", "recipe": name}).method))


@pytest.mark.parametrize("name", ["annotated.toml", "raw-text.toml"])
def test_the_example_configs_load(tmp_path, name):
    text = (Path(__file__).parents[2] / "conf" / name).read_text()
    for file in re.findall(r'"(\S+\.\S+)"', text):
        (tmp_path / file).touch()
    assert load(tmp_path, text).sources == ("en", "de")


def test_a_dash_is_standard_input_which_is_read_once(tmp_path, monkeypatch):
    (tmp_path / "piped").write_text("Hej.\n")
    with (tmp_path / "piped").open() as piped:
        monkeypatch.setattr("sys.stdin", piped)
        for _ in range(2):
            (file,) = load(tmp_path, 'target = "sv"\n[monolingual]\ntext = "-"').monolingual.text
            assert Path(file).read_text() == "Hej.\n"
