from itertools import product

import numpy as np
import pytest

from xproj.model.kinds import tagger_from_parts
from xproj.tagger.crf.chain import EDGE, WIDTH, forward_backward, new_chain
from xproj.tagger.crf.training import train_crf
from xproj.trees.editing import mirrored
from xproj.trees.sentences import Sentence, Sentences
from xproj.trees.tags import UD_TAGS, UDT_TAGS

STEMS = ["".join(letters) for letters in product("bkmt", "aiu", "lnr")]


def test_forward_backward_is_the_sum_over_all_paths():
    random, length = np.random.default_rng(1), 3
    chain, pairs = new_chain(length, 1), np.zeros((WIDTH + 1, WIDTH + 1), np.float32)
    chain.potentials[:] = random.random((length, WIDTH))
    transitions = random.random(pairs.shape, np.float32)
    forward_backward(chain, transitions, length, pairs, np.float32(1))
    marginals, expected = np.zeros((length, WIDTH)), np.zeros(pairs.shape)
    for path in product(range(WIDTH), repeat=length):
        steps = (EDGE, *path), (*path, EDGE)
        weight = transitions[steps].prod() * chain.potentials[range(length), path].prod()
        marginals[range(length), path] += weight
        np.add.at(expected, steps, weight)
    np.testing.assert_allclose(chain.marginals, marginals / marginals[0].sum(), atol=1e-4)
    np.testing.assert_allclose(pairs, expected / marginals[0].sum(), atol=1e-4)


@pytest.mark.parametrize(("tags", "mark"), [(UD_TAGS, "PUNCT"), (UDT_TAGS, ".")])
def test_spelling_and_unicode_tag_what_no_link_reached(tags, mark):
    text = Sentences.of(
        [Sentence([f"{stem}os", f"{stem}ire"], ["NOUN", "VERB"]) for stem in STEMS] * 3
    )
    text = Sentences.concat([text, mirrored(text)])
    evidence = (np.array(text.tags.to_pylist())[:, None] == np.array(tags)) + 0.05
    evidence[::5] = 1  # these words have no link
    tagger = tagger_from_parts(
        {"tagger": train_crf(text, evidence, tags, (None, None)).to_stored()}
    )
    new = Sentences.of([Sentence(["zupire", "٣٤", "zupos", "«", "1,5"]), Sentence(["zupos"] * 600)])
    assert tagger.tag(new, threads=2).tags.to_pylist() == [
        "VERB",
        "NUM",
        "NOUN",
        mark,
        "NUM",
        *["NOUN"] * 600,
    ]
