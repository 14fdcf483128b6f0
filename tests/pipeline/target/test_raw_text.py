import re
from importlib.resources import files

import pytest

from tests.runs import parallel_of
from tests.toy import conllu, french_treebank
from xproj.base.errors import InputError
from xproj.commands.run import run_config, run_until
from xproj.config.loader import make_config
from xproj.config.sections.aligner import Aligner
from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.contracts.tokens import TOKENS
from xproj.formats.tables.table import SHARD_SENTENCES, Table, write_table
from xproj.model.model import load_model
from xproj.pipeline.models.files import tokeniser_in
from xproj.pipeline.store import Store
from xproj.pipeline.target.alignment import aligned
from xproj.spark.workers import SparkWorkers
from xproj.trees.sentences import MAX_WORDS

DEMO = files("xproj") / "demo"
ENGLISH = str(DEMO / "treebank.en.conllu")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The demo's text, then an empty side and an over-long pair; and a French treebank."""
    folder = tmp_path_factory.mktemp("raw")
    endings = {
        "en": "Alone.\n" + "here " * MAX_WORDS + ".\n",
        "fr": "\n" + "ici " * MAX_WORDS + ".\n",
    }
    for language, ending in endings.items():
        (folder / language).write_text((DEMO / f"bitext.{language}.txt").read_text() + ending)
    cycle = conllu("1 Oui INTJ 2 dep", "2 non INTJ 1 dep")
    (folder / "fr.conllu").write_text(french_treebank() + cycle)
    return folder


def config(folder, **keys):
    given = {"target": "fr", "recipe": "lacroix2016", "treebanks": {"en": ENGLISH}}
    return make_config(given | {"bitext": [{"en": "en", "fr": "fr"}]} | keys, str(folder))


def prepare(folder, **keys):
    parallel, store = parallel_of(config(folder, **keys), folder / "stages", folder / "cache")
    return parallel, store


@pytest.fixture(scope="module")
def metrics(spark, folder):
    return run_config(config(folder), folder / "out", folder / "cache")


def test_a_language_with_no_annotation_gets_a_parser_that_reads_raw_text(folder, metrics):
    (parsed,) = load_model(folder / "out/parser.model").parse("L'ami vend une lampe verte.")
    assert parsed.forms == ["L'", "ami", "vend", "une", "lampe", "verte", "."]
    assert parsed.tags == ["DET", "NOUN", "VERB", "DET", "NOUN", "ADJ", "PUNCT"]
    assert parsed.heads == [2, 3, 0, 5, 3, 5, 3]


def test_faulty_pairs_are_set_aside_and_counted(folder, metrics):
    assert metrics["sentences"] == 602 == metrics["kept"] + sum(metrics["dropped"].values())
    assert metrics["dropped"]["empty_side"] == metrics["dropped"]["too_long"] == 1
    rejects = Table(str(folder / "out/rejects"), REJECTS).read().to_pylist()
    assert sorted((row["reason"], row["file"], row["line"]) for row in rejects) == [
        ("empty_side", "fr", 601),
        ("too_long", "en", 602),
        ("too_long", "fr", 602),
    ]
    assert not any("shifted" in warning for warning in metrics["warnings"])


def test_the_targets_treebank_is_not_read(folder, metrics):
    _, store = prepare(folder, treebanks={"en": ENGLISH, "fr": "fr.conllu"})
    assert all(stage.reused for _, stage in store.stages)


def test_a_source_tree_with_a_cycle_is_set_aside(spark, folder):
    french, _ = prepare(folder, tagger={"train": "fr.conllu"})
    assert tokeniser_in(french.tokeniser).words("du") == ["de", "le"]
    keys = {"target": "en", "treebanks": {"fr": "fr.conllu"}, "tagger": {"train": ENGLISH}}
    english, store = prepare(folder, **keys)
    assert (french.links["en"].flipped, english.links["fr"].flipped) == (False, True)
    assert english.rejects[-1].read()["text"].to_pylist() == ["Oui non"]
    assert "cycle" in store.warnings[0]
    assert english.target.read(["heads"])["heads"].null_count == len(english.target)


def test_a_saved_model_is_a_source_and_tokenised_text_is_untouched(folder, metrics):
    (folder / "few.fr").write_text("L'ami  vend 10\u00a0000 lampes.\n")
    (folder / "few.en").write_text("The friend sells 10,000 lamps.\n")
    (folder / "bad.conllu").write_text(
        re.sub(r"\t\d+\t(\w+\t_)", r"\tbad\t\1", (DEMO / "treebank.en.conllu").read_text())
    )
    parallel, _ = prepare(
        folder,
        target="en",
        bitext=[{"en": "few.en", "fr": "few.fr", "tokenized": ["fr"]}],
        treebanks={},
        models={"fr": "out/parser.model"},
        tagger={"train": "bad.conllu"},  # its heads cannot be read, and need not be
    )
    (source,), (target,) = parallel.sources["fr"].sentences(), parallel.target.sentences()
    assert source.forms == ["L'ami", "vend", "10\u00a0000", "lampes."]
    assert source.heads.count(0) == 1
    assert target.forms[-2:] == ["lamps", "."]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"bitext": [{"en": "fr", "fr": "en"}]}, "sides look swapped"),
        ({"bitext": [{"en": "en", "fr": "en"}]}, "same file"),
        ({"target": "sv"}, r"no \[\[bitext\]\] has sv"),
        ({"sources": ["en"], "treebanks": {}}, "needs one of a treebank and a saved model"),
        ({"tagger": {"train": "udt.conll"}}, "UDT's 12 tags, but .* UD's 17"),
        (
            {"bitext": [{"en": "en", "de": "fr"}, {"fr": "fr", "sv": "udt.conll"}]},
            "has both en and fr",
        ),
    ],
)
def test_errors_come_before_any_long_work(folder, keys, message):
    (folder / "udt.conll").write_text(french_treebank().replace("PUNCT", "."))
    with pytest.raises(InputError, match=message):
        parallel_of(config(folder, **keys), folder / "failed")
    assert not list(folder.glob("failed/stages/tagger-*"))


def test_links_do_not_depend_on_partitions(spark, tmp_path, monkeypatch):
    def tokens(language):
        forms = [
            line.split() for line in (DEMO / f"bitext.{language}.txt").read_text().splitlines()
        ]
        ids = [number * SHARD_SENTENCES // 100 for number in range(len(forms))]
        write_table(
            tmp_path / language,
            TOKENS,
            [{"sentence_id": ids, "forms": forms, "length": list(map(len, forms))}],
        )
        return Table(str(tmp_path / language / "tokens"), TOKENS)

    sides, results = {"en": tokens("en"), "fr": tokens("fr")}, []
    for route in ("directly", "shuffled"):
        store = Store(str(tmp_path / route), SparkWorkers())
        links = aligned(store, sides, "fr", Aligner(), most=25_000).table
        results.append(links.read())
        monkeypatch.setattr("xproj.shards.mapping.plan_reading", lambda *_: None)
    assert (len(links.files), len(links)) == (2, 600)
    assert results[0] == results[1]


def test_until_tag_goes_on_to_tag_the_target(folder, metrics):
    made = run_until("tag", config(folder), folder / "until", folder / "cache")
    assert [name for name, _ in made] == ["tag-en", "tag-fr"]


def test_fine_tuning_keeps_the_projected_models_tagger_and_names_its_inputs(folder, metrics):
    keys = {
        "target": "fr",
        "recipe": "fine-tune",
        "sample": {"train": "fr.conllu", "sentences": 20},
    }
    keys["transfer"] = {"parsers": "out/parser.model"}
    run_config(make_config(keys, folder), folder / "tuned")
    model = load_model(folder / "tuned/parser.model")
    assert model.parse("L'ami vend une lampe.")[0].tags == [
        "DET",
        "NOUN",
        "VERB",
        "DET",
        "NOUN",
        "PUNCT",
    ]
    data = model.info["training_data"]
    assert data["inputs"] == {"transfer.parsers": ["parser.model"], "sample.train": ["fr.conllu"]}
    assert data["target_tags"] == ["fr.conllu"]
    assert data["models"]["transfer.parsers: parser.model"]["files"] == [
        "en",
        "fr",
        "treebank.en.conllu",
    ]


def test_the_report_and_the_model_show_no_folder(folder, metrics):
    shown = (folder / "out/report.html").read_text() + str(
        load_model(folder / "out/parser.model").info
    )
    assert "treebank.en.conllu" in shown
    assert folder.name not in shown and str(DEMO) not in shown
