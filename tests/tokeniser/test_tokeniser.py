import json
import re
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xproj.base.arrays import Stored
from xproj.base.errors import InputError
from xproj.formats.treebanks.tokens import read_tokens, text_of
from xproj.tokeniser.learning import Orthography, learn_tokeniser
from xproj.tokeniser.scripts import require_spaces
from xproj.tokeniser.tokeniser import Tokeniser
from xproj.tokeniser.tokens import Token


def learnt(language, *sentences):
    """From "a b|c du=de+le": | joins tokens without a space. Each sentence is seen twice."""

    def tokens(chunk):
        pieces = chunk.split("|")
        for place, piece in enumerate(pieces, 1):
            text, _, words = piece.partition("=")
            yield Token(text, tuple((words or text).split("+")), place == len(pieces))

    gold = [[token for chunk in each.split() for token in tokens(chunk)] for each in sentences]
    return learn_tokeniser(language, gold * 2)


FRENCH = learnt(
    "fr",
    "l'|ami du=de+le chat vient|-il aujourd'hui ?",
    "il voit des chats et la fin des=de+les jours etc. au=à+le week-end|.",
)


@pytest.mark.parametrize(
    ("language", "text", "words"),
    [
        ("fr", "L'homme, qu’il voit.", "L' homme , qu’ il voit ."),
        (
            "en",
            'Mr. Li paid $3,500.50 (at 10:30)... "Why?"',
            'Mr. Li paid $ 3,500.50 ( at 10:30 ) ... " Why ? "',
        ),
        (
            "en",
            "See https://a.example/b?c=1, or x@y.example.",
            "See https://a.example/b?c=1 , or x@y.example .",
        ),
        ("de", "Am 3. und: Ein- und Ausgang 3.", "Am 3 . und : Ein- und Ausgang 3 ."),
        ("sv", "EU:s mål", "EU:s mål"),
        ("tr", "İzmir'de yaşıyor.", "İzmir'de yaşıyor ."),
        ("hi", "यह किताब अच्छी है।", "यह किताब अच्छी है ।"),
        ("fa", "می\u200cروم، خانه", "می\u200cروم ، خانه"),
        ("he", "ג׳ורג׳ קנה צ׳ק.", "ג׳ורג׳ קנה צ׳ק ."),
        ("hy", "Ո՞վ է եկել։", "Ո՞վ է եկել ։"),
        ("ca", "Il·lusió, pel·lícula.", "Il·lusió , pel·lícula ."),
        ("", "Ni˨˩˦ hau˧˥!", "Ni˨˩˦ hau˧˥ !"),
        ("fa", "قد او ۱٫۸ متر", "قد او ۱٫۸ متر"),
        ("chr", "ᎯᎠ “ꮳꮃꭹ” '𞤨𞤵𞤤𞤢𞤪' „ᲙᲐᲢᲐ“.", "ᎯᎠ “ ꮳꮃꭹ ” ' 𞤨𞤵𞤤𞤢𞤪 ' „ ᲙᲐᲢᲐ “ ."),
        ("km", "ខ្ញុំ\u200bញ៉ាំ\u200bបាយ។", "ខ្ញុំ ញ៉ាំ បាយ ។"),
        ("am", "እኔ፡ቡና፡እወዳለሁ፡፡", "እኔ ቡና እወዳለሁ ፡፡"),
        ("", "a <b> & c", "a < b > & c"),
    ],
)
def test_rules_with_nothing_learnt(language, text, words):
    assert Tokeniser(language).words(text) == words.split(" ")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("L’eau dort-il aujourd’hui?", "L’ eau dort -il aujourd’hui ?"),
        ("Du pain, DU vin au porte-clés", "De le pain , DE LE vin à le porte-clés"),
        ("il voit des rats, la fin des rats", "il voit des rats , la fin de les rats"),
    ],
)
def test_conventions_come_from_the_treebank(text, words):
    assert FRENCH.words(text) == words.split()


def test_a_treebank_without_spacing_still_shows_clitics_and_hyphens():
    english = learnt("en", "John 's well - known dog does n't bark")
    text = "It isn't O'Brien's or a minute' s long-term plan"
    expected = "It is n't O'Brien 's or a minute 's long - term plan"
    assert english.words(text) == expected.split()


def test_a_stop_left_on_a_sentences_last_word_makes_no_abbreviation():
    german = learnt("de", "„|Er will.|“", "Es kostet ca. Zehn|.")
    assert german.words("Sie will. Es sind ca. Zehn.") == "Sie will . Es sind ca. Zehn .".split()


def test_a_model_of_format_2_keeps_its_endings():
    lists = {"multiwords": {"sparse": ["sparse"]}, "multiword_endings": {"arse": ["se"]}}
    old = Tokeniser.from_stored(
        Stored(Tokeniser().to_stored().settings | {"conventions": lists}, {})
    )
    for tokeniser in (old, Tokeniser.from_stored(old.to_stored())):
        assert tokeniser.words("Peinarse base sparse") == ["Peinar", "se", "base", "sparse"]


@given(
    st.text(
        st.sampled_from("adlu'’-.,:3 İß\u0301\u00a0\x01(") | st.characters(codec="utf-8"),
        max_size=25,
    )
)
def test_tokens_give_the_text_back(text):
    tokens = [token for sentence in FRENCH.cut(text, split=True) for token in sentence]
    assert text_of(tokens) == " ".join(re.sub("[\u200b]|(?<!፡)፡(?!፡)", " ", text).split())
    assert all(word for token in tokens for word in token.words)


@pytest.mark.parametrize(
    "sentences",
    [
        ['Mr. Li said "Go!"', "We went... and stayed.", "Why?", "(It rained.)", "No stop"],
        ["« Viens ! »", "Il vient."],
        ["we ate.", "was it good?", "yes it was."],
        ["მე ვწერ.", "შენ კითხულობ."],
        ["መጣህ፧", "አዎ።", "ᱤᱧ ᱪᱟᱞᱟᱜ᱾", "ᓂᐱᔾ᙮", "ᠰᠠᠶᠢᠨ᠃", "end"],
        [],
    ],
)
def test_sentences_end_at_stops_that_are_no_abbreviations(sentences):
    assert FRENCH.cut(" ".join(sentences), split=True).running_texts().to_pylist() == sentences


def test_it_is_stored_as_json():
    tokeniser = learn_tokeniser("xx", text=["ma+ra t+ke w+ni+."], given=Orthography(stops="|"))
    for original in (FRENCH, tokeniser):
        loaded = Tokeniser.from_stored(
            Stored(json.loads(json.dumps(original.to_stored().settings)), {})
        )
        assert loaded.cutter.conventions == original.cutter.conventions
        assert loaded.multiwords == original.multiwords


def test_a_tokeniser_of_format_1_keeps_moses_rules_through_a_new_file():
    conventions = {"whole": ["week-end"], "split_hyphens": True, "multiwords": {"du": ["de", "le"]}}
    old = Tokeniser.from_stored(Stored({"language": "ca", "conventions": conventions}, {}))
    for tokeniser in (old, Tokeniser.from_stored(old.to_stored())):
        assert (
            tokeniser.words("du pel·lí a-b week-end.") == "de le pel · lí a - b week-end .".split()
        )
        assert len(tokeniser.cut("we ate. it was good. Yes", split=True)) == 2


@pytest.mark.parametrize(
    "text",
    [
        "今天的天气很好，我们去公园散步。",
        "วันนี้อากาศดีมาก เราไปเดินเล่นกัน",
        "ꦲꦏꦸꦩꦔꦤ꧀ꦱꦼꦒꦲꦶꦁꦥꦱꦂ",
        "ꆈꌠꁱꂷꆈꌠꉙꉬꐯꇯꑌ",
        "ᨣᩴᩤᨾᩮᩬᩥᨦᩃ᩶ᩣ᩠ᨶᨶᩣᨲᩫ᩠ᩅᨵᩢᨾ᩠ᨾ᩼",
    ],
)
def test_a_script_without_spaces_must_come_tokenised(text):
    with pytest.raises(InputError, match=r"a\.txt, line 3: .*pre-tokenised"):
        require_spaces(text, "a.txt", 3)
    require_spaces(" ".join(text))
    require_spaces("\u200b".join(text))
    require_spaces("ကျွန်တော် ထမင်းစားချင် ပါတယ်")
    require_spaces(f"An English sentence that quotes a little of it: {text[:6]}")


@pytest.mark.parametrize("treebank", ["fr_gsd", "de_gsd", "sv_talbanken"])
def test_words_match_another_treebank_of_the_language(data, treebank):
    language = treebank[:2]
    tokeniser = learn_tokeniser(language, read_tokens(data / f"ud/{treebank}-ud-dev.conllu.gz"))
    gold = list(read_tokens(data / f"ud/{language}_pud-ud-test.conllu.gz"))[300:500]
    words = Counter((n, word) for n, s in enumerate(gold) for token in s for word in token.words)
    found = Counter((n, word) for n, s in enumerate(gold) for word in tokeniser.words(text_of(s)))
    assert (words & found).total() > 0.98 * max(words.total(), found.total())
