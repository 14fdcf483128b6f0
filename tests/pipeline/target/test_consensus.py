from dataclasses import replace

import numpy as np
import pytest

from tests.annotated_corpus import contents, edit, gold, write_corpus
from tests.runs import run_in_process
from tests.toy import written
from xproj import read_treebank
from xproj.commands.export import exported
from xproj.commands.finished_run import FinishedRun
from xproj.config.loader import load_config
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.contracts.treebank import REVISED
from xproj.formats.tables.table import Table
from xproj.formats.treebanks.conllu import format_conllu
from xproj.model.model import load_model
from xproj.trees.sentences import Sentences

TREEBANKS = {"en": "en.conllu", "de": "de.conllu"}


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    """Every fourth sentence lacks the verb's links; in the first, `size` has the wrong head."""
    folder = tmp_path_factory.mktemp("consensus")
    write_corpus(folder, 200, recipe="", filter={"min_coverage": 0.2})
    for source in TREEBANKS.values():
        edit(folder / source, lambda text: text.replace("\t3\tamod", "\t4\tamod", 1))
    return folder


@pytest.fixture
def run(corpus, tmp_path):
    def run(out="out", **keys):
        config = load_config(corpus / "config.toml", keys)
        return run_in_process(config, tmp_path / out, corpus / "cache")

    return run


def made_by(metrics, name):
    (folder,) = (stage["folder"] for stage in metrics["stages"] if stage["name"] == name)
    contract = REVISED if name == "revise" else ANNOTATED
    return Table(f"{folder}/{contract.name}", contract).sentences()


def test_revision_fills_gaps_and_overrules_a_stray_arc_unless_pulled_hard(run):
    metrics = run(consensus={"pull": 1})
    assert (metrics["config"]["recipe"], metrics["kept"], metrics["las"]) == ("consensus", 200, 100)
    assert list(made_by(metrics, "revise")) == list(gold("xx", 200))
    faithful = made_by(run(consensus={"pull": 10_000}), "revise")
    assert np.flatnonzero(faithful.heads != gold("xx", 200).heads).tolist() == [2]


def test_source_treebanks_are_translated_and_share_the_budget(run):
    metrics = run(
        treebanks=TREEBANKS,
        consensus={
            "translated_words": 590,
            "weigh_sources": False,
            "reorder": False,
            "revise": False,
        },
    )
    glossed = made_by(metrics, "translate-en")
    assert (len(glossed), metrics["epochs"][0]["sentences"]) == (50, 200 + 2 * 50)
    assert [form[:6] for form in list(glossed)[1].forms[1:4]] == ["xxsize", "xxsubj", "xxverb"]
    assert glossed.heads[6:12].tolist() == gold("en", 1).heads.tolist()


def test_the_targets_trees_change_nothing(run, corpus, tmp_path):
    flat = gold("xx", 200)
    flat = replace(flat, heads=np.minimum(flat.heads, 1))
    for name, trees in (("gold", gold("xx", 200)), ("flat", flat)):
        (tmp_path / name).mkdir()
        file = tmp_path / name / "trees.conllu"
        file.write_text(format_conllu(trees))
        given = {"annotated": {"xx": file}, "tagger": {"train": file}, "evaluate": {"dev": file}}
        metrics = run(f"{name}/out", treebanks={**TREEBANKS, "xx": file}, **given)
        assert (metrics["dev_uas"] == 100) == (name == "gold")
    one, other = (load_model(tmp_path / name / "out/parser.model") for name in ("gold", "flat"))
    for part in ("moves", "labeller"):
        assert np.array_equal(*(getattr(m.parser, part).weights for m in (one, other)))
    assert contents(tmp_path / "gold/out/treebank") == contents(tmp_path / "flat/out/treebank")


def test_a_system_that_needs_whole_trees_gets_them(run):
    metrics = run(parser={"system": "arc-standard"})
    assert metrics["epochs"][0]["sentences"] > 150  # so many were whole as projected
    assert metrics["uas"] == 100


def test_the_revised_trees_are_published_and_exported_with_their_origins(run, tmp_path):
    run(consensus={"pull": 1})
    finished = FinishedRun.at(str(tmp_path / "out"))
    rows = finished.treebank(revised=True).read().to_pylist()
    assert rows[0]["origins"] == ["projected"] * 2 + ["corrected"] + ["projected"] * 2
    assert rows[0]["votes"] == [2, 2, 0, 2, 2] and rows[3]["origins"][0] == "completed"
    text = "".join(exported(finished, revised=True))
    assert text.count("Corrected=Yes") == 1 and text.count("Completed=Yes") == 50 * 4


@pytest.mark.parametrize("tagger", [{}, {"train": "xx.conllu"}])
def test_annotation_also_serves_a_target_that_has_its_own_tags(run, tmp_path, tagger):
    trees = [tree._replace(labels=["root", "a", "b", "c", "punct"]) for tree in gold("xx", 6)]
    text = format_conllu(Sentences.of(trees)).replace("PUNCT", "SYM")
    sample = written(tmp_path / "sample.conllu", text)
    words = written(tmp_path / "words.tsv", "xxstop1\tsymbol\n")
    given = {"sample": {"train": sample}, "wordlist": {"file": words}, "tagger": tagger}
    validation = run(**given, consensus={"revise": False})["sample"]["cross_validation"]
    assert (validation["after"]["las"], validation["after"]["tags"] is None) == (100, not tagger)
    model, forms = load_model(tmp_path / "out/parser.model"), trees[0].forms
    (parsed,) = model.parse_tokens([forms if tagger else trees[0]])
    assert parsed.labels[:4] == ["root", "a", "b", "c"]
    assert parsed.tags[4] == ("SYM" if tagger else "PUNCT")
    assert next(iter(read_treebank(tmp_path / "out"))).tags[4] == "SYM"
