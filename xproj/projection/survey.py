"""Counts that show whether a projection went well. Each shard makes its own, and they add up.

Links are judged in one way whatever the recipe, so that the figures of two runs compare.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations
from math import ceil
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Ints, run_totals
from xproj.evaluation.attachment import main_labels
from xproj.projection.arcs import NO_PARTNER, SourceArcs, project_arcs
from xproj.projection.reasons import Headless
from xproj.projection.settings import ProjectionSettings
from xproj.projection.sources import Source
from xproj.trees.sentences import UNKNOWN, Sentences

COVERAGE_STEPS = 20

_MOST_SENTENCES, _MOST_STRETCHES, _SHORTEST_STRETCH = 20_000, 100, 10
_LONGEST = 80  # longer sentences count as this long, or one paragraph would decide a correlation
_MOST_NAMES = 100

Path = tuple[str, ...]
Entry = tuple[tuple[object, ...], int]


class Plan(NamedTuple):
    """Every `stride`th sentence is surveyed, and ids are cut into stretches of one width."""

    first_id: int
    width: int
    stride: int

    @classmethod
    def of(cls, batches_of_ids: Iterable[Ints]) -> "Plan":
        spans = [(int(ids.min()), int(ids.max()), len(ids)) for ids in batches_of_ids if len(ids)]
        return cls.of_spans(spans)

    @classmethod
    def of_spans(cls, spans: list[tuple[int, int, int]]) -> "Plan":
        """From each batch's least and greatest id, and its size."""
        firsts, lasts, sizes = zip(*spans or [(0, 0, 1)], strict=True)
        stretches = min(_MOST_STRETCHES, ceil(sum(sizes) / _SHORTEST_STRETCH))
        width = (max(lasts) - min(firsts)) // stretches + 1
        return cls(min(firsts), width, ceil(sum(sizes) / _MOST_SENTENCES))


class Survey:
    """The summed counts, looked up by the start of their paths."""

    def __init__(self, counts: Mapping[Path, int]) -> None:
        self._counts: dict[Path, Counter[str]] = {}
        for path, count in counts.items():
            self._counts.setdefault(path[:-1], Counter())[path[-1]] = count

    def __bool__(self) -> bool:
        return bool(self._counts)

    def of(self, *path: str) -> Counter[str]:
        return Counter(self._counts.get(path, ()))


def survey(
    plan: Plan, target: Sentences, sources: Mapping[str, Source], projected: pa.RecordBatch
) -> Counter[Path]:
    """`projected` has the treebank's columns and `dropped`, for kept and dropped sentences."""
    if plan.stride > 1:
        chosen = np.arange(0, len(target), plan.stride)
        target = target.take(chosen)
        sources = {
            name: Source(trees.take(chosen), forward.take(chosen), reverse and reverse.take(chosen))
            for name, (trees, forward, reverse) in sources.items()
        }
        projected = projected.filter(pc.is_in(projected["sentence_id"], pa.array(target.ids)))
    entries = [(("sentences", "surveyed"), len(target)), *_trees(projected)]
    entries += _sources(plan, target, sources)
    counts: Counter[Path] = Counter()
    for path, count in entries:
        counts[tuple(map(str, path))] += int(count)
    return counts


def _trees(projected: pa.RecordBatch) -> Iterator[Entry]:
    kept = projected.filter(projected["dropped"].is_null())
    for name, rows in (("all", projected), ("kept", kept)):
        trees = Sentences.from_arrow(rows)
        attached = trees.heads != UNKNOWN
        arcs = run_totals(attached, trees.offsets)
        steps = arcs * COVERAGE_STEPS // np.maximum(trees.lengths, 1)
        yield from _tally(("coverage", name), pa.array(steps))
        yield from _tally(("words", name), trees.tags.fill_null("_"))
        yield from _tally(("attached", name), trees.tags.fill_null("_").filter(attached))
    yield from _tally(("headless",), pc.list_flatten(projected["headless"]))
    yield from _tally(("labels", "kept"), main_labels(trees).filter(attached))
    yield from _tally(("votes",), pc.list_flatten(kept["votes"]).filter(attached))
    voters = pc.split_pattern(pc.list_flatten(kept["sources"]).filter(attached), ",")
    yield from _tally(("voters",), pc.list_flatten(voters))


def _sources(plan: Plan, target: Sentences, sources: Mapping[str, Source]) -> Iterator[Entry]:
    heads = {}
    for name, source in sources.items():
        arcs, trees = project_arcs(target, source, ProjectionSettings()), source.sentences
        heads[name] = arcs.sentences.heads
        yield ("links", name, "usable"), int((arcs.partners != NO_PARTNER).sum())
        yield from _tally(
            ("clashes", name), target.tags.filter(arcs.headless == Headless.TAG_MISMATCH)
        )
        yield from _tally(("labels", "sources"), main_labels(trees).filter(trees.heads != UNKNOWN))
        yield from _along(plan, name, target, trees, arcs)
    for one, other in combinations(heads, 2):
        both = (heads[one] != UNKNOWN) & (heads[other] != UNKNOWN)
        same = both & (heads[one] == heads[other])
        for pair in ((one, other), (other, one)):
            yield ("both", *pair), both.sum()
            yield ("same", *pair), same.sum()


def _along(
    plan: Plan, name: str, target: Sentences, source: Sentences, arcs: SourceArcs
) -> Iterator[Entry]:
    """For each stretch, by its first id: its links, and the sums that correlate its lengths."""
    paired = (target.lengths > 0) & (source.lengths > 0)
    links = run_totals(arcs.partners != NO_PARTNER, target.offsets)
    x, y = (np.minimum(side.lengths, _LONGEST) for side in (source, target))
    values = {"pairs": paired, "words": target.lengths, "links": links}
    values |= {"x": x, "y": y, "xx": x * x, "yy": y * y, "xy": x * y}
    ids = target.ids[paired]
    starts, stretch = np.unique(ids - (ids - plan.first_id) % plan.width, return_inverse=True)
    for measure, each in values.items():
        for start, total in zip(starts, np.bincount(stretch, each[paired]), strict=True):
            yield ("along", name, measure, start), total


def _tally(path: tuple[str, ...], values: pa.Array) -> Iterator[Entry]:
    counted = pc.value_counts(values.drop_null()).sort("descending", by="counts")
    for pair in counted[:_MOST_NAMES].to_pylist():
        yield (*path, pair["values"]), pair["counts"]
