import pickle

import pytest

from xproj.spelling.learning import given_rules
from xproj.spelling.rules import LetterRule
from xproj.spelling.speller import Speller

CORPUS = {"cali": 5, "quema": 3, "uan": 9, "kilo": 1, "Pedro": 2, "tlacatl": 4}


def speller(*rules):
    return Speller(given_rules([LetterRule.parse(rule) for rule in rules]), CORPUS)


@pytest.mark.parametrize(
    "text", ["k > qu", "h# > #", "# > #o", "é > e", "◌̀ >", "> ◌̄", "#n# > #in#"]
)
def test_a_rule_reads_as_it_prints(text):
    assert str(LetterRule.parse(text)) == text


@pytest.mark.parametrize("text", ["k", "k > k", ">", "a > b > c", "a b > c", "h# >", "a#b > a#c"])
def test_what_is_no_rule_is_refused(text):
    with pytest.raises(ValueError, match=repr(text)):
        LetterRule.parse(text)


def test_the_corpus_decides_between_rules_and_its_own_words_stay():
    respell = speller("k > c", "k > qu", "w > u").respell
    assert [*map(respell, ["kali", "kema", "wan", "uan", "kilo"])] == [
        *("cali", "quema", "uan", "uan", "kilo")
    ]
    assert respell("kalitla") == "calitla"  # which the corpus lacks


def test_case_signs_and_numbers_are_kept():
    respell = speller("w > u", "- >").respell
    forms = ["Wan", "WAN", "-", "1-2", "#wan", "w" * 1000, ""]
    assert [*map(respell, forms)] == ["Uan", "UAN", *forms[2:]]


def test_an_accent_is_dropped_from_any_letter():
    assert [*map(speller("◌̀ >").respell, ["càlì", "mòtà"])] == ["cali", "mota"]


def test_a_script_with_no_capitals_gets_those_of_the_corpus():
    assert speller("प > pe", "द > dro").respell("पद") == "Pedro"


def test_strange_words_are_those_that_no_rule_or_stem_explains():
    forms = {"kali": 1, "tlacatlme": 1, "zzz": 2, ".": 9}
    assert speller().strange_share(forms) == 0.75
    assert speller("k > c").strange_share(forms) == 0.5


def test_it_is_stored_and_pickled_whole():
    before = Speller({LetterRule("k", "c"): 0.9}, CORPUS | {"ñé𐐀": 2}, {"kali": 7})
    before.respell("kali")
    for after in (Speller.from_stored(before.to_stored()), pickle.loads(pickle.dumps(before))):
        assert (after.rules, after.corpus, after.text) == (before.rules, before.corpus, before.text)
