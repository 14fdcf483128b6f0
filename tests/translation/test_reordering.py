import numpy as np

from tests.annotated_corpus import gold
from xproj.translation.reordering import reordered


def arcs(sentence):
    forms = ["root", *sentence.forms]
    return sorted(
        zip(sentence.forms, (forms[head] for head in sentence.heads), sentence.labels, strict=True)
    )


def test_a_treebank_takes_the_targets_order_and_keeps_its_arcs():
    english = gold("en", 200)
    result = reordered(english, gold("xx", 500), np.random.default_rng(1))
    orders = [tuple(each.labels) for each in result]
    # The target has no articles, so they stay where they were.
    assert orders.count(("root", "det", "nsubj", "amod", "obj", "punct")) > 195
    assert list(map(arcs, result)) == list(map(arcs, english))
