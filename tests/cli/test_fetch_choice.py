"""From a language's code alone to a config."""

import csv
import gzip
import tomllib
from importlib.resources import files
from pathlib import Path

import pytest

from tests.sites import serving
from tests.toy import french_treebank
from xproj import run
from xproj.config.loader import load_config
from xproj.config.usage import named_files
from xproj.fetch.ud import USUAL_TREEBANKS
from xproj.formats.scripture import versification
from xproj.model.provenance import licences_of

DEMO = files("xproj") / "demo"


@pytest.fixture(autouse=True)
def site(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    with serving(monkeypatch) as site:
        for code in ("en", "es", "fr", "pt"):
            site.add_treebank(USUAL_TREEBANKS[code], {"train": french_treebank()})
        for language, name in (("eng", "eng-kjv"), ("eng", "engwebp"), ("spa", "spaRV")):
            site.add_bible(language, name, [f"In {name}."])
        yield site


def offer(site, name, source="en", target="wo", text="Waaw.\n", **figures):
    return site.add_corpus(name, {source: "Yes.\n", target: text}, **figures)


def texts_of(result):
    assert result.status == 0, result.err
    config = load_config(result.out.strip())
    downloads = {file.stat().st_ino: file.stem for file in Path().glob("*/[eo]*/*.zip")}
    return [
        " ".join(sorted({downloads[Path(path).stat().st_ino] for (path,) in each.files.values()}))
        for each in config.bitext
    ]


@pytest.mark.parametrize("code", ["wo", "wol"])
def test_running_text_is_taken_and_lists_are_not(xproj, site, code):
    site.add_bible("wol", "wolMRK", ["Mark."], new=678)
    site.add_bible("wol", "wolNT", ["Waaw."])
    site.add_bible("wol", "wolclosed", ["Waaw."], new=7999, is_open=False)
    for name in ("XLEnt", "GNOME", "bible-uedin", "NLLB"):
        offer(site, name, pairs=900_000)
    offer(site, "Glossary", pairs=90_000, words=2)
    offer(site, "Tatoeba", pairs=50)
    offer(site, "wikimedia", pairs=20_000)
    offer(site, "NLLB", "fr")
    offer(site, "MultiCCAligned", "es", words=6)
    result = xproj("fetch", code)
    assert texts_of(result) == [
        "engwebp_usfm spaRV_usfm wolNT_usfm",
        "wikimedia.en-wo",
        "NLLB.fr-wo",
    ]
    assert result.out == f"data/{code}.toml\n" and "wolNT, wolMRK" in result.err
    assert load_config(f"data/{code}-from-en.toml").sources == ("en",)
    assert texts_of(xproj("fetch", code, "--bible", "wolMRK", "--source", "spa")) == [
        "spaRV_usfm wolMRK_usfm"
    ]
    assert texts_of(result)[0].endswith("wolNT_usfm")


def test_opus_s_other_codes_and_other_sources_are_found(xproj, site):
    offer(site, "Tatoeba", "pt", "pes")
    offer(site, "TED2020", "en", "fa")
    offer(site, "QED", "en", "fa_AF")
    assert texts_of(xproj("fetch", "fas")) == ["TED2020.en-fa", "Tatoeba.pes-pt"]


def test_a_text_in_another_script_is_left_out(xproj, site):
    offer(site, "TED2020", text="Дуньяда.\n")
    offer(site, "wikimedia", pairs=5000)
    result = xproj("fetch", "wo")
    assert texts_of(result) == ["wikimedia.en-wo"] and "script is Cyrillic" in result.err


def test_text_without_spaces_is_warned_of(xproj, site):
    offer(site, "TED2020", target="th", text="เราไปเดินเล่นกันที่สวน\n")
    assert "without spaces" in xproj("fetch", "th").err


def test_the_size_limit_holds_whatever_the_catalogue_says(xproj, refused, site, tmp_path):
    offer(site, "Europarl", pairs=10**6, kilobytes=400_000)
    assert "Raise --max-size: Europarl alone is 410 MB" in refused("fetch", "wo")
    offer(site, "Tatoeba", "fr")
    offer(site, "Books", "es")
    site.files[offer(site, "Books", "fr")] += bytes(21_000_000)
    site.files[site.add_treebank(USUAL_TREEBANKS["es"], {})] += bytes(21_000_000)
    result = xproj("fetch", "wo", "--max-size", 20, "--source", "fr", "--out", "new")
    assert texts_of(result) == ["Tatoeba.fr-wo"] and "size limit" in result.err
    assert "size limit" in refused(
        "fetch", "wo", "--max-size", 20, "--source", "es", "--out", "new"
    )
    assert sum(file.stat().st_size for file in tmp_path.rglob("*") if file.is_file()) < 10**6


def test_licences_are_shown_and_stay_comments(xproj, site):
    site.add_bible("wol", "wolNT", ["Waaw."], title='Bible\ntarget = "xx"\x1b[31m')
    site.bibles.append(["wol", "../up", "?", True, "?", 30_000, 7957, True])
    offer(site, "wikimedia")
    licences = "/Helsinki-NLP/OPUS/raw/main/info/RELEASE_LICENSES.tsv"
    site.files[licences] = b"name\trelease\tlicense\nwikimedia\tv1\t'CC0'\n"
    planned = xproj("fetch", "wo", "--dry-run").out
    assert "CC0" in planned and "Someone" in planned and not list(Path("data").glob("*/*.zip"))
    result = xproj("fetch", "wo")
    for said in (result.err, Path("data/wo.toml").read_text()):
        assert all(each in said for each in ("CC BY-NC-ND 4.0; © 2009", "CC0", "CC BY-SA 4.0"))
        assert "\x1b" not in said
    config = load_config("data/wo.toml")
    known = licences_of(named_files(config))["licences"]
    assert config.target == "wo" and known["wikimedia.en-wo.zip"] == "CC0"
    known = licences_of(map(str, Path("data/chosen/wo").glob("*/*")))["licences"].values()
    assert all(any(each in found for found in known) for each in ("CC BY-NC-ND", "CC BY-SA"))


@pytest.mark.parametrize(
    ("down", "text"),
    [
        ("/opusapi", "engwebp_usfm spaRV_usfm wolNT_usfm"),
        ("/Scriptures/translations.csv", "QED.en-wo"),
    ],
)
def test_one_site_will_do(xproj, site, down, text):
    site.add_bible("wol", "wolNT", ["Waaw."])
    offer(site, "QED")
    site.files[down] = b"<html>Back soon.</html>"
    result = xproj("fetch", "wo")
    assert texts_of(result) == [text] and "going on without" in result.err
    del site.files[down]
    assert len(texts_of(xproj("fetch", "wo"))) == 2


def test_a_download_that_has_gone_is_left_out(xproj, site):
    offer(site, "QED")
    del site.files[offer(site, "Books", "fr")]
    result = xproj("fetch", "wo")
    assert texts_of(result) == ["QED.en-wo"] and "404" in result.err


def test_a_busy_opus_is_asked_again_and_one_failure_costs_one_pair(xproj, site):
    offer(site, "QED")
    offer(site, "Books", "fr")
    site.faults["/opusapi"], site.busy_pairs = ["", "", "busy"], {("en", "wo")}
    result = xproj("fetch", "wo")
    assert texts_of(result) == ["Books.fr-wo"] and "without OPUS's en-wo" in result.err


def test_a_relative_is_a_candidate_with_or_without_text(xproj, site):
    codes = {"pcd": "pica1241", "lij": "ligu1248", "ron": "roma1327", "cym": "wels1247"}
    rows = "".join(f"{own},{iso},language,\n" for iso, own in codes.items())
    tree = "tree ital1284 = [&R] ((pica1241:1,ligu1248:1)west2813:1,roma1327:1)ital1284:1;"
    site.add_glottolog(f"ID,ISO639P3code,Level,Language_ID\n{rows}".encode(), tree.encode())
    for code in ("lij", "ro", "cy"):
        site.add_treebank(USUAL_TREEBANKS[code], {"test": french_treebank()})
    site.add_bible("pcd", "pcdNT", ["Oui."])
    site.add_bible("ron", "ron1924", ["Да."])
    result = xproj("fetch", "pcd")
    assert texts_of(result) == ["engwebp_usfm pcdNT_usfm spaRV_usfm"]
    assert "its script is Cyrillic" in result.err
    assert {file.name.split(".")[0] for file in Path("data/chosen/pcd/trees").iterdir()} == {
        *("en", "es", "lij", "ro")
    }
    assert "sources" not in tomllib.loads(Path("data/pcd.toml").read_text())


@pytest.mark.parametrize(("asked", "written"), [("aau,zu pcd", ["aau", "pcd"]), ("all", "all")])
def test_several_targets_or_all(xproj, site, asked, written):
    for code in ("aau", "pcd", "wol"):
        site.add_bible(code, f"{code}NT", ["Oui."])
    config = Path(xproj("fetch", *asked.split()).out.strip())
    assert tomllib.loads(config.read_text())["targets"] == written
    assert load_config(config).targets == ("aau", "pcd")


def test_a_numbering_that_needs_the_extra_names_it(xproj, site, monkeypatch):
    installed = versification._table
    monkeypatch.setattr(
        versification, "_table", lambda name: (name != "rso" and installed(name)) or None
    )
    versification.standard.cache_clear()
    site.add_treebank(USUAL_TREEBANKS["ru"], {"train": french_treebank()})
    site.add_bible("rus", "russyn", ["Da."])
    site.add_bible("wol", "wolNT", ["Waaw."])
    assert "pip install 'xproj[versification]'" in xproj("fetch", "wo").err


@pytest.fixture
def real_site(site, data):
    """Its rows point at the real OPUS, so it serves only for --dry-run."""

    def catalogue(name):
        return gzip.decompress((data / f"catalogues/{name}.gz").read_bytes())

    site.files["/Scriptures/translations.csv"] = catalogue("ebible-translations-2022.csv")
    site.add_glottolog(*map(catalogue, ("glottolog-languages.csv", "glottolog-classification.nex")))
    rows = csv.DictReader(catalogue("opus-seven-languages.csv").decode().split("\n"))
    site.corpora = [r for r in rows if (r["preprocessing"], r["latest"]) == ("moses", "True")]


@pytest.mark.parametrize(
    ("target", "taken", "left"),
    [
        ("wol", "Wolof-WTB wol2010 Yoruba-YTB wikimedia", "CCAligned Kärnbibeln"),
        ("bre", "Welsh-CCG Irish-IDT Manx-Cadhan Scottish_Gaelic-ARCOSG breBRG", "Latvian"),
        ("yor", "Wolof-WTB wikimedia", "CCMatrix"),
        ("prs", "", "pesOPV"),
        ("all", "aau, Highland_Puebla_Nahuatl-ITML urdgvu", "OPUS thaKJV"),
    ],
)
def test_the_real_catalogues(xproj, real_site, target, taken, left):
    result = xproj("fetch", target, "--dry-run")
    said = result.out or result.err
    assert [each for each in f"{taken} {left}".split() if each in said] == taken.split()


@pytest.mark.slow
def test_the_config_runs(xproj, site, spark):
    english, french = ((DEMO / f"bitext.{c}.txt").read_text().split("\n") for c in ("en", "fr"))
    site.add_treebank("English-EWT", {"train": (DEMO / "treebank.en.conllu").read_text()})
    site.bibles.clear()
    site.add_bible("eng", "engwebp", english[:45])
    site.add_bible("pcd", "pcdNT", french[:45])
    site.add_corpus("Books", {"en": "\n".join(english[45:]), "pcd": "\n".join(french[45:])})
    result = run(xproj("fetch", "pcd").out.strip(), "out")
    assert result.metrics["kept"] == 600
    assert result.model.parse("Le marin cache une lampe.")[0].heads == [2, 3, 0, 5, 3, 3]
