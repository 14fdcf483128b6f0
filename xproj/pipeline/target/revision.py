"""Two first parsers complete and correct partial trees. The arcs that both end up with are kept.

They learn from the best supported sentences, one reading forwards and one backwards, so that they
err differently.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from math import ceil
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.formats.contracts.treebank import REVISED
from xproj.formats.tables.table import Table
from xproj.parser.settings import ParserSettings
from xproj.pipeline.models.files import ModelFile, perceptron_in
from xproj.pipeline.models.parser import Data, train
from xproj.pipeline.store import Store
from xproj.pipeline.target.clusters import Classes
from xproj.pipeline.target.selection import best_by
from xproj.projection.filters import coverage
from xproj.shards.tasks import Output
from xproj.trees.corpus import spread_words
from xproj.trees.editing import mirrored
from xproj.trees.sentences import UNKNOWN, Sentences

_FIRST_SHARE = 1 / 3  # of the data


class Revisers(NamedTuple):
    forwards: ModelFile
    backwards: ModelFile  # it has learnt from mirrored sentences


class Revision(NamedTuple):
    trees: Table
    agreement: float  # the share of the words to which the two gave the same head


def first_parsers(
    store: Store,
    trees: Table,
    glossed: Sequence[Sentences],
    glossed_words: int,
    final: ParserSettings,
    clusters: Classes,
) -> Revisers:
    best = best_by(store, "select-first", trees, "score", ceil(_FIRST_SHARE * len(trees)))
    words = _FIRST_SHARE * glossed_words / max(len(glossed), 1)
    data: list[Data] = [best, *(spread_words(each, words) for each in glossed)]
    # Not [parser] itself, whose transition system may be one that cannot follow partial trees.
    quick = ParserSettings(
        beam=2,
        words=100_000,
        compact=True,
        seed=final.seed,
        threads=final.threads,
        features=final.features,
    )
    reviser = partial(train, store, data=data, settings=quick, clusters=clusters)
    return Revisers(
        *store.both(
            lambda: reviser("reviser-forwards"),
            lambda: reviser("reviser-backwards", backwards=True),
        )
    )


def revised(
    store: Store, trees: Table, parsers: Revisers, bonus: float, name: str = "revise"
) -> Revision:
    """A given arc has this `bonus` to its score. `trees` may also be tagged text."""
    stage = store.sharded(name, _revise, {"trees": trees}, parsers=parsers, bonus=bonus)
    agreement = stage.facts.get("agreed", 0) / max(stage.facts.get("words", 0), 1)
    return Revision(stage.table(REVISED), agreement)


def _revise(rows: dict[str, pa.Table], parsers: Revisers, bonus: float) -> Output:
    trees = Sentences.from_arrow(rows["trees"])
    one = perceptron_in(parsers.forwards).revise(trees, bonus)
    other = mirrored(perceptron_in(parsers.backwards).revise(mirrored(trees), bonus))
    agreed = one.heads == other.heads
    counts = {"words": trees.words, "agreed": agreed.sum()}
    revised = replace(one.only_arcs(agreed), weights=np.ones(trees.words, np.float32))
    if "votes" not in rows["trees"].schema.names:
        return Output({REVISED: revised.to_arrow()}, counts)
    return Output({REVISED: _with_provenance(revised, trees, rows["trees"])}, counts)


def _with_provenance(revised: Sentences, projected: Sentences, rows: pa.Table) -> pa.Table:
    headless, same = revised.heads == UNKNOWN, revised.heads == projected.heads
    origins = pa.array(np.select([same, projected.heads == UNKNOWN], [0, 1], 2), mask=headless)
    votes, sources = (pc.list_flatten(rows[name]).combine_chunks() for name in ("votes", "sources"))
    table = pa.table(revised.to_arrow()).append_column("coverage", pa.array(coverage(revised)))
    for name, values in (
        ("votes", pc.if_else(same, votes, 0)),
        ("sources", pc.if_else(same, sources, "")),
        ("origins", pa.array(["projected", "completed", "corrected"]).take(origins)),
    ):
        table = table.append_column(name, revised.list_column(values))
    for name in ("reference", "text", "part"):
        table = table.append_column(name, rows[name])
    return table
