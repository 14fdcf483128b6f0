from xproj.report.estimate import EstimateSigns, estimated_las
from xproj.spelling.rules import LetterRule
from xproj.spelling.speller import Speller

USUAL = EstimateSigns(sentences=7000, agreement=0.85, cognates=0.1, hapaxes=0.03, unseen=0.3)


def middle(**signs):
    return sum(estimated_las(USUAL._replace(**signs))) / 2


def width(**signs):
    low, high = estimated_las(USUAL._replace(**signs))
    return high - low


def test_each_sign_moves_the_estimate_its_own_way():
    assert middle(agreement=0.75) < middle() < middle(cognates=0.3)
    assert max(middle(unseen=0.7), middle(hapaxes=0.1)) < middle()
    assert 0 < middle(agreement=0, hapaxes=1) < middle(agreement=1, cognates=1) < 80


def test_the_range_widens_when_less_is_known_and_then_gives_up():
    assert width() < width(unseen=None) < width(unseen=None, sentences=300)
    assert estimated_las(USUAL._replace(sentences=20)) is None


def test_a_word_that_a_rule_finds_is_not_unseen():
    sources = {"a": {"weight": 1, "cognates": 0.4}, "b": {"weight": 3, "cognates": 0}}
    metrics = {"kept": 900, "revisers_agree": 0.8, "source_weights": sources}
    corpus, text = {"cala": 3, "mi": 1}, {"kala": 200, "Mi": 100, "otro": 100, ".": 50}
    speller = Speller({LetterRule("k", "c"): 1}, corpus, text)
    assert EstimateSigns.of(metrics, speller) == (900, 0.8, 0.1, 0.25, 0.25)
    assert EstimateSigns.of(metrics, Speller({}, corpus)).unseen is None
