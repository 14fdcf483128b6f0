from xproj.ensembles.regions import kind_names, region_of, share_out, within
from xproj.trees.sentences import Sentence, Sentences

TAGS = ["DET", "NOUN", "ADJ", "VERB", "ADV"]
GOLD = [2, 4, 2, 0, 4]


def parsed(heads, times=10):
    return Sentences.of([Sentence(TAGS, TAGS, heads, list("abcde"))] * times)


def test_a_region_keeps_only_its_kinds_of_arc():
    (sentence,) = within(parsed(GOLD, 1), region_of(["DET<NOUN", "ROOT>VERB", "ADJ<NOUN"]))
    assert sentence.heads == [2, None, None, 0, None]
    assert sentence.labels == ["a", None, None, "d", None]


def test_the_best_parser_finishes_and_another_takes_what_it_clearly_does_better():
    specialist, generalist, useless = [4, 4, 2, 0, 2], [2, 4, 4, 0, 4], [4, 4, 4, 0, 2]
    regions, last = share_out(parsed(GOLD), [parsed(h) for h in (specialist, generalist, useless)])
    assert last == 1
    assert {parser: kind_names(region) for parser, region in regions.items()} == {0: ["NOUN>ADJ"]}


def test_one_lucky_arc_wins_no_region():
    parses = [parsed([4, 4, 2, 0, 2], 1), parsed([2, 4, 4, 0, 4], 1)]
    assert share_out(parsed(GOLD, 1), parses) == ({}, 1)
