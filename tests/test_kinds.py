from dataclasses import replace

import numpy as np
import pyarrow as pa
import pytest

from xproj import InputError, Model, Sentence, load_model
from xproj.base.arrays import Stored
from xproj.ensembles.combined import Voter, VotingParser
from xproj.model import kinds


class Chain:
    """Each word hangs from the one before it."""

    tag_set, labels, history, leaves_gaps = None, ("dep",), (), False

    def parse(self, sentences, *, beam=None, threads=1, constrained=False):
        places = np.arange(sentences.words) - np.repeat(sentences.offsets[:-1], sentences.lengths)
        labels = pa.repeat("dep", sentences.words)
        return replace(sentences, heads=places.astype(np.int32), labels=labels)

    def describe(self):
        return {}

    def to_stored(self):
        return Stored({"kind": "chain"}, {})


def test_a_new_kind_of_parser_votes_saves_and_loads(tmp_path, monkeypatch):
    Model(VotingParser([Voter("a", Chain(), 1), Voter("b", Chain(), 2)])).save(tmp_path / "model")
    with pytest.raises(InputError, match="unknown kind 'chain'"):
        load_model(tmp_path / "model")
    monkeypatch.setitem(kinds.PARSERS, "chain", lambda stored: Chain())
    (parsed,) = load_model(tmp_path / "model").parse_tokens([Sentence(list("abc"), ["X"] * 3)])
    assert parsed.heads == [0, 1, 2]
