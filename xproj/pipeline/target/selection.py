"""Stages that keep the best rows of a treebank table, up to a budget.

The workers read the table twice: to sum its costs by score, and to part it at the cut. The driver
reads only the piece in which the cut falls, and the rows that are kept.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from xproj.base.arrays import Floats, Ints
from xproj.base.errors import InputError
from xproj.config.sections.selection import Selection
from xproj.formats.contracts.treebank import DROPPED, TREEBANK
from xproj.formats.storage.files import join
from xproj.formats.storage.folders import remove
from xproj.formats.tables.manifest import Groups
from xproj.formats.tables.table import Table, write_part, write_table
from xproj.pipeline.store import Store
from xproj.pipeline.target.projection import ProjectedTreebank
from xproj.projection.density import Cut, cut_at
from xproj.projection.filters import attached
from xproj.projection.reasons import Dropped
from xproj.shards.workers import Workers
from xproj.trees.sentences import Sentences

_OVER_BUDGET = Dropped.OVER_BUDGET.name.lower()
_GROUPS_A_PIECE = 25
_ADMITTED = "_admitted"  # no part of the stage, should a duplicate task write there late


class Quota(NamedTuple):
    most: int
    column: str  # the rows with its highest values come first
    in_arcs: bool = False  # or in sentences


def within_budget(
    store: Store, projected: ProjectedTreebank, settings: Selection
) -> ProjectedTreebank:
    """The best covered sentences that [selection] allows (Lacroix et al. 2016, "What matters")."""
    sentences, arcs = settings.sentences, settings.arcs
    if arcs is None and (sentences is None or sentences >= projected.kept):
        return projected
    treebank = projected.treebank

    def build(folder: str) -> int:
        given = ((sentences, False), (arcs, True))
        budgets = [Quota(most, "coverage", in_arcs) for most, in_arcs in given if most is not None]
        return select(store.workers_for(treebank), folder, treebank, budgets, with_rest=True)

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
        return select(store.workers_for(treebank), folder, treebank, [Quota(sentences, column)])

    return store.stage(name, build, treebank=treebank, budget=(column, sentences)).table(TREEBANK)


def select(
    workers: Workers, folder: str, table: Table, budgets: Sequence[Quota], with_rest: bool = False
) -> int:
    """Write the rows that are within every budget, and return their number. Ids are in order."""
    pieces = table.pieces(_GROUPS_A_PIECE)
    cuts = [(budget.column, _cut(workers, table, pieces, budget)) for budget in budgets]
    workers.map(partial(_part, folder, table, cuts, with_rest), list(enumerate(pieces)))
    # They may be a few to a file, and training shuffles by row group.
    admitted = Table(join(folder, _ADMITTED), TREEBANK)
    kept = write_table(folder, TREEBANK, admitted.batches())
    remove(admitted.folder)
    return kept


def _cut(workers: Workers, table: Table, pieces: Sequence[Groups], budget: Quota) -> Cut:
    """A piece's rows of one score first count as one row. Those that do not fit are then opened."""
    totals = workers.map(partial(_totals, table, budget), pieces)
    score, first = cut_at(budget.most, totals)
    opened = (
        _costs(table, budget, piece) if ((each[0] == score) & (each[1] == first)).any() else each
        for piece, each in zip(pieces, totals, strict=True)
    )
    return cut_at(budget.most, opened)


def _costs(table: Table, budget: Quota, piece: Groups) -> tuple[Floats, Ints, Ints]:
    _, column, in_arcs = budget
    rows = table.only(column, *(("tags", "heads") if in_arcs else ())).read_groups(piece)
    costs = attached(Sentences.from_arrow(rows)) if in_arcs else np.ones(len(rows), np.int64)
    return rows[column].to_numpy(), rows["sentence_id"].to_numpy(), costs


def _totals(table: Table, budget: Quota, piece: Groups) -> tuple[Floats, Ints, Ints]:
    scores, ids, costs = _costs(table, budget, piece)
    distinct, firsts, places = np.unique(scores, return_index=True, return_inverse=True)
    return distinct, ids[firsts], np.bincount(places, costs).astype(np.int64)


def _part(
    folder: str,
    table: Table,
    cuts: Sequence[tuple[str, Cut]],
    with_rest: bool,
    piece: tuple[int, Groups],
) -> None:
    number, rows = piece[0], table.read_groups(piece[1])
    ids = rows["sentence_id"].to_numpy()
    admitted = np.all([cut.admits(rows[column].to_numpy(), ids) for column, cut in cuts], axis=0)
    if admitted.any():
        write_part(join(folder, _ADMITTED), number, TREEBANK, rows.filter(admitted))
    if with_rest and len(rest := rows.filter(~admitted)):
        rest = rest.append_column("reason", pa.repeat(_OVER_BUDGET, len(rest)))
        write_part(join(folder, DROPPED.name), number, DROPPED, rest)
