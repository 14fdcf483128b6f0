import json
from pathlib import Path

import pytest

from tests.annotated_corpus import write_corpus
from xproj.config.study import read_study, varied_configs

STUDIES = sorted((Path(__file__).parents[2] / "conf" / "studies").glob("*.toml"))


@pytest.fixture
def config(tmp_path):
    return write_corpus(tmp_path / "in", treebanks={"en": "en.conllu"}, sources=("en",))


@pytest.mark.slow
def test_variants_share_stages_and_are_scored_against_the_first(xproj, config, tmp_path, spark):
    arguments = "compare", config, "--out", tmp_path / "out", "--set", "parser.beam=1,4"
    arguments += "--recipe", "delex", "--recipe", "lacroix2016"
    status, out, err = xproj(*arguments, "--json")
    assert (status, err.count("project: running")) == (0, 1)
    first, _, _, last = json.loads(out)
    assert (last["name"], last["uas"], first["uas_gain"]) == (
        "lacroix2016, parser.beam=4",
        100,
        None,
    )
    assert last["uas_gain"]["points"] == pytest.approx(100 - first["uas"])
    assert last["uas_gain"]["low"] > 0

    status, out, err = xproj(*arguments, "--labels", "--punctuation")
    assert (status, err.count(": running")) == (0, 0)
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in out.splitlines()]
    assert (rows[5][1], rows[5][-1]) == ("100.0 / 100.0", "30")
    assert rows[-1][:2] == ["punct", "20.0%"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "nothing to compare"),
        (("--recipe", "lacroix2016", "--recipe", "hwa"), "Did you mean `hwa2005`"),
        (("--set", "parser.bean=1,2"), "Did you mean `parser.beam`"),
        (("--set", "projection.tag_rule=soft,hard"), "cannot be 'hard'"),
        (("--set", "parser.beam"), "cannot read --set"),
        (("--set", "parser.beam=1", "--dev"), "no dev set"),
    ],
)
def test_faults_are_found_before_any_work(refused, config, tmp_path, arguments, message):
    assert message in refused("compare", config, "--out", tmp_path / "out", *arguments)
    assert not (tmp_path / "out").exists()


def test_a_target_has_one_config_and_a_study_has_variants(refused, config, tmp_path):
    out = "--out", tmp_path / "out"
    assert "same target" in refused("compare", config, config, *out, "--recipe", "delex")
    assert "`variants` is missing" in refused("compare", config, *out, "--study", config)


@pytest.mark.parametrize("study", STUDIES, ids=lambda path: path.stem)
def test_each_study_gives_distinct_valid_configs(config, study):
    configs = [each["xx"] for each in varied_configs([config], read_study(study)).values()]
    assert len({each.model_dump_json() for each in configs}) == len(configs) > 1


def test_a_language_is_not_its_own_source(config):
    assert varied_configs([config], {"itself": {"sources": ["xx"]}}) == {"itself": {}}
