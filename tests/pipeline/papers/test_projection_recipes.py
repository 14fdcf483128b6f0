import pyarrow.parquet as pq
import pytest

from tests.annotated_corpus import ORDERS, edit, gold, write_corpus
from tests.runs import outcome_of
from xproj.base.errors import InputError
from xproj.cli import main
from xproj.commands.run import run_config
from xproj.config.loader import load_config, make_config
from xproj.formats.treebanks.conllu import format_conllu

pytestmark = pytest.mark.usefixtures("spark")


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    """Of its 40 sentences, every fourth lacks the verb's links, and the second its stop's."""
    folder = tmp_path_factory.mktemp("recipes")
    write_corpus(folder, treebanks={"en": "en.conllu", "de": "de.conllu"})
    for source in ("en", "de"):
        lines = (folder / f"{source}.links").read_text().splitlines()
        lines[1] = lines[1].rpartition(" ")[0]
        (folder / f"{source}.links").write_text("\n".join(lines) + "\n")
    return folder


@pytest.fixture
def learn(corpus, tmp_path):
    def run(recipe, **keys):
        config = load_config(corpus / "config.toml", {"recipe": recipe, **keys})
        return outcome_of(config, tmp_path / "out", corpus / "cache")

    return run


def rows_of(outcome, sentence_id):
    rows = outcome.projected.treebank.read().to_pylist()
    return [row for row in rows if row["sentence_id"] == sentence_id]


def parses_the_target(outcome):
    trees = gold("xx", 5)
    return list(outcome.parser.parse(trees.without_trees())) == list(trees)


def test_rasooli_adds_the_best_completions_to_the_complete_trees(learn):
    outcome = learn("rasooli2015", density={"spans": [7, 1], "share": 0.1})
    # Only the second sentence is dense enough for round two; round three is held to 4 of 40.
    assert outcome.facts["trees_by_round"] == [29, 30, 33]
    assert outcome.parser.history[0].sentences == 33
    assert parses_the_target(outcome)


def test_rasooli_needs_a_complete_tree(learn, tmp_path):
    (tmp_path / "verbs.links").write_text("3-0\n" * 40)
    alignment = [{"languages": ["en", "xx"], "forward": tmp_path / "verbs.links"}]
    with pytest.raises(InputError, match="no projected tree is complete"):
        learn("rasooli2015", alignment=alignment, sources=["en"])


def test_hwa_keeps_a_tree_a_source_with_its_inserted_and_deleted_words(corpus, tmp_path, capsys):
    config = load_config(corpus / "config.toml", {"recipe": "hwa2005"})
    metrics = run_config(config, tmp_path, corpus / "cache")
    assert (metrics["sentences"], metrics["kept"]) == (80, 80)
    assert metrics["epochs"][0]["sentences"] == 80  # the dummy article's arc crosses the root
    english, german = pq.read_table(tmp_path / "treebank").to_pylist()[6:8]
    assert (english["sources"][0], german["sources"][0]) == ("en", "de")
    assert english["positions"] == [None, 1, None, 2, 3, 4]
    assert [form[:6] for form in english["deleted"]] == ["xxverb"]
    with pytest.raises(SystemExit, match="0"):
        main(["export", str(tmp_path)])
    assert capsys.readouterr().out.count("\tDUMMY\t") == 80 + 20 + 2


def test_tiedemann_drops_the_trees_that_keep_a_dummy(learn):
    outcome = learn("tiedemann2015")
    assert (outcome.projected.kept, outcome.projected.drops) == (60, {"dummy_node": 20})
    assert parses_the_target(outcome)


def test_mcdonald_gives_whole_trees_with_the_sources_that_agree(learn):
    treebanks = {"en": "xx.conllu", "de": []}  # a seed that knows the order; de lends its parses
    outcome = learn("mcdonald2011", treebanks=treebanks)
    (row,) = rows_of(outcome, 1)
    assert (row["heads"], row["votes"]) == ([0, 1, 2, 1, 1], [2, 2, 2, 2, 0])
    assert outcome.parser.settings.lexical
    assert parses_the_target(outcome)


def test_translation_by_word_keeps_the_source_trees(learn):
    (row,) = rows_of(learn("translate", sources=["en"]), 0)
    assert [form[:2] for form in row["forms"]] == ["en", *["xx"] * 5]  # no link for the article
    assert row["heads"] == next(iter(gold("en", 1))).heads


def test_translation_by_phrase_reorders_and_combines_with_projection(learn):
    outcome = learn("translate", translate={"by": "phrase", "combine": "partial-trees"})
    (row,) = rows_of(outcome, 0)
    assert row["heads"] == [0, 1, 2, 1, 1]
    assert outcome.parser.history[0].sentences == 80 + 30


@pytest.fixture
def own_translations(corpus, tmp_path):
    (tmp_path / "mt.txt").write_text("".join(" ".join(s.forms) + "\n" for s in gold("xx", 40)))
    links = " ".join(f"{ORDERS['en'].index(role)}-{j}" for j, role in enumerate(ORDERS["xx"]))
    (tmp_path / "mt.links").write_text(f"{links}\n" * 40)
    keys = {
        "target": "xx",
        "recipe": "translate",
        "treebanks": {"en": corpus / "en.conllu"},
        "translate": {"given": {"en": {"text": "mt.txt", "links": "mt.links"}}},
        "evaluate": {"test": corpus / "test.conllu"},
    }
    return lambda: run_config(make_config(keys, tmp_path), tmp_path / "out")


def test_own_translations_need_no_parallel_text(own_translations):
    metrics = own_translations()
    assert (metrics["kept"], metrics["las"]) == (40, 100)


@pytest.mark.parametrize(
    ("file", "change", "message"),
    [
        ("mt.txt", lambda text: text + "more\n", "41 sentences here, but 40"),
        ("mt.links", lambda text: text.partition("\n")[2], "39 sentences here, but 40"),
        ("mt.links", lambda text: "6-5 1-1\n" * 40, "1-based"),
    ],
)
def test_own_translations_must_fit(own_translations, tmp_path, file, change, message):
    edit(tmp_path / file, change)
    with pytest.raises(InputError, match=message):
        own_translations()


def test_translation_names_the_missing_treebank(learn):
    with pytest.raises(InputError, match="no de treebank"):
        learn("translate", treebanks={"de": []})


def test_a_budget_takes_the_best_covered_and_accounts_for_the_rest(learn):
    projected = learn("lacroix2016", selection={"arcs": 17, "sentences": 20}).projected
    assert projected.treebank.read()["sentence_id"].to_pylist() == [0, 2, 4]
    assert projected.drops == {"low_coverage": 10, "over_budget": 27}
    assert sum(map(len, projected.dropped)) == 37


def test_gold_sentences_are_added_only_when_asked(learn, tmp_path):
    (tmp_path / "gold.conllu").write_text(format_conllu(gold("xx", 9)))
    sample = {"train": tmp_path / "gold.conllu", "sentences": 7}
    for asked, sentences in ((False, 30), (True, 37)):
        outcome = learn("lacroix2016", sample=sample, selection={"add_sample": asked})
        assert outcome.parser.history[0].sentences == sentences


def test_clusters_reach_the_parser(learn, tmp_path):
    (tmp_path / "paths").write_text("0\txxverb1\t5\n1\txxverb2\t4\n")
    sizes = [
        len(learn("lacroix2016", clusters=keys).parser.clusters.keys)
        for keys in ({}, {"file": tmp_path / "paths"}, {"induce": True, "classes": 4})
    ]
    assert sizes[0] == 0 < sizes[1] < sizes[2]
