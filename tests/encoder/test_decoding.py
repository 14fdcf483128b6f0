import numpy as np
import pytest

from tests.brute_force import is_tree, parts, projective_trees, trees
from xproj.encoder.decoding import best_tree


def best_of(candidates, scores):
    return list(max(candidates, key=lambda heads: scores[range(len(heads)), heads].sum()))


@pytest.mark.parametrize("length", [1, 2, 3, 5])
def test_the_best_projective_tree(length):
    for scores in np.random.default_rng(1).normal(size=(30, length, length + 1)):
        found = best_tree(scores, np.full(length, -1))
        assert found.tolist() == best_of(projective_trees(length), scores)


def test_given_arcs_are_kept_even_if_they_cross():
    random, whole = np.random.default_rng(1), [tree for tree in trees(4) if tree.count(0) == 1]
    for given in sorted({part for tree in whole for part in parts(tree)} - {(-1,) * 4}):
        scores = random.normal(size=(4, 5))
        fitting = [t for t in whole if all(g in (-1, h) for g, h in zip(given, t, strict=True))]
        assert best_tree(scores, np.array(given)).tolist() == best_of(fitting, scores)


@pytest.mark.parametrize("roots", [0, 3])
def test_a_long_sentence_has_one_root_even_if_each_word_prefers_its_own_clique(roots):
    cliques, given = np.arange(301) // 20, np.full(300, -1)
    scores = np.random.default_rng(1).random((300, 301)) + 9 * (cliques[1:, None] == cliques)
    given[:roots] = 0
    heads = best_tree(scores, given).tolist()
    assert is_tree(heads) and heads.count(0) == 1
