from xproj import Sentence
from xproj.encoder.budget import most_varied, shared_out
from xproj.trees.corpus import spread_words
from xproj.trees.sentences import Sentences


def test_what_small_treebanks_leave_goes_to_the_large():
    assert shared_out([1000, 10, 500], 110) == 50
    assert shared_out([20, 10], 110) == 20


def test_a_sample_is_from_all_along_and_within_the_budget():
    text = Sentences.of([Sentence(["a", "b"])] * 1000)
    assert sorted((spread_words(text, 201).ids // 250).tolist()).count(3) in (24, 25, 26)
    assert (spread_words(text, 201).words, len(spread_words(text, 1))) == (202, 1)


def test_new_words_come_before_formulas_and_headings():
    lines = ["and he said unto them"] * 5 + ["Preface", "rain delays the harvest again"]
    assert most_varied(Sentences.of([Sentence(line.split()) for line in lines]), 5).ids == [6]
