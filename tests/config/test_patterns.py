import pytest

from xproj import InputError
from xproj.config.loader import make_config

FILES = """text/eng-web.txt text/fra-lsg.txt text/wol-2010.txt text/wol-2020.txt text/gv-old.txt
text/pes-opv.txt news/wo.txt trees/en.conllu trees/fr.conllu trees/ko.conllu raw/wo.txt"""
KEYS = {
    "bitext": [{"each": "text/{language}-*.txt"}, {"each": ["news/{language}.txt"]}],
    "treebanks": {"each": "trees/{language}.conllu"},
    "monolingual": {"text": "raw/{language}.txt"},
}


@pytest.fixture
def config(tmp_path):
    folder = tmp_path / "a [b] (c)+"
    for name in FILES.split():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()
    return lambda **keys: make_config(KEYS | keys, folder)


def names(files):
    return [file.rpartition("/")[2] for file in files]


def test_all_is_each_language_with_text_and_no_treebank(config):
    job = config(targets="all")
    assert (job.targets, job.sources) == (("gv", "pes", "wo"), ("en", "fr", "ko"))


def test_a_target_gets_its_own_files_by_any_code_and_goes_without_the_rest(config):
    job = config(targets=["wo", "glv"])
    wolof, manx = job.of_target("wo"), job.of_target("glv")
    assert [list(each.files) for each in wolof.bitext] == [["en", "fr", "wo"], ["wo"]]
    assert names(wolof.bitext[0].files["wo"]) == ["wol-2010.txt", "wol-2020.txt"]
    assert (names(wolof.monolingual.text), manx.monolingual.text) == (["wo.txt"], ())
    assert wolof.model_dump() == config(target="wo").model_dump()


@pytest.mark.parametrize("keys", [{}, {"sources": ["en", "fr"]}])
def test_a_target_never_learns_from_its_own_treebank(config, keys):
    french = config(targets=["fra", "wo"], **keys).of_target("fra")
    others = ("en",) if keys else ("en", "ko")
    assert french.sources == tuple(french.treebanks) == others
    assert french.has_candidates == (not keys)


def test_dari_does_not_get_the_persian_text(config):
    assert "fa" in config(target="fa").bitext[0].files
    assert "prs" not in config(target="prs").bitext[0].files


def test_a_pattern_that_finds_no_target_a_file_is_warned_of(config):
    (warning,) = config(targets="all", wordlist={"file": "words/{language}.tsv"}).warnings
    assert "`wordlist.file`: no file matches" in warning


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "`target` is missing"),
        ({"targets": []}, "`targets` is empty"),
        ({"targets": "wo"}, "`targets` cannot be 'wo'"),
        ({"targets": ["wo", "WO"]}, "names a language twice"),
        ({"targets": ["wo", "../x"]}, "`targets` cannot be"),
        ({"targets": ["wo"], "target": "gv"}, "not both"),
        ({"targets": ["wo"], "bitext": [{"each": "text/*.txt"}]}, "has no {language}"),
        ({"targets": ["wo"], "bitext": [{"each": "txt/{language}"}]}, "no file matches"),
        ({"targets": "all", "sample": {"train": "trees/ko.conllu"}}, "to every target"),
    ],
)
def test_faults(config, keys, message):
    with pytest.raises(InputError, match=message):
        config(**keys)
