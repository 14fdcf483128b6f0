import numpy as np

from xproj.suggestions.sentences import most_useful
from xproj.suggestions.words import Question, questions
from xproj.trees.sentences import Sentence, Sentences


def tagged(*texts):
    return Sentences.of([Sentence(t.split(), ["X"] * len(t.split())) for t in texts])


def test_sentences_cover_what_is_common_and_doubtful_once():
    text = tagged("aa bb", "bb aa", "cc dd", "ee ff", "aa bb cc dd ee")
    doubtful = np.where(np.isin(text.forms.to_pylist(), ["ee", "ff"]), 0.99, 0.2)
    none = np.zeros(5, bool)
    assert most_useful(text, doubtful, none, 4).tolist() == [0, 2]
    assert most_useful(text, doubtful, np.arange(5) == 0, 2).tolist() == [2]
    assert most_useful(text, doubtful, none, 1).tolist() == []


def test_words_are_ranked_by_uses_and_by_how_far_the_links_disagree():
    text = tagged("sure sure sure Odd Odd odd rare done done done done , , , , 12 12 12 12")
    asked = questions(text, {"sure": 0.99, "odd": 0.3}, {"done"}, 9)
    assert [each.word for each in asked] == ["Odd", "rare", "sure"]
    assert asked[0] == Question("Odd", "odd", "X", 3)
