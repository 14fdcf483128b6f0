import json
import pickle
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.tokeniser.test_tokeniser import learnt
from xproj.base.arrays import Stored
from xproj.formats.treebanks.tokens import text_of
from xproj.tokeniser.learning import learn_tokeniser
from xproj.tokeniser.splitting.rules import gold_cuts
from xproj.tokeniser.tokeniser import Tokeniser
from xproj.tokeniser.tokens import Token

STEMS = ["".join(letters) for letters in product("bkmt", "aiu", "lr", "aiu", "pt")][::7]


def shown(*patterns, more=""):
    """A treebank with each pattern on each stem, and the stems alone."""
    return learnt(
        "xx", *(" ".join(p.replace("*", s) for p in (*patterns, "*")) for s in STEMS), more
    )


@pytest.mark.parametrize(
    ("patterns", "text", "words"),
    [
        (["*se=*+se"], "Peinarse pein", "Peinar se pein"),
        (["o*=o+*"], "Oquihtoh amo", "O quihtoh amo"),
        (["*ne=*+e"], "carane", "cara e"),
        (["l*=l+h_+*"], "lsefer", "l h_ sefer"),
        (["*ulla=*_+alla"], "Pendulla", "Pend_ alla"),
        (["we*=we+*", "wefo*=we+fo+*", "*hum=*+hum"], "wefodaftarhum", "we fo daftar hum"),
        (["*-is=*+is", "*-nek=*+nek", "ad-*=ad+*"], "axxam-nwen n-Tizi", "axxam nwen n Tizi"),
        (["we|*"], "wesefer", "we sefer"),
    ],
)
def test_a_pattern_splits_unseen_tokens(patterns, text, words):
    assert shown(*patterns).words(text) == words.split()


def test_known_words_addresses_and_signs_stay_whole():
    tokeniser = shown("*se=*+se", "*-is=*+is", more="universe")
    text = "universe www.a-b.example/verse -----"
    assert tokeniser.words(text) == text.split()
    assert shown("o*=o+*").words("o\u0301balap") == ["o\u0301balap"]


def test_raw_text_tells_a_host_from_a_look_alike():
    sample = [Token(f"o{stem}", ("o", stem)) for stem in STEMS[::2]]
    sample += [Token(f"o{stem}", (f"o{stem}",)) for stem in STEMS[1::4]]
    for host, words in (("nemiliz", "o nemiliz ocelotli"), ("celotli", "onemiliz o celotli")):
        tokeniser = learn_tokeniser("xx", [sample], [*STEMS[::2], host])
        assert tokeniser.words("onemiliz ocelotli") == words.split()


def test_clitics_come_off_one_at_a_time():
    steps = [form for form, *_ in gold_cuts("webidaftarhum", ["we", "bi", "daftar", "hum"])]
    assert steps == ["webidaftarhum", "bidaftarhum", "daftarhum", "daftar"]


def test_blank_words_and_unspaced_scripts_show_no_multiword_tokens():
    assert learnt("gu", "gharni=_+_ vat").words("gharni") == ["gharni"]
    assert learnt("xx", "|".join(STEMS * 100)).words("balap") == ["balap"]
    assert not learnt("zh", "我|喜欢|猫").multiwords.multiwords


SPLITTING = shown("o*=o+*", "*ne=*+e", "*-is=*+is", "l*=l+h_+*")


@given(
    st.lists(st.sampled_from([*"oOlL-’ İ\u0301", "ne", "is", "balap"]), max_size=12).map("".join)
)
def test_tokens_stay_as_they_are_written(text):
    tokens = [token for sentence in SPLITTING.cut(text) for token in sentence]
    assert text_of(tokens) == " ".join(text.split())
    assert all(word for token in tokens for word in token.words)
    assert all(token.words == (token.text,) for token in tokens if len(token.words) == 1)


def test_a_splitter_is_stored_whole():
    text, settings = "Osefer carane", json.loads(json.dumps(SPLITTING.to_stored().settings))
    assert SPLITTING.words(text) == ["O", "sefer", "cara", "e"]
    for copy in (
        Tokeniser.from_stored(Stored(settings, {})),
        pickle.loads(pickle.dumps(SPLITTING)),
    ):
        assert copy.multiwords == SPLITTING.multiwords
        assert copy.words(text) == SPLITTING.words(text)
