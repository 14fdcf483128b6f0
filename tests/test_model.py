import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import xproj
from tests.toy import french_treebank, written
from xproj import InputError, Sentence
from xproj.commands.train import train_model
from xproj.parser.settings import ParserSettings

WORDS = ["Le", "garçon", "voit", "le", "chat", "."]
PARSED = Sentence(
    WORDS,
    ["DET", "NOUN", "VERB", "DET", "NOUN", "PUNCT"],
    [2, 3, 0, 5, 3, 3],
    ["det", "nsubj", "root", "det", "obj", "punct"],
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("api")
    treebank = written(folder / "fr.conllu", french_treebank())
    train_model([str(treebank)], ParserSettings(epochs=3), language="fr").save(folder / "model")
    return folder


@pytest.fixture(scope="module")
def model(folder):
    return xproj.load_model(folder / "model")


def test_a_parse_has_its_text_and_tokens(model):
    _, sentence = model.parse("Le chat voit le chien. Le chat voit l'ami du garçon.")
    for each in (sentence, *model.parse_tokens([sentence])):
        assert each.text == "Le chat voit l'ami du garçon." and each.metadata["sent_id"] == "2"
        assert each.multiword_tokens == [(6, 7, "du")] and each.offsets[6] == (19, 21)


def test_text_words_and_tagged_words(model):
    assert model.parse("Le garc\u0327on voit le\nchat. Le garçon voit le chat.\n\n") == [PARSED] * 2
    assert model.parse_tokens([WORDS, Sentence(WORDS, PARSED.tags)]) == [PARSED] * 2
    given = Sentence(WORDS, [None, "PROPN", None, None, None, None])
    assert model.parse_tokens([given])[0].tags[:2] == ["DET", "PROPN"]


def test_nothing_in_gives_nothing_out_and_keeps_its_place(model):
    assert model.parse(" ") == model.parse_tokens([]) == []
    assert model.parse_tokens(iter([[], WORDS])) == [Sentence([], [], [], []), PARSED]


def test_given_heads_count_only_when_constrained(model):
    given = [Sentence(WORDS, heads=[3, None, None, None, None, None])]
    assert model.parse_tokens(given) == [PARSED]
    assert model.parse_tokens(given, constrained=True)[0].heads[0] == 3


def test_a_model_may_be_shared_by_threads(model):
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(model.parse, ["Le garçon voit le chat. " * 50] * 8))
    assert results == [[PARSED] * 50] * 8


def test_misuse_is_refused(model):
    with pytest.raises(TypeError, match="each a list of words"):
        model.parse_tokens(WORDS)
    with pytest.raises(TypeError, match="use parse_tokens"):
        model.parse(WORDS)
    with pytest.raises(InputError, match="6 forms but 1 tags"):
        model.parse_tokens([Sentence(WORDS, ["DET"])])
    with pytest.raises(InputError, match="at least 1"):
        model.parse("Le chat", beam=0)


def test_read_treebank(folder):
    assert PARSED in list(xproj.read_treebank(folder / "*.conllu"))
    with pytest.raises(InputError, match="no such file"):
        xproj.read_treebank(folder / "missing")


def test_the_public_names_need_no_spark():
    code = "import sys; from xproj import *; assert 'pyspark' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True)
