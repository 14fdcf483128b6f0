from xproj.ensembles.tree_vote import vote_trees
from xproj.trees.sentences import Sentence, Sentences


def vote(weights, *parses):
    batches = [Sentences.of([Sentence("xyz", None, h, list(labels))] * 2) for h, labels in parses]
    first, second = vote_trees(batches, weights)
    assert first == second
    return first.heads, "".join(first.labels)


def test_two_light_voters_outweigh_a_heavier_one():
    parses = ([2, 0, 2], "aaa"), ([3, 0, 2], "bbb"), ([3, 0, 2], "bbc")
    assert vote([0.4, 0.3, 0.3], *parses) == ([3, 0, 2], "bba")
    assert vote([0.7, 0.15, 0.15], *parses) == ([2, 0, 2], "aaa")


def test_a_cycle_of_majorities_is_broken_where_it_costs_least():
    parses = ([2, 3, 0], "aaa"), ([0, 3, 1], "bbb"), ([2, 0, 1], "ccc")
    assert vote([0.3, 0.4, 0.3], *parses) == ([0, 3, 1], "bbb")


def test_only_the_backers_of_the_winning_head_choose_its_label():
    parses = ([2, 0, 2], "aaa"), ([3, 0, 2], "baa"), ([3, 0, 2], "caa")
    assert vote([0.4, 0.35, 0.25], *parses) == ([3, 0, 2], "baa")
