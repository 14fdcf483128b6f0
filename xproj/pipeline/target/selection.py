"""Stages that keep the best rows of a treebank table, up to a budget.

Like training, they stream the table through one process, which holds only the budget's scores.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa

from xproj.base.arrays import Bools, Floats, Ints
from xproj.base.errors import InputError
from xproj.config.selection import Selection
from xproj.formats.contracts.treebank import DROPPED, TREEBANK
from xproj.formats.tables.table import Table, write_table
from xproj.pipeline.store import Store
from xproj.pipeline.target.projection import ProjectedTreebank
from xproj.projection.density import Cut, cut_at
from xproj.projection.filters import attached
from xproj.projection.reasons import Dropped
from xproj.trees.sentences import Sentences

_OVER_BUDGET = Dropped.OVER_BUDGET.name.lower()


def within_budget(
    store: Store, projected: ProjectedTreebank, settings: Selection
) -> ProjectedTreebank:
    """The best covered sentences that [selection] allows (Lacroix et al. 2016, "What matters")."""
    sentences, arcs = settings.sentences, settings.arcs
    if arcs is None and (sentences is None or sentences >= projected.kept):
        return projected
    treebank = projected.treebank

    def build(folder: str) -> int:
        cuts = [
            cut_at(budget, _costs(treebank, "coverage", in_arcs))
            for budget, in_arcs in ((sentences, False), (arcs, True))
            if budget is not None
        ]
        rest = (rows.filter(~_admitted(rows, "coverage", cuts)) for rows in treebank.batches())
        write_table(folder, DROPPED, map(_with_reason, rest))
        return _write_admitted(folder, treebank, "coverage", cuts)

    stage = store.stage_with(int, "select", build, treebank=treebank, budget=(sentences, arcs))
    if not (kept := stage.facts):
        raise InputError("the budget is too small for one sentence", "Raise it under [selection].")
    return replace(
        projected,
        treebank=stage.table(TREEBANK),
        dropped=(*projected.dropped, stage.table(DROPPED)),
        kept=kept,
        drops=dict(Counter(projected.drops) + Counter({_OVER_BUDGET: projected.kept - kept})),
    )


def best_by(store: Store, name: str, treebank: Table, column: str, sentences: int) -> Table:
    """The rows with the highest values in a column."""

    def build(folder: str) -> int:
        cut = cut_at(sentences, _costs(treebank, column, in_arcs=False))
        return _write_admitted(folder, treebank, column, [cut])

    return store.stage(name, build, treebank=treebank, budget=(column, sentences)).table(TREEBANK)


def _costs(treebank: Table, column: str, in_arcs: bool) -> Iterator[tuple[Floats, Ints, Ints]]:
    for rows in treebank.batches(["sentence_id", column, *(("tags", "heads") if in_arcs else ())]):
        costs = attached(Sentences.from_arrow(rows)) if in_arcs else np.ones(len(rows), np.int64)
        yield rows[column].to_numpy(), rows["sentence_id"].to_numpy(), costs


def _admitted(rows: pa.Table, column: str, cuts: list[Cut]) -> Bools:
    scores, ids = rows[column].to_numpy(), rows["sentence_id"].to_numpy()
    return np.asarray(np.all([cut.admits(scores, ids) for cut in cuts], axis=0))


def _write_admitted(folder: str, treebank: Table, column: str, cuts: list[Cut]) -> int:
    admitted = (rows.filter(_admitted(rows, column, cuts)) for rows in treebank.batches())
    return write_table(folder, TREEBANK, admitted)


def _with_reason(rows: pa.Table) -> pa.Table:
    return rows.append_column("reason", pa.repeat(_OVER_BUDGET, len(rows)))
