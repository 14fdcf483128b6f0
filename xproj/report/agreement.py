"""How often a parser agrees with projected arcs that it never saw: a figure with no gold trees."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from xproj.evaluation.attachment import score
from xproj.formats.tables.table import Table
from xproj.projection.arcs import project_arcs
from xproj.projection.settings import ProjectionSettings
from xproj.projection.vote import vote
from xproj.report.run_tables import StoredSource
from xproj.trees.corpus import evenly
from xproj.trees.protocols import AnyParser
from xproj.trees.sentences import Sentences

# From benchmarks/fits/agreement.py. The figure is never shown without this.
CALIBRATION = (
    "Over 44 runs of the papers' recipes in nine languages its correlation with true UAS was 0.78, "
    "and it was from 13 points too low to 19 too high. The default recipe leaves only "
    "the worst sentences unseen. Use it only to compare runs on one "
    "language and corpus."
)

_BLOCKS, _SENTENCES_A_BLOCK, _LONGEST = 4, 150, 80
_FEWEST_ARCS = 200


class Agreement(NamedTuple):
    percent: float
    arcs: int


def unseen_agreement(
    parser: AnyParser, target: Table, sources: Mapping[str, StoredSource], treebank: Table
) -> Agreement | None:
    """On sentences that are not in the treebank; None if they have too few arcs to tell."""
    blocks = [_arcs(block, sources) for block in _unseen(target, treebank)]
    projected = Sentences.concat(blocks)
    if not len(projected):
        return None
    scores = score(projected, parser.parse(projected.without_trees()))
    if scores.words < _FEWEST_ARCS:
        return None
    return Agreement(round(scores.uas, 2), scores.words)


def _unseen(target: Table, treebank: Table) -> Iterator[Sentences]:
    """From a few row groups along the corpus, since each costs a read of every table."""
    groups = target.only("forms", "tags").corpus()
    for place in evenly(len(groups), _BLOCKS):
        block = groups[place].load()
        absent = np.asarray(treebank.only("tags").rows_of(block.ids)["tags"].is_null())
        usable = np.flatnonzero(absent & (block.lengths > 0) & (block.lengths <= _LONGEST))
        share = _BLOCKS * _SENTENCES_A_BLOCK // min(_BLOCKS, len(groups))
        if len(usable) and block.tag_codes.any():  # a translated treebank has no tags
            yield block.take(usable[evenly(len(usable), share)])


def _arcs(target: Sentences, sources: Mapping[str, StoredSource]) -> Sentences:
    """Projected in one way whatever the recipe, so that runs compare."""
    voters = [
        project_arcs(target, source.rows_of(target.ids), ProjectionSettings()).sentences
        for source in sources.values()
    ]
    return vote(voters).sentences
