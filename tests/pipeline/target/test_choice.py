"""Invented candidates: two strangers, a relative, one with no text, and some that are unusable."""

import json

import pytest

from tests.accuracy.invented import SOURCES, TARGET, Languages
from tests.runs import run_in_process
from tests.testaments import QUICK
from xproj import load_model
from xproj.base.progress import collected_warnings
from xproj.cli import main
from xproj.commands.sources import ranked_candidates
from xproj.config.loader import make_config
from xproj.formats.treebanks.conllu import format_conllu
from xproj.pipeline.methods import checked_sources
from xproj.pipeline.store import Store
from xproj.trees.sentences import Sentences

RELATIVE, TEXTLESS, SURFACE, ITSELF, CUT = "qad", "qae", "qaf", "qag", "qah"
KEYS = QUICK | {
    "target": TARGET,
    "bitext": [{"each": "text/{language}.txt"}],
    "treebanks": {"each": "trees/{language}.conllu"},
    "choice": {"sources": 2},
}


def respelt(tree, old, new):
    return tree._replace(forms=[form.replace(old, new) for form in tree.forms])


def in_sud(tree):
    """Adpositions head their nouns, and the labels are SUD's."""
    heads, labels = list(tree.heads), list(tree.labels)
    for word in (n for n, label in enumerate(tree.labels) if label == "case"):
        noun = heads[word] - 1
        heads[word], heads[noun], labels[word] = heads[noun], word + 1, "udep"
    names = {"nsubj": "subj", "obj": "comp:obj", "obl": "comp:obj", "amod": "mod", "advmod": "mod"}
    return tree._replace(heads=heads, labels=[names.get(label, label) for label in labels])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder, languages = tmp_path_factory.mktemp("candidates"), Languages(seed=2)
    texts = languages.bitext(250)
    texts[RELATIVE] = [line.replace("w", "v") for line in texts[TARGET]]
    texts |= {SURFACE: texts["qab"], ITSELF: texts[TARGET], CUT: texts[RELATIVE][:-9]}
    trees = {code: languages.treebank(code, 150) for code in (TARGET, *SOURCES)}
    trees |= {
        RELATIVE: [respelt(tree, "w", "v") for tree in languages.treebank(TARGET, 100)],
        TEXTLESS: [respelt(tree, "y", "j") for tree in languages.treebank(TARGET, 300)],
        SURFACE: list(map(in_sud, trees["qab"])),
        ITSELF: trees[TARGET],
        CUT: trees["qac"],
    }
    for name in ("text", "trees"):
        (folder / name).mkdir()
    for code, lines in texts.items():
        (folder / f"text/{code}.txt").write_text("\n".join(lines) + "\n")
    for code, own in trees.items():
        (folder / f"trees/{code}.conllu").write_text(format_conllu(Sentences.of(own)))
    (folder / "test.conllu").write_text(
        format_conllu(Sentences.of(languages.treebank(TARGET, 200)))
    )
    return folder


def run(folder, name, **keys):
    config = make_config(KEYS | {"evaluate": {"test": "test.conllu"}} | keys, folder)
    return run_in_process(config, folder / name, folder / "stages")


@pytest.fixture(scope="module")
def metrics(folder):
    return run(folder, "out")


def test_the_relative_comes_first_and_only_the_chosen_are_trained(folder, metrics):
    first, second, textless = metrics["config"]["sources"]
    assert (first, textless) == (RELATIVE, TEXTLESS) and second in SOURCES
    assert list(metrics["source_weights"]) == [first, second]
    trained = {each.name.split("-")[1] for each in folder.glob("stages/parser-*")}
    assert trained == {first, second}
    info = load_model(folder / "out/parser.model").info
    learnt_from = [key for key in info["training_data"]["inputs"] if key.startswith("treebanks")]
    assert learnt_from == sorted(f"treebanks.{code}" for code in (first, second, textless))
    page = (folder / "out/report.html").read_text()
    assert f"{TEXTLESS} (relative)" in page and "Why these sources" in page


def test_unusable_candidates_are_left_out_with_the_cause(metrics):
    warnings = "\n".join(metrics["warnings"])
    assert f"{SURFACE} is in another annotation scheme" in warnings
    assert f"{ITSELF} has the same text as {TARGET}" in warnings
    assert not {SURFACE, ITSELF, TARGET} & metrics["candidates"].keys()


def test_a_candidate_that_cannot_be_paired_costs_only_itself(folder):
    with collected_warnings() as warnings:
        rows = ranked_candidates(make_config(KEYS | {"choice": {}}, folder), folder / "stages")
    assert {row["source"] for row in rows if row["votes"]} == {RELATIVE, *SOURCES}
    assert any(f"{CUT} is no source of {TARGET}" in str(each) for each in warnings)


def test_a_corpus_that_the_best_lack_gets_a_source_too(folder):
    news = {code: folder / f"news.{code}" for code in (TARGET, "qac")}
    for code, lines in Languages(seed=2).bitext(280).items():
        (folder / f"news.{code}").write_text("\n".join(lines[250:]) + "\n")
    keys = KEYS | {"bitext": [*KEYS["bitext"], news], "choice": {"sources": 1}}
    rows = ranked_candidates(make_config(keys, folder), folder / "stages")
    assert [row["source"] for row in rows if row["votes"]] == [RELATIVE, "qac"]


def test_a_named_source_in_another_scheme_is_kept_with_a_warning(folder):
    config = make_config(KEYS | {"sources": [SURFACE, "qac"]}, folder)
    with (store := Store(str(folder / "stages"))).listening():
        assert list(checked_sources(store, config)) == [SURFACE, "qac"]
    assert [SURFACE in each for each in store.warnings if "annotation scheme" in each] == [True]


def test_the_relatives_gold_trees_teach_more_than_projection(folder, metrics):
    without = run(folder, "without", consensus={"relatives": False})
    assert TEXTLESS not in without["config"]["sources"]
    assert metrics["tag_accuracy"] > without["tag_accuracy"] + 1


def test_the_command_gives_the_runs_ranking(folder, metrics, capsys):
    (config := folder / "config.toml").write_text(
        f'target = "{TARGET}"\nchoice.sources = 2\ntreebanks.each = "trees/{{language}}.conllu"\n'
        'bitext = [{ each = "text/{language}.txt" }]\n'
    )
    for flags in (["--json"], []):
        with pytest.raises(SystemExit, match="0"):
            main(["sources", str(config), "--cache", str(folder / "stages"), *flags])
        out = capsys.readouterr().out
        if flags:
            rows = {row.pop("source"): row for row in json.loads(out) if row.pop("target")}
            assert rows == metrics["candidates"]
    assert out.splitlines()[1].split()[:4] == [TARGET, RELATIVE, "yes", "1.00"]
