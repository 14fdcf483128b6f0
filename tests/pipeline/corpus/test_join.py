import pytest

from tests.runs import corpus_of, translations
from tests.toy import written
from xproj.pipeline.corpus.join import plan_join


@pytest.fixture
def join(tmp_path):
    def join(target, *corpora, **options):
        sections = [
            {
                c: written(tmp_path / f"{n}.{c}", text.replace(" ", "\n") + "\n")
                for c, text in sides.items()
            }
            for n, sides in enumerate(corpora)
        ]
        return corpus_of(tmp_path, target, *sections, **options)

    return join


CORPORA = (
    {"en": "thanks yes thanks", "de": "danke ja dank"},
    {"sv": "nej tack tackar tacksam", "en": "no thanks thanks thanks"},
    {"de": "nein", "en": "no"},
    {"en": " yes", "fr": "bon oui", "it": "buono sì"},
)


def test_corpora_of_the_same_languages_follow_each_other(join):
    corpus = join("de", {"en": "yes  no", "de": "ja ja nein"}, {"de": "jawohl", "en": "yes"})
    assert translations(corpus, "en") == {"1": ["yes"], "3": ["no"], "2:1": ["yes"]}
    assert corpus.text.read()["sentence_id"].to_pylist() == [0, 1, 2, 3]


@pytest.mark.parametrize("sources", [["de", "en", "fr"], ["de", "fr"]])
def test_a_source_is_reached_through_a_pivot_without_a_cross_product(join, sources):
    corpus = join("sv", *CORPORA, sources=sources)
    assert translations(corpus, "de") == {"2:1": ["nein"], "2:2": ["danke"], "2:3": ["dank"]}
    assert translations(corpus, "fr") == {}


def test_a_target_that_is_the_pivot_has_each_sentence_once(join):
    corpus = join("en", *CORPORA)
    rows = corpus.text.read(["reference", "text"]).to_pylist()
    assert [tuple(row.values()) for row in rows if row["text"]] == [
        ("1", "thanks"),
        ("2", "yes"),
        ("3", "thanks"),
        ("2:1", "no"),
        ("2:4", "thanks"),
    ]
    assert translations(corpus, "sv") == {
        "1": ["tack"],
        "3": ["tackar"],
        "2:1": ["nej"],
        "2:4": ["tacksam"],
    }
    assert translations(corpus, "de")["2:1"] == ["nein"]
    assert translations(corpus, "it") == {"2": ["sì"]}


def test_corpora_that_share_two_languages_or_none_stay_apart():
    plan = plan_join([("de", "en"), ("en", "sv"), ("de", "en", "fr"), ("en", "it"), ("es", "pt")])
    assert plan["de", "en"] == plan["en", "sv"] == plan["en", "it"] == (0, "en")
    assert len({group for group, _ in plan.values()}) == 3
