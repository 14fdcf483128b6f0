from dataclasses import replace

import numpy as np

from tests.annotated_corpus import gold
from xproj.encoder.trust import Trust


def test_each_sign_can_withhold_trust():
    assert (known := Trust(70, 45, 55)).weight == 1 and known.projected_share == 0
    assert Trust(45, 45, 55).head_is_better and 0 < Trust(45, 45, 55).projected_share < 1
    sure_but_alone, far_behind = Trust(70, 45, 8), Trust(35, 65, 45)
    for each in (sure_but_alone, far_behind):
        assert (each.weight, each.projected_share, each.head_is_better) == (0, 1, False)
    assert 0 < Trust(30, 45, 30).weight < 1


def test_a_good_projection_is_never_given_up_for_the_head():
    assert not Trust(60, 65, 55).head_teaches and Trust(60, 65, 55).head_is_better
    assert Trust(80, 60, 72).head_teaches and Trust(80, 60, 72).projected_share == 1


def test_punctuation_and_headless_words_do_not_count():
    trees = gold("xx", 2)
    parsed = replace(trees, weights=np.tile(np.float32([0.6, 0.6, 0.6, 0.6, 1]), 2))
    projected = replace(trees, heads=np.int32([0, 4, -1, -1, 1, 0, 1, -1, -1, 1]))
    trust = Trust.of(parsed, projected, 40)
    assert trust.agreement == 75
    assert (
        trust.encoder_las
        == Trust.of(replace(parsed, weights=parsed.weights.clip(0, 0.6)), None, None).encoder_las
    )
