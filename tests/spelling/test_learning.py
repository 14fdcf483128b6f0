import random
from collections import Counter

import pytest

from tests.accuracy.invented import TARGET, Languages
from xproj.spelling.learning import learn_rules
from xproj.spelling.lexicon import WordCounts
from xproj.spelling.speller import Speller


def words(seed, count):
    """Zipfian stems with endings, so that many unseen words are one letter from a known one."""
    fixed, drawn = random.Random(0), random.Random(seed)

    def letters(choices):
        return fixed.choices(choices, range(len(choices), 0, -1))[0]

    stems = [
        "".join(letters("tkmnslprbd") + letters("aiuoe") for _ in range(fixed.choice([2, 3, 3])))
        for _ in range(1500)
    ]
    chosen = drawn.choices(stems, [1 / (n + 2) for n in range(len(stems))], k=count)
    return [stem + drawn.choice(["", "", "n", "s", "t"]) for stem in chosen]


CORPUS, TEXT = Counter(words(1, 10_000)), words(2, 1200)


def share_restored(written):
    speller = Speller(learn_rules(WordCounts(Counter(written)), WordCounts(CORPUS)), CORPUS)
    return sum(speller.respell(a) == b for a, b in zip(written, TEXT, strict=True)) / len(TEXT)


def respelt(word):
    return word.replace("k", "qh").replace("u", "w").replace("a", "á")


def test_the_same_spelling_gets_no_rules():
    assert learn_rules(WordCounts(Counter(TEXT)), WordCounts(CORPUS)) == {}


def test_letters_digraphs_and_accents_are_learnt():
    assert share_restored([*map(respelt, TEXT)]) > 0.95


def test_chance_matches_teach_nothing_where_words_are_close_together():
    corpus, text = (
        [form.lower() for each in trees for form in each.forms]
        for trees in map(Languages(seed=1).treebank, [TARGET] * 2, [400, 200])
    )
    written = Counter(word.translate(str.maketrans("ku", "qo")) for word in text)
    rules = learn_rules(WordCounts(written), WordCounts(Counter(corpus)))
    assert set(map(str, rules)) == {"q > k", "o > u"}


def test_a_text_may_mix_the_two_spellings():
    assert share_restored([respelt(w) if n % 2 else w for n, w in enumerate(TEXT)]) > 0.95


@pytest.mark.parametrize("letters", ["ткмнслпрбдаиуое", "ᚠᚢᚦᚨᚱᚲᚷᚹᚺᚾᛁᛃᛇᛈᛉ"])
def test_another_script_is_read_by_its_sounds_or_as_a_cipher(letters):
    table = str.maketrans("tkmnslprbdaiuoe", letters)
    assert share_restored([word.translate(table) for word in TEXT]) > 0.9


@pytest.mark.parametrize("text", [{}, {".": 3, "12": 1}, {"#a#b": 2, "x": 1}, {"漢字": 1}])
def test_too_little_text_teaches_nothing(text):
    assert learn_rules(WordCounts(text), WordCounts(CORPUS)) == {}
    assert learn_rules(WordCounts(CORPUS), WordCounts(text)) == {}
