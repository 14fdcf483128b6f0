"""The methods that need no parallel text, from config to model."""

import json
import subprocess
import sys

import pytest

from tests.toy import conllu, french_treebank, written
from xproj.base.errors import InputError
from xproj.commands.run import run_config
from xproj.config.loader import make_config
from xproj.ensembles.combined import Cascade, VotingParser
from xproj.evaluation.attachment import score
from xproj.formats.text.decoding import read_lines
from xproj.formats.treebanks.conllu import load_conllu
from xproj.model.model import load_model
from xproj.trees.projectivity import well_formed


@pytest.fixture(scope="module")
def pud(data, tmp_path_factory):
    """The first hundred PUD sentences of a language, or the hundred of its dev set."""
    folder = tmp_path_factory.mktemp("pud")

    def part(code, start=0):
        sentences = "\n".join(read_lines(data / f"ud/{code}_pud-ud-test.conllu.gz")).split("\n\n")
        return written(folder / f"{code}{start}.conllu", "\n\n".join(sentences[start:][:100]))

    return part


@pytest.fixture(scope="module")
def cache(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


@pytest.fixture
def run(tmp_path, cache):
    def run(recipe, target="fr", out="out", **keys):
        config = make_config({"target": target, "recipe": recipe, "parser": {"epochs": 3}, **keys})
        return run_config(config, tmp_path / out, cache)

    return run


@pytest.fixture
def french(pud):
    return {"evaluate": {"test": pud("fr", 300)}}


def test_sources_are_ranked_and_the_saved_vote_parses_as_it_was_scored(run, pud, french, tmp_path):
    treebanks = {code: pud(code) for code in ("hi", "en", "it", "es")}
    metrics = run("delex", treebanks=treebanks, tagger={"train": pud("fr")}, **french)
    assert list(metrics["transfer_sources"])[2:] == ["en", "hi"]
    assert metrics["uas"] > 70

    model, gold = load_model(tmp_path / "out/parser.model"), load_conllu(pud("fr", 300))
    parsed = model.annotate(gold.without_trees())
    assert isinstance(model.parser, VotingParser)
    assert score(gold, parsed).las == pytest.approx(metrics["las"], abs=0.01)
    assert well_formed(parsed.heads, parsed.offsets).all()
    assert (parsed.heads == 0).sum() == len(parsed)
    assert len(model.parse("Le chat dort.")[0].heads) == 4


def test_only_the_closest_sources_are_trained(run, pud):
    treebanks = {code: pud(code) for code in ("hi", "it")}
    metrics = run(
        "delex", treebanks=treebanks, sample={"train": pud("fr")}, transfer={"closest": 1}
    )
    assert [stage["name"] for stage in metrics["stages"]] == ["train-it", "analyser-gold", "model"]


def test_without_target_text_sources_weigh_the_same_and_the_user_is_told(run, pud):
    metrics = run("delex", treebanks={code: pud(code) for code in ("hi", "it")})
    assert [source["weight"] for source in metrics["transfer_sources"].values()] == [0.5, 0.5]
    assert "weigh the same" in metrics["warnings"][0]


def test_wals_helps_from_english_into_arabic_and_typed_features_do_the_same(run, pud, data):
    keys = {"treebanks": {"en": pud("en")}, "evaluate": {"test": pud("ar", 300)}}
    plain = run("delex", "ar", **keys)
    looked_up = run("wals", "ar", transfer={"wals": data / "wals"}, **keys)
    features = {"en": {"86A": 3, "87A": 1}, "xx": {"37A": 3, "86A": 2, "87A": 2}}
    typed = run("wals", "xx", transfer={"features": features}, **keys)
    by_id = run("wals", "xx", transfer={"wals": data / "wals", "wals_ids": {"xx": "ams"}}, **keys)
    assert looked_up["uas"] == typed["uas"] == by_id["uas"] > plain["uas"] + 5


def test_rows_of_one_code_that_disagree_are_reported(run, pud, data):
    metrics = run("wals", "afb", treebanks={"en": pud("en")}, transfer={"wals": data / "wals"})
    assert "Kuwaiti" in metrics["warnings"][0]


def test_the_tag_model_selects_or_reorders(run, pud):
    keys = {"treebanks": {"en": pud("en")}, "evaluate": {"test": pud("ar", 300)}}
    keys["sample"] = {"train": pud("ar")}
    assert run("delex-select", "ar", **keys)["transfer_sources"]["en"]["sentences"] == 90
    assert run("delex-reorder", "ar", **keys)["uas"] > run("delex", "ar", **keys)["uas"] + 3


def test_sources_and_a_sample_beat_either_alone(run, pud):
    keys = {"sample": {"train": pud("cs"), "sentences": 10, "epochs": 5}}
    keys["evaluate"] = {"test": pud("cs", 300)}
    treebanks = {code: pud(code) for code in ("en", "de", "fr")}
    tuned, cascade, transfer = (
        run(recipe, "cs", treebanks=treebanks, **keys)
        for recipe in ("fine-tune", "cascade", "delex")
    )
    assert tuned["sample_sentences"] == cascade["sample_sentences"] == 10
    assert tuned["uas"] > run("fine-tune", "cs", **keys)["uas"] > 50
    assert min(tuned["uas"], cascade["uas"]) > transfer["uas"]


def test_a_saved_parser_joins_a_cascade(run, pud, french, tmp_path):
    saved = run("fine-tune", out="saved", sample={"train": pud("fr", 100), "epochs": 3}, **french)
    keys = {
        "treebanks": {"hi": pud("hi")},
        "transfer": {"parsers": tmp_path / "saved/parser.model"},
    }
    metrics = run("cascade", sample={"train": pud("fr"), "sentences": 6}, **keys, **french)
    assert any("saved/parser.model" in line for line in metrics["cascade"])
    assert metrics["uas"] > saved["uas"] - 3
    assert isinstance(load_model(tmp_path / "out/parser.model").parser, Cascade)


def test_a_cascade_without_a_sample_never_reads_the_targets_trees(run, pud, french, tmp_path):
    rows = [line.split("\t") for line in read_lines(pud("fr"))]
    spoilt = ["\t".join([*row[:6], "?", "?", *row[8:]] if row[1:] else row) for row in rows]
    text = written(tmp_path / "tagged.conllu", "\n".join(spoilt) + "\n")
    treebanks = {code: pud(code) for code in ("en", "it", "es")}
    metrics = run("cascade", treebanks=treebanks, tagger={"train": text}, **french)
    assert metrics["sample_sentences"] == 0
    assert metrics["uas"] > 70


@pytest.fixture
def toy(tmp_path):
    return written(tmp_path / "toy.conllu", french_treebank())


def test_a_source_tree_with_a_cycle_is_set_aside(run, tmp_path):
    cycle = conllu("1 a DET 2 det", "2 b NOUN 1 nmod")
    treebank = written(tmp_path / "cycle.conllu", cycle + french_treebank())
    features = {"fr": {"37A": 5, "85A": 1}, "it": {"85A": 2}}
    metrics = run("wals", treebanks={"it": treebank}, transfer={"features": features})
    assert "1 of 97 sentences are set aside" in metrics["warnings"][0]


@pytest.mark.parametrize(
    ("recipe", "keys", "message"),
    [
        ("delex", {"sources": []}, "no source to learn from"),
        ("delex", {"sources": ["de"]}, "needs trees of the source de"),
        ("wals", {}, "no WALS feature of fr is known"),
        ("wals", {"transfer": {"wals_ids": {"fr": "zzz"}}}, "no row with the ID 'zzz'"),
        ("wals", {"transfer": {"features": {"fr": {"81A": 1}}}}, "no rule uses 81A"),
        ("wals", {"transfer": {"features": {"fr": {"87A": 0}}}}, "values 1 to 4, not 0"),
        ("delex-reorder", {}, "needs the tag sequences of the target"),
        ("delex", {"parser": {"partial": True}}, "leaves words headless"),
        ("fine-tune", {}, "needs gold target sentences"),
        ("cascade", {}, "needs target sentences"),
        ("cascade", {"parser": {"system": "swap"}}, "which swap cannot learn"),
    ],
)
def test_what_is_missing_is_named(run, toy, recipe, keys, message):
    with pytest.raises(InputError, match=message):
        run(recipe, treebanks={"it": toy}, **keys)


def test_two_annotation_schemes_are_refused_before_training(run, toy, tmp_path, capsys):
    udt = written(tmp_path / "udt.conll", french_treebank().replace("PUNCT", "."))
    for keys in ({"sample": {"train": udt}}, {"evaluate": {"test": udt}}):
        with pytest.raises(InputError, match="has UDT's 12 tags"):
            run("delex", treebanks={"it": toy}, **keys)
    assert "train-it" not in capsys.readouterr().err


def test_no_method_imports_spark(toy, tmp_path):
    keys = {"target": "fr", "treebanks": {"it": str(toy)}, "tagger": {"train": str(toy)}}
    keys["sample"] = {"train": str(toy), "sentences": 4, "epochs": 1}
    keys["transfer"] = {"features": {"fr": {"37A": 5}}}
    script = """
import json, sys
sys.modules["pyspark"] = None
from xproj.config.loader import make_config
from xproj.commands.run import run_config
for recipe in "delex wals delex-select delex-reorder fine-tune cascade".split():
    run_config(make_config({"recipe": recipe, **json.loads(sys.argv[1])}), sys.argv[2])
"""
    subprocess.run([sys.executable, "-c", script, json.dumps(keys), tmp_path / "out"], check=True)
    assert load_model(tmp_path / "out/parser.model").info["recipe"] == "cascade"
