"""A source-bridge alignment model, applied to a source-target text without learning from it."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.alignment.agreement import Direction, Parameters, expect
from xproj.alignment.cells import cells_of
from xproj.alignment.estimation import prior_counts
from xproj.alignment.joint import Trained, links_of, untrained
from xproj.alignment.stems import Stems, stems_of
from xproj.base.arrays import Floats, Ints
from xproj.translation.lexicon import Lexicon, summed
from xproj.trees.links import Links
from xproj.trees.sentences import Sentences

_LEAST_SHARE = 0.02  # rarer translations are mostly alignment errors


def align_with_model(
    model: Trained, source: Sentences, target: Sentences, lexicon: Lexicon | None = None
) -> tuple[Links, Links]:
    """Forward and reverse links.

    With a target-to-bridge `lexicon`, a target stem's parameters are the mean of those of its
    translations. Any other stem has the parameters of the model's stem that is spelt the same.
    """
    stems = Stems.of(source), Stems.of(target)
    ours, theirs = _readings(stems[0], model.stems[0]), _readings(stems[1], model.stems[1], lexicon)
    rows = _with_parameters(untrained(source, stems[0]), model.rows, ours)
    columns = _with_parameters(untrained(target, stems[1]), model.columns, theirs)
    cells = cells_of(rows.side, columns.side)

    asked = pa.table(
        {"pair": np.arange(len(cells.source)), "own": cells.source, "stem": cells.target}
    )
    learnt = pa.table(
        {"row": model.cells.source, "known": model.cells.target, "count": model.pairs.counts}
    )
    found = (
        asked.join(
            ours.drop_columns("share").rename_columns(["own", "row"]),
            "own",
            join_type="inner",
            use_threads=False,
        )
        .join(theirs, "stem", join_type="inner", use_threads=False)
        .join(learnt, ["row", "known"], join_type="inner", use_threads=False)
    )
    shares = pc.multiply(found["share"], found["count"])
    weights = prior_counts((cells.source, cells.target), *stems) + np.bincount(
        found["pair"], shares, len(asked)
    )

    pairs = Parameters(weights.astype(np.float32), np.zeros(len(weights), np.float32))
    expect(cells, rows, columns, pairs, model.tags, True)
    return links_of(columns), links_of(rows).flipped()


def _readings(stems: Stems, known: Stems, lexicon: Lexicon | None = None) -> pa.Table:
    """Each `stem`, the `known` stems that it is read as, and their `share`."""
    texts = pa.array(stems.texts, pa.string())
    readings = pa.table({"source": texts, "target": texts, "weight": np.ones(len(texts))})
    if lexicon is not None:
        words = {name: stems_of(lexicon.entries[name]) for name in ("source", "target")}
        listed = pa.table({**words, "weight": lexicon.entries["weight"]})
        unlisted = readings.filter(pc.invert(pc.is_in(texts, listed["source"])))
        readings = summed(pa.concat_tables([listed, unlisted]), "source", "target")
    stem, other = _places(readings["source"], stems), _places(readings["target"], known)
    found = (stem >= 0) & (other >= 0)
    stem, other, weight = stem[found], other[found], readings["weight"].to_numpy()[found]
    share = weight / np.bincount(stem, weight)[stem]
    return pa.table({"stem": stem, "known": other, "share": share}).filter(share >= _LEAST_SHARE)


def _places(texts: pa.Array, stems: Stems) -> Ints:
    return np.array(pc.index_in(texts, pa.array(stems.texts, pa.string())).fill_null(-1), np.int32)


def _with_parameters(direction: Direction, learnt: Direction, readings: pa.Table) -> Direction:
    stem, known, share = (column.to_numpy() for column in readings.columns)

    def mean(values: Floats) -> Floats:
        """What the model has not seen is like its rarest stem."""
        total = np.bincount(stem, share * values[known], len(direction.scales))
        return np.array(np.maximum(total, values.min()), np.float32)

    scales = 1 / mean(1 / learnt.scales)
    return direction._replace(scales=scales, null=mean(learnt.null), jumps=learnt.jumps)
