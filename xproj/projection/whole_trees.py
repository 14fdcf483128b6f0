"""Direct correspondence from several sources: a tree from each, filtered as in Tiedemann (2015)."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Ints, offsets_of
from xproj.projection.correspondence import DUMMY_LABEL, INSERTED, Corresponding, correspond
from xproj.projection.filters import drop_reasons
from xproj.projection.project import Projected
from xproj.projection.reasons import Dropped, Headless
from xproj.projection.settings import CorrespondenceSettings, FilterSettings, Heuristic
from xproj.projection.sources import Source
from xproj.projection.tag_rule import convert_tags
from xproj.trees.sentences import UNKNOWN, Sentences
from xproj.trees.tags import TagSet


class WholeTrees(NamedTuple):
    rows: pa.RecordBatch  # one for each sentence and source that has it
    faults: Ints  # [source, sentence]

    def to_arrow(self) -> pa.RecordBatch:
        return self.rows


def project_whole_trees(
    target: Sentences,
    sources: Mapping[str, Source],
    heuristic: Heuristic,
    settings: CorrespondenceSettings,
    filters: FilterSettings,
    tag_set: TagSet | None,
) -> WholeTrees:
    """The rows of `Projected.to_arrow`, with `positions` and `deleted` too."""
    parts, faults = [], []
    for name, source in sources.items():
        if tag_set is not None:
            source = source._replace(sentences=convert_tags(source.sentences, tag_set))
        result = correspond(target, source, heuristic, settings)
        parts.append(_rows(name, target, result, settings, filters))
        faults.append(result.faults)
    present = np.stack(faults) != Dropped.NO_SOURCE
    present[0] |= ~present.any(axis=0)  # a sentence that no source has is still accounted for
    sentence, which = np.nonzero(present.T)
    return WholeTrees(
        pa.concat_batches(parts).take(which * len(target) + sentence), np.stack(faults)
    )


def _rows(
    name: str,
    target: Sentences,
    result: Corresponding,
    settings: CorrespondenceSettings,
    filters: FilterSettings,
) -> pa.RecordBatch:
    trees, positions, faults = result
    row = np.repeat(np.arange(len(trees)), trees.lengths)
    inserted, attached = positions == INSERTED, trees.heads != UNKNOWN
    dropped = drop_reasons(trees, filters, faults[np.newaxis])
    dummy_label = np.asarray(pc.equal(trees.labels, DUMMY_LABEL).fill_null(False))
    for allowed, reason, words in (
        (settings.dummy_nodes, Dropped.DUMMY_NODE, inserted),
        (settings.dummy_labels, Dropped.DUMMY_LABEL, dummy_label),
    ):
        if not allowed:
            rows = row[words]
            dropped[rows[dropped[rows] == Dropped.KEPT]] = reason
    # A tree of dummies alone, or of nothing once they are collapsed, says nothing of the target.
    unlinked = np.bincount(row[~inserted], minlength=len(trees)) == 0
    dropped[unlinked & (faults == 0) & (target.lengths > 0)] = Dropped.LOW_COVERAGE

    why = np.where(faults[row] == 0, Headless.SOURCE_HEADLESS, Headless.NO_SOURCE)
    headless = np.where(attached, Headless.ATTACHED, why)
    projected = Projected(
        trees, [name], attached[np.newaxis], headless, dropped, faults[np.newaxis]
    )
    deleted = np.ones(target.words, np.bool_)
    deleted[(target.offsets[row] + positions)[~inserted]] = False
    gone = pa.ListArray.from_arrays(
        offsets_of(deleted)[target.offsets], target.forms.filter(deleted)
    )
    places = trees.list_column(pa.array(positions, pa.int32(), mask=inserted))
    return projected.to_arrow().append_column("positions", places).append_column("deleted", gone)
