import io
import json
import re
import shutil

import conllu
import pytest
from udtools.validator import Validator

from tests.runs import run_in_process
from tests.testaments import EN, FR, QUICK, TREEBANK, merged, verses, write_verses
from tests.toy import conllu as tree
from tests.toy import french_treebank, written
from xproj.config.loader import make_config

FRENCH = merged(verses(FR), "MAT 1:1", "MAT 1:2") | {"MRK 1:1": "Le  chien du garçon dort."}
CORRECTED = tree(
    "# note = mine",
    "1 Le DET 2 det Confidence=0.50|Gloss=the",
    "2 chien NOUN 6 nsubj",
    "3-4 du _ _ _",
    "3 de ADP 5 case",
    "4 le DET 5 det",
    "5 garçon NOUN 2 nmod",
    "6 dort VERB 0 root SpaceAfter=No",
    "7 . PUNCT 6 punct",
)
UNFINISHED = tree("# sent_id = MAT_1:3#1", "1 Zut INTJ _ _", "2 alors ADV 1 advmod")


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    write_verses(folder / "en", verses(EN))
    write_verses(folder / "fr", FRENCH)
    written(folder / "fr.conllu", french_treebank())
    written(folder / "licences.tsv", "fr\tCC BY-NC-ND 4.0\n")
    written(folder / "README.md", "License: CC BY-SA 4.0\n")
    shutil.copy(TREEBANK, folder / "en_toy-ud-train.conllu")
    keys = {"target": "fr", "bitext": [{"en": "en", "fr": "fr"}], "tagger": {"train": "fr.conllu"}}
    keys |= {"treebanks": {"en": "en_toy-ud-train.conllu"}}
    run_in_process(make_config(keys | QUICK, folder), folder / "out", folder / "cache")
    shutil.rmtree(folder / "cache")
    return folder / "out"


@pytest.fixture
def out(made, tmp_path):
    return shutil.copytree(made, tmp_path / "out")


@pytest.fixture
def release(xproj, out, tmp_path):
    def run(*flags, sample=None):
        if sample:
            metrics = json.loads((out / "metrics.json").read_text())
            metrics["config"]["sample"]["train"] = [str(written(tmp_path / "mine", sample))]
            written(out / "metrics.json", json.dumps(metrics))
        result = xproj("export", out, "--release", "--output", tmp_path / "UD", *flags)
        assert result.status == 0, result.err
        files = {p: tmp_path / f"UD/fr_xproj-ud-{p}.conllu" for p in ("train", "dev", "test")}
        validator = Validator(lang="ud", level=3, output=(report := io.StringIO()))
        assert validator.validate_files(map(str, files.values())).passed(), report.getvalue()
        return {part: conllu.parse(file.read_text()) for part, file in files.items()}

    return run


def test_a_release_has_all_the_text_as_written_with_its_sources(release, out, tmp_path):
    parts = release()
    trees = {each.metadata["sent_id"]: each for part in parts.values() for each in part}
    assert {each.metadata["reference"] for each in trees.values()} == FRENCH.keys()
    assert {each.metadata["annotation"] for each in trees.values()} == {"model"}
    assert trees["MAT_1:1-2#2"].metadata["text_en"] == f"{EN[0]} {EN[1]}"
    assert trees["MRK_1:1#1"].metadata["text"] == FRENCH["MRK 1:1"]
    assert trees["MRK_1:1#1"][2]["id"] == (3, "-", 4)
    texts = [{each.metadata["text"] for each in part} for part in parts.values()]
    assert all(texts) and sum(map(len, texts)) == len(set().union(*texts))
    readme = (tmp_path / "UD/README.md").read_text()
    assert "fr (CC BY-NC-ND 4.0)" in readme and "en (licence not known)" in readme
    assert parts["dev"][0].metadata["source.treebanks.en"].endswith("conllu (CC BY-SA 4.0)")

    shutil.rmtree(out / "parsed")
    assert release() == parts


def test_corrected_trees_replace_the_models_and_have_the_test_file(release):
    unedited = release()["dev"][-1].serialize()
    parts = release(sample=CORRECTED + UNFINISHED + unedited)
    (gold,) = parts["test"]
    assert gold.metadata["annotation"] == "corrected" and gold.metadata["note"] == "mine"
    assert gold.metadata["sent_id"] == "MRK_1:1#1" and "text_en" in gold.metadata
    assert gold[0]["misc"] == {"Gloss": "the"}
    partly, *others = (each.metadata for each in parts["train"] + parts["dev"])
    assert partly["annotation"] == "partly corrected" and partly["sent_id"] == "MAT_1:3#1~2"
    assert {each["annotation"] for each in others} == {"model"}
    assert "MRK 1:1" not in {each["reference"] for each in others}


def test_only_the_confident_trees(release):
    def means(parts):
        words = (each.filter(upos=lambda t: t not in ("PUNCT", "_")) for p in parts for each in p)
        return [sum(float(w["misc"]["Confidence"]) for w in each) / len(each) for each in words]

    least = sorted(means(release().values()))[20] + 1e-4
    assert min(means(release("--min-confidence", least).values())) >= least


def test_nothing_of_the_users_is_replaced(release, refused, out, made, tmp_path):
    release()
    file, flags = tmp_path / "UD/fr_xproj-ud-dev.conllu", ("export", out, "--release", "--output")
    edited = written(file, re.sub("\tpunct", "\tdep", file.read_text(), count=1)).read_text()
    assert "would be lost" in refused(*flags, tmp_path / "UD") and file.read_text() == edited
    assert "did not write" in refused(*flags, made.parent)
    assert "several files" in refused(*flags[:-1])
    assert "Lower" in refused(*flags, tmp_path / "none", "--min-confidence", 1)


def test_other_exports_and_suggestions_have_the_translation(xproj, out, tmp_path):
    text = written(tmp_path / "text", f"{FR[7]}\n")
    for command in (("export", out), ("suggest", "trees", out, "--from", text)):
        trees = conllu.parse(xproj(*command).out)
        (own,) = (each.metadata for each in trees if each.metadata["reference"] == "MAT 1:8")
        assert (own["text"], own["text_en"]) == (FR[7], EN[7])
