import numpy as np
import pytest

from tests.toy import french_treebank, written
from xproj.formats.treebanks.conllu import load_conllu
from xproj.parser import scoring
from xproj.parser.moves import SYSTEMS
from xproj.parser.settings import ParserSettings
from xproj.parser.training import train_parser
from xproj.trees.corpus import in_memory


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("system", SYSTEMS)
def test_kept_sums_change_no_weight_and_no_score(system, threads, tmp_path, monkeypatch):
    trees = load_conllu(written(tmp_path / "fr.conllu", french_treebank()))
    settings = ParserSettings(system=system, epochs=1, features="wide", threads=threads)

    def learnt():
        parser = train_parser(in_memory(trees), settings, quiet=True)
        return parser.moves.weights, parser.k_best(trees, 8).scores

    kept = learnt()
    monkeypatch.setattr(scoring, "_split", scoring._split.__wrapped__)
    monkeypatch.setattr(scoring, "_OF_THE_PAIR", set())
    monkeypatch.setattr(scoring, "_BUFFER", set())
    for with_sums, without in zip(kept, learnt(), strict=True):
        np.testing.assert_array_equal(with_sums, without)
