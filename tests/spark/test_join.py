import pytest

from xproj.config.bitext import Bitext
from xproj.formats.contracts.sentences import SENTENCES
from xproj.formats.tables.table import Table
from xproj.spark.ingest import ingest
from xproj.spark.join import Corpus, join_corpora, plan_join


@pytest.fixture
def corpus(tmp_path):
    def corpus(name, **sides):
        for language, text in sides.items():
            (tmp_path / f"{name}.{language}").write_text(text.replace(" ", "\n") + "\n")
        bitext = Bitext(**{language: tmp_path / f"{name}.{language}" for language in sides})
        rows = ingest(str(tmp_path / name), bitext).rows
        return Corpus(
            Table(str(tmp_path / name / "sentences"), SENTENCES), tuple(sorted(sides)), rows
        )

    return corpus


def test_corpora_of_the_same_languages_follow_each_other(spark, tmp_path, corpus):
    corpora = [corpus("a", en="yes " * 4998 + " no", de="ja " * 4999 + "nein")]
    corpora.append(corpus("b", de="jawohl", en="yes"))
    join_corpora(spark, str(tmp_path), corpora)
    table = Table(str(tmp_path / "sentences"), SENTENCES)
    last = [(row["sentence_id"], *row["texts"]) for row in table.read().to_pylist()[-3:]]
    assert last == [(4997, "yes", "ja"), (4999, "no", "nein"), (5000, "jawohl", "yes")]
    assert len(table.files) == 2


def test_corpora_join_on_shared_text_without_a_cross_product(spark, tmp_path, corpus):
    corpora = [
        corpus("a", en="thanks yes thanks", de="danke ja dank"),
        corpus("b", sv="nej tack tackar tacksam", en="no thanks thanks thanks"),
        corpus("c", de="nein", en="no"),
        corpus("d", en=" yes", fr="bon oui", it="buono sì"),
    ]
    join_corpora(spark, str(tmp_path), corpora)
    rows = Table(str(tmp_path / "sentences"), SENTENCES).read().to_pylist()
    assert {row["sentence_id"]: " ".join(row["texts"]) for row in rows} == {
        0: "thanks danke tack",
        1: "yes ja oui sì",
        2: "thanks dank tackar",
        3: "nej no nein",
        6: "tacksam thanks",
        8: "bon buono",
    }
    assert rows[0]["languages"] == ["en", "de", "sv"]
    assert (rows[0]["files"], rows[0]["lines"]) == (["a.en", "a.de", "b.sv"], [1, 1, 2])


def test_corpora_that_share_two_languages_or_none_stay_apart():
    plan = plan_join([("de", "en"), ("en", "sv"), ("de", "en", "fr"), ("en", "it"), ("es", "pt")])
    assert plan["de", "en"] == plan["en", "sv"] == plan["en", "it"] == (0, "en")
    assert len({group for group, _ in plan.values()}) == 3
