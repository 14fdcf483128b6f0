from dataclasses import replace

import numpy as np
import pytest

from tests.parser.toy import trained, treebank
from xproj.evaluation.attachment import judge
from xproj.model.model import Model, analysed
from xproj.tagger.crf.training import train_crf
from xproj.tagger.training import train_tagger
from xproj.trees.corpus import in_memory
from xproj.trees.sentences import Sentence, Sentences
from xproj.trees.tags import UD_TAGS


def crf_of(trees):
    evidence = (np.array(trees.tags.to_pylist())[:, None] == np.array(UD_TAGS)) + 0.01
    return train_crf(trees, evidence, UD_TAGS, (None, None))


@pytest.fixture(scope="module", params=[crf_of, lambda trees: train_tagger(in_memory(trees))])
def model(request):
    return Model(trained(treebank(200)), request.param(treebank(200)))


def confidences(model, words, **options):
    return analysed(model, words, confidence=True, **options).confidences


def test_right_arcs_have_more_confidence_than_wrong_ones(model):
    gold = treebank(60, seed=1)
    jumbled = replace(gold, forms=gold.forms.take(np.random.default_rng(1).permutation(gold.words)))
    both = Sentences.concat([gold, jumbled])
    trees, _, found = analysed(model, both.without_tags(), confidence=True)
    right = judge(both, trees, punctuation=True).labelled
    assert found[right].mean() > found[~right].mean() + 0.15
    assert 0 <= found.min() < found.max() < 1


def test_a_given_tag_is_trusted_more_than_a_guessed_one(model):
    gold = treebank(20, seed=1)
    assert confidences(model, gold).mean() > confidences(model, gold.without_tags()).mean()


def test_neither_threads_nor_other_sentences_change_it(model):
    words = treebank(30, seed=1).without_tags()
    whole = confidences(model, Sentences.concat([Sentences.of([Sentence([])]), words]), threads=2)
    first = confidences(model, words.between(0, 1))
    np.testing.assert_array_equal(whole, confidences(model, words))
    np.testing.assert_array_equal(whole[: len(first)], first)
