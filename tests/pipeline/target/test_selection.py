import numpy as np
import pytest

from xproj.formats.contracts.treebank import DROPPED, TREEBANK
from xproj.formats.tables.table import Table, write_part
from xproj.pipeline.target import selection
from xproj.pipeline.target.selection import Quota, select
from xproj.shards.workers import IN_PROCESS

ROWS = 60
COVERAGE = np.random.default_rng(0).choice([0.5, 0.75, 1], ROWS)
ARCS = np.random.default_rng(1).integers(1, 5, ROWS)


@pytest.fixture(scope="module")
def treebank(tmp_path_factory):
    folder = str(tmp_path_factory.mktemp("treebank"))
    for number, ids in enumerate(np.array_split(np.arange(ROWS), 12)):
        words, ones = ([[value] * size for size in ARCS[ids]] for value in ("X", 1))
        rows = dict.fromkeys(("forms", "tags", "labels", "sources"), words)
        rows |= dict.fromkeys(("weights", "votes"), ones) | {"coverage": COVERAGE[ids]}
        heads = [list(range(size)) for size in ARCS[ids]]
        write_part(folder, number, TREEBANK, {"sentence_id": ids, "heads": heads, **rows})
    return Table(folder, TREEBANK)


@pytest.mark.parametrize(("sentences", "arcs"), [(1, 99), (13, 99), (60, 40), (45, 120), (99, 999)])
def test_the_best_rows_are_kept_until_one_does_not_fit(
    treebank, tmp_path, monkeypatch, sentences, arcs
):
    monkeypatch.setattr(selection, "_GROUPS_A_PIECE", 2)
    best = sorted(range(ROWS), key=lambda row: -COVERAGE[row])
    wanted = sorted(best[: min(sentences, (ARCS[best].cumsum() <= arcs).sum())])
    budgets = [Quota(sentences, "coverage"), Quota(arcs, "coverage", in_arcs=True)]
    assert select(IN_PROCESS, str(tmp_path), treebank, budgets, with_rest=True) == len(wanted)
    kept, rest = (
        Table(str(tmp_path / each.name), each).read()["sentence_id"].to_pylist()
        for each in (TREEBANK, DROPPED)
    )
    assert kept == wanted and rest == sorted(set(range(ROWS)) - set(wanted))
