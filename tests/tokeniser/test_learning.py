import json
from itertools import product

import pytest

from tests.tokeniser.test_tokeniser import learnt
from xproj.config.loader import make_config
from xproj.formats.treebanks.tokens import read_tokens
from xproj.tokeniser.gold_tokens import GoldTokens
from xproj.tokeniser.learning import Orthography, learn_tokeniser, spaced_words_warning
from xproj.tokeniser.tokens import Token

NOUNS = ["".join(letters) for letters in product("bkmt", "aiu", "lnr", "aeo")]


def words(text, lines=(), treebank=(), **given):
    return " ".join(learn_tokeniser("xx", treebank, lines, Orthography(**given)).words(text))


@pytest.mark.parametrize(
    ("lines", "text", "expected"),
    [
        (["N+ka t+ma w+.", "K+t+ ne ma+x."], "+ka x+t+, ne.", "+ka x+t+ , ne ."),
        (["Ká:ti ó:ya tsi.", "Wá:s ne kà:'en."], "Ró:ti ne: yá:'a.", "Ró:ti ne : yá:'a ."),
        (["Ta ǂkhoe ge s=ab.", "N=a ti=s k=u."], "Ma=ra =xa.", "Ma=ra =xa ."),
        (["one,two and three", *(f"{n}, yes" for n in NOUNS)], "a,b", "a , b"),
        (["·".join(NOUNS[n : n + 6]) for n in range(30)], "ta·mila·ko", "ta mila ko"),
        (
            [f"il-{n} u tal-{n} {n}" for n in NOUNS],
            "Il-qattus tal-belt nofs-siegħa",
            "Il- qattus tal- belt nofs-siegħa",
        ),
        ([f"{n}'r {n} {n}-{n}" for n in NOUNS], "Mae'r ci-ci", "Mae 'r ci-ci"),
        ([f"{n.title()}'de {n}" for n in NOUNS], "Paris'de l'ev", "Paris'de l'ev"),
        ([f"{n[:3]}'{n[3]} {n[:2]}k'{n[1:]}" for n in NOUNS], "k'ak'a b'e", "k'ak'a b'e"),
        ([f"{n} ta' {n}." for n in NOUNS], "Jista' jgħid 'iva' issa", "Jista' jgħid ' iva ' issa"),
        ([f"Sur. {n.title()} {n}." for n in NOUNS], "Ra Sur. Borg. Le", "Ra Sur. Borg . Le"),
        (
            [f"Am {k % 9 + 1}. Mai {n}." if k % 9 == 0 else f"{n}." for k, n in enumerate(NOUNS)],
            "Der 12. Tag",
            "Der 12. Tag",
        ),
    ],
)
def test_raw_text_teaches_its_spelling(lines, text, expected):
    assert words(text, lines) == expected


def test_a_sign_that_ends_most_lines_ends_sentences():
    tokeniser = learn_tokeniser("xx", text=[f"{noun} {noun} |" for noun in NOUNS])
    assert len(tokeniser.cut("ka mi | tu ro |", split=True)) == 2


def test_tagged_text_teaches_letters_for_unseen_words():
    tagged = [[Token(word, (word,)) for word in "N@ka t@m@ wa .".split()]]
    assert words("@xi p@r@.", treebank=tagged) == "@xi p@r@ ."


def test_a_treebank_overrules_raw_text_and_the_config_overrules_both():
    lines = ["N+ka t+ma w+a.", "K+ta ne ma+x."]
    treebank = [[Token("a", ("a",), False), Token("+", ("+",), False), Token("b", ("b",))]]
    assert words("x+y", lines) == "x+y"
    assert words("x+y", lines, treebank) == "x + y"
    assert words("x+y +z", lines, treebank, letters="+") == "x+y +z"
    assert words("x+y l'a", lines, punctuation="+", clitics=()) == "x + y l'a"
    assert (
        words("a/b abbr. C el-x", separators="/", abbreviations=("abbr.",), clitics=("el-",))
        == "a b abbr. C el- x"
    )
    config = make_config({"target": "xx", "tokeniser": {"xx": {"letters": "+"}}})
    assert config.tokeniser["xx"].letters == "+"


def test_words_with_spaces_come_from_the_treebank():
    treebank = [[Token(word, (word,)) for word in ("Bác sĩ", "làm việc", "2 500", "giờ")]]
    tokeniser = learn_tokeniser("vi", treebank)
    assert tokeniser.words("bác sĩ Làm việc 31 000 000 bác.") == [
        "bác sĩ",
        "Làm việc",
        "31 000 000",
        "bác",
        ".",
    ]
    assert spaced_words_warning(treebank) is None
    many = [[Token(f"{noun} {noun}", ("",))] for noun in NOUNS]
    assert "100% of new text" in spaced_words_warning(many)


@pytest.mark.parametrize("code", ["fr", "FR", "fra", "fra_Latn", "fr-CA"])
def test_the_name_of_the_language_changes_nothing(code, tmp_path):
    assert (
        learnt(code, "le chat dort|.").words("J'aime qu'on l'ouvre")
        == "J' aime qu' on l' ouvre".split()
    )
    for name in ("a", "b"):
        (tmp_path / name).touch()
    config = make_config(
        {"target": code, "bitext": [{"eng": "a", "fra": "b"}], "treebanks": {"en": "a"}}, tmp_path
    )
    assert list(config.bitext[0].files) == ["en", code]


def test_gold_tokens_that_were_stored_teach_the_same(data):
    gold = GoldTokens.of(read_tokens(data / "panel/sources/fr.conllu.gz"))
    stored = GoldTokens.from_json(json.loads(json.dumps(gold.to_json())))
    assert vars(stored.seen) == vars(gold.seen) and gold.seen.parted
    assert stored.multiwords == gold.multiwords


HOSTS = [f"{noun} {noun}." for noun in NOUNS]


@pytest.mark.parametrize(
    ("lines", "text", "expected"),
    [
        # Ejectives: what follows k' is now and then a word by chance.
        (
            [*HOSTS[:9], *(f"k'{n} {n[:2]}q'{n[2:]} {n[:3]}'." for n in NOUNS)],
            "K'bale k'ak' ri q'ij.",
            "K'bale k'ak' ri q'ij .",
        ),
        # Between vowels nothing is elided, though both halves are words.
        ([f"nga'{n} mi'{n} {n}" for n in NOUNS], "nga'bale mi'an", "nga'bale mi'an"),
        # Beside a true enclitic, a compound that is seen once.
        ([*(f"{n}-lo {n}" for n in NOUNS), "bale-anua"], "mila-lo mila-anua", "mila -lo mila-anua"),
        # A text with no apostrophe gives no reason to cut at one.
        (HOSTS * 10, "t'an k'ux", "t'an k'ux"),
        (["Kꞌo ri qꞌij chꞌo d'Arc"], "t'an k'ux", "t'an k'ux"),
        # Elision, beside a letter that is spelt with the same sign.
        (
            [f"d'{n} {n} {n}c'h{n[1:]}" for n in NOUNS],
            "d'ober merc'hed",
            "d' ober merc'hed",
        ),
        ([f"ber{n}-{n} {n} ber{n}" for n in NOUNS], "berbale-bale", "berbale-bale"),
        ([f"'{n} {n[::-1]}' ka" for n in NOUNS] * 2, "'ewa olo'-olo'.", "'ewa olo'-olo' ."),
        ([f"={n} -{n}k ka." for n in NOUNS] * 2, "=mu -sra.", "=mu -sra ."),
        ([f"{n}¹ {n[:2]}²³{n[2:]}³." for n in NOUNS], "Jo¹-la²³.", "Jo¹-la²³ ."),
        ([], "Jmɨɨ˜lana la˜.", "Jmɨɨ˜lana la˜ ."),
        (["ভাত খায়৷", "ঘাস খায়৷", "গান করে৷"], "বাড়ি যায়৷", "বাড়ি যায় ৷"),
        # Punctuation that keeps to one edge: a raised stop, and a quotation that goes on.
        ([f"{n}· {n} ka" for n in NOUNS], "mila· ko", "mila · ko"),
        ([f"’{n.title()} {n} ka." for n in NOUNS], "’Mila ko", "’ Mila ko"),
    ],
)
def test_no_word_is_cut_without_evidence(lines, text, expected):
    assert words(text, lines) == expected


@pytest.mark.parametrize(
    ("seen", "text"), [("vo' xlo' sk'an", "te' xuch'"), ("-gbu -je =pa =ti", "-sra =mu")]
)
def test_a_sign_that_a_treebank_keeps_at_an_edge_stays_on_new_words(seen, text):
    sentence = [Token(word, (word,)) for word in seen.split()]
    treebank = [[*sentence, Token("di", ("di",), False), Token(".", (".",))]]
    assert words(f"{text}.", treebank=treebank) == f"{text} ."


def test_a_treebank_with_elision_keeps_a_letter_that_has_the_same_sign():
    breton = learnt("br", "n'|eo ket ma c'hoar", "n'|on ket d'|ober c'hwec'h")
    assert breton.words("n'ouzon c'hoari") == ["n'", "ouzon", "c'hoari"]


def test_a_sentence_may_start_with_a_glottal_stop():
    assert len(learn_tokeniser("xx").cut("Kjua chjuun. ꞌBa kitsu.", split=True)) == 2
