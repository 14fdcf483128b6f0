"""Downloads, and a corpus that is asked for by name."""

import fcntl

import pytest

from tests.sites import serving
from tests.toy import french_treebank
from xproj.config.loader import load_config
from xproj.formats.bitext import read_bitext
from xproj.formats.lexicons.wals import read_wals
from xproj.formats.treebanks.conllu import load_conllu

CORPUS = "/OPUS-Europarl/v1/moses/en-sv.txt.zip"
FETCH = ("fetch", "sv", "--corpus", "Europarl")


@pytest.fixture(autouse=True)
def site(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    with serving(monkeypatch) as site:
        site.add_corpus("Europarl", {"en": "Yes.\n", "sv": "Ja.\n"})
        site.add_corpus("XLEnt", {"en": "Oslo\n", "sv": "Oslo\n"}, pairs=10**6)
        site.files["/Helsinki-NLP/OPUS/raw/main/info/RELEASE_LICENSES.tsv"] = b""
        for name, parts in (
            ("English-EWT", "train-a train-b test"),
            ("English-Empty", ""),
            ("Swedish-Talbanken", "train dev test"),
        ):
            site.add_treebank(name, dict.fromkeys(parts.split(), french_treebank()))
        yield site


def fetched_pairs():
    archive = "data/opus/Europarl.en-sv.zip"
    return [row.texts for row in read_bitext({"en": archive, "sv": archive})]


def ranges_asked(site):
    return [asked for path, asked in site.requests if path == CORPUS]


def test_the_config_is_ready_and_the_target_s_trees_are_only_scored(xproj):
    config = load_config(xproj(*FETCH).out.strip())
    assert (config.target, config.sources, config.tagger.train) == ("sv", ("en",), ())
    assert list(config.treebanks) == ["en"]
    assert len(load_conllu(config.treebanks["en"])) == 2 * len(load_conllu(config.evaluate.test))
    files = {code: paths[0] for code, paths in config.bitext[0].model_extra.items()}
    assert [row.texts for row in read_bitext(files)] == [("Yes.", "Ja.")]


def test_a_second_fetch_needs_no_network_and_keeps_an_edited_config(xproj, site, tmp_path):
    config = tmp_path / xproj(*FETCH).out.strip()
    original = config.read_text()
    config.write_text("# mine")
    site.requests.clear()
    assert (tmp_path / xproj(*FETCH).out.strip()).read_text().replace("en-2/", "en/") == original
    assert (config.read_text(), site.requests) == ("# mine", [])


def test_a_broken_connection_is_resumed(xproj, site):
    site.faults[CORPUS] = ["cut", "busy", "cut"]
    assert xproj(*FETCH).status == 0
    assert ranges_asked(site) == [None, "bytes=99-", "bytes=99-", "bytes=198-"]
    assert fetched_pairs() == [("Yes.", "Ja.")]


@pytest.mark.parametrize(("has_ranges", "swedish"), [(True, "Ja."), (False, "Ja."), (True, "Jo.")])
def test_a_later_run_resumes_or_starts_afresh(xproj, refused, site, tmp_path, has_ranges, swedish):
    site.faults[CORPUS] = ["cut", "busy", "busy"]
    assert "run the same command again" in refused(*FETCH)
    assert not [*tmp_path.glob("data/opus/*.zip"), *tmp_path.glob("data/*.toml")]
    site.has_ranges = has_ranges
    if swedish != "Ja.":
        site.add_corpus("Europarl", {"en": "Yes.\n", "sv": swedish})
    assert xproj(*FETCH).status == 0
    assert ranges_asked(site)[-1] == "bytes=99-"
    assert fetched_pairs() == [("Yes.", swedish)]
    assert len(list(tmp_path.glob("data/opus/*"))) == 1


def test_a_page_in_place_of_the_corpus_is_not_kept(refused, site, tmp_path):
    site.files[CORPUS] = b"<html>Please log in.</html>"
    assert "not a whole zip" in refused(*FETCH)
    assert not list(tmp_path.glob("data/opus/*"))


def test_an_answer_cannot_point_at_a_local_file(refused, site, tmp_path):
    site.corpora[0]["url"] = (tmp_path / "private").as_uri()
    assert "not a web address" in refused(*FETCH)


def test_two_fetches_do_not_write_one_file(refused, tmp_path):
    (tmp_path / "data/opus").mkdir(parents=True)
    with open(tmp_path / "data/opus/Europarl.en-sv.zip.part", "wb") as other:
        fcntl.flock(other, fcntl.LOCK_EX)
        assert "another xproj" in refused(*FETCH)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("sv --corpus Europe", "choose from Europarl."),
        ("zu --corpus Europarl", "OPUS has no Europarl for en and zu"),
        ("zu", "no running text for zu and any source"),
        ("sv --source eng --source de", "no running text for sv and de"),
        ("sv --bible swef", "not eBible's list"),
        ("sv --source zu", "--treebank zu="),
        ("sv --treebank en=English-None", "has no treebank English-None"),
        ("sv --treebank en=English-Empty", "has no trees"),
        ("sv --corpus ../x", "not a corpus name"),
        ("Swedish", "not a language code"),
        ("sv da --bible swef", "for one target"),
        ("en --source eng", "its own source"),
    ],
)
def test_what_cannot_be_fetched(refused, arguments, message):
    assert message in refused("fetch", *arguments.split())


def test_wals(xproj, site):
    tables = {
        "languages": b"ID,Name,ISO639P3code\nswe,Swedish,swe\n",
        "values": b"Language_ID,Parameter_ID,Value\nswe,87A,1\n",
        "parameters": b"ID\n",
        "codes": b"ID\n",
    }
    site.files = {f"/cldf-datasets/wals/raw/v2020.3/cldf/{n}.csv": t for n, t in tables.items()}
    assert read_wals(xproj("fetch", "wals").out.strip(), {"87A": 4})["swe"].values == {"87A": 1}
