from dataclasses import replace

import numpy as np
import pyarrow as pa
import pytest

pytest.importorskip("torch")
import torch

from tests.annotated_corpus import gold
from xproj.encoder.backbone import backbone_in
from xproj.encoder.embedded import Embedded, Scale
from xproj.encoder.head import Head
from xproj.encoder.identity import folder_of
from xproj.encoder.self_training import self_trained, with_sample
from xproj.encoder.settings import Schedule
from xproj.encoder.training import train_head
from xproj.encoder.trust import ProjectedPrior
from xproj.evaluation.attachment import score
from xproj.trees.tags import UD_TAGS

pytestmark = pytest.mark.slow

TARGET = gold("xx", 100)


@pytest.fixture(scope="module")
def embedded(encoder):
    def embed(sentences, treebank=0):
        vectors = backbone_in(folder_of(encoder), encoder.digest, "auto").vectors(sentences)
        return Embedded(sentences, Scale.of([vectors]).standardised(vectors), treebank)

    return embed


@pytest.fixture(scope="module")
def source(embedded):
    return embedded(gold("de", 100), 1)


@pytest.fixture(scope="module")
def head(source):
    return train_head([source], UD_TAGS, Schedule(), "")


@pytest.fixture(scope="module")
def unknown(embedded):
    """A language of which the encoder can tell nothing."""
    text = embedded(TARGET.without_trees().without_tags())
    return text._replace(vectors=np.random.default_rng(1).permutation(text.vectors))


def test_the_same_seed_gives_the_same_head_and_leaves_torchs_own_alone(source, head):
    before = torch.get_rng_state()
    again = Head.from_stored(train_head([source], UD_TAGS, Schedule(), "").to_stored())
    assert torch.equal(before, torch.get_rng_state())
    ours, theirs = head.to_stored().arrays, again.to_stored().arrays
    assert all(np.array_equal(ours[name], theirs[name]) for name in ours)
    words = source._replace(sentences=source.sentences.without_tags())
    assert score(source.sentences, again.predict(words).trees)[:3] == (100, 100, 100)


def test_partial_projected_trees_teach_an_unknown_language_by_its_spelling(head, source, unknown):
    projected = TARGET.only_arcs(np.random.default_rng(1).random(TARGET.words) < 0.7)
    taught = self_trained(head, [source], unknown, None, ProjectedPrior(projected, 0), Schedule())
    assert score(TARGET, head.predict(unknown).trees).las < 50
    assert score(TARGET, taught.predict(unknown).trees).las > 90


def test_a_sample_teaches_its_own_labels(head, source, embedded):
    labels = [label.replace("amod", "clf") for label in TARGET.labels.to_pylist()]
    sample = embedded(replace(TARGET, labels=pa.array(labels)))
    taught = with_sample(head, [source], sample, Schedule())
    assert "clf" not in head.labels
    assert score(sample.sentences, taught.predict(sample).trees).las > 95
