"""One pass over a bitext with both directions' models (Liang, Taskar & Klein 2006).

A link is counted by the product of its two posteriors, so each model learns only what the other
finds likely too, and the two can share one table of counts.
"""

from typing import NamedTuple

import numpy as np

from xproj.alignment.cells import Cells, Side
from xproj.alignment.hmm import Grids, Jumps, hmm_posteriors, model1_posteriors
from xproj.base.arrays import Floats, Ints
from xproj.base.kernels import inline, kernel

_WORTH_COUNTING = np.float32(1e-5)


class Direction(NamedTuple):
    """The model that emits one side's words, and what a pass finds for those words."""

    side: Side
    scales: Floats  # by stem: what turns a pair's weight into a probability given this stem
    null: Floats  # by stem: its probability of coming from no word
    jumps: Jumps
    grids: Grids
    partners: Ints  # by word: the likeliest word of the other sentence
    confidences: Floats  # by word: the product of both posteriors for that link


class Parameters(NamedTuple):
    """Weights to read, and the expected counts from which the next ones are made."""

    weights: Floats
    counts: Floats


@kernel
def expect(
    cells: Cells,
    source: Direction,
    target: Direction,
    stems: Parameters,
    tags: Parameters,
    hmm: bool,
) -> None:
    source.confidences[:] = 0
    target.confidences[:] = 0
    for pair in range(len(cells.offsets) - 1):
        entries = cells.entries[cells.offsets[pair] : cells.offsets[pair + 1]]
        if len(entries):
            _fill_emissions(entries, pair, source, target, stems.weights, tags.weights)
            _find_posteriors(source, pair, len(entries), hmm)
            _find_posteriors(target, pair, len(entries), hmm)
            _count_agreed(entries, pair, source, target, stems.counts, tags.counts)


@inline
def _words(direction: Direction, pair: int) -> slice:
    return slice(direction.side.offsets[pair], direction.side.offsets[pair + 1])


@inline
def _fill_emissions(
    entries: Ints, pair: int, source: Direction, target: Direction, stems: Floats, tags: Floats
) -> None:
    source_stems = source.side.stems[_words(source, pair)]
    target_stems = target.side.stems[_words(target, pair)]
    source_tags = source.side.tags[_words(source, pair)]
    target_tags = target.side.tags[_words(target, pair)]
    rows, columns = len(source_stems), len(target_stems)
    target_scales = target.grids.scales
    for j in range(columns):
        target_scales[j] = target.scales[target_stems[j]]
    for i in range(rows):
        scale, tag_weights = source.scales[source_stems[i]], tags[source_tags[i]]
        row = entries[i * columns : (i + 1) * columns]
        emits_source, emits_target = source.grids.emission[i * columns :], target.grids.emission[i:]
        for j in range(columns):
            weight = stems[np.uint32(row[j])] * tag_weights[target_tags[j]]
            emits_source[j] = weight * target_scales[j]
            emits_target[np.uint32(j * rows)] = weight * scale


@inline
def _find_posteriors(direction: Direction, pair: int, cells: int, hmm: bool) -> None:
    stems, grids = direction.side.stems[_words(direction, pair)], direction.grids
    for j, stem in enumerate(stems):
        grids.null[j] = direction.null[stem]
    if hmm:
        tags = direction.side.tags[_words(direction, pair)]
        hmm_posteriors(grids, tags, cells // len(stems), direction.jumps)
    else:
        model1_posteriors(grids, len(stems), cells // len(stems))


@inline
def _count_agreed(
    entries: Ints, pair: int, source: Direction, target: Direction, stems: Floats, tags: Floats
) -> None:
    first_row, first_column = source.side.offsets[pair], target.side.offsets[pair]
    source_tags = source.side.tags[_words(source, pair)]
    target_tags = target.side.tags[_words(target, pair)]
    rows, columns = len(source_tags), len(target_tags)
    for i in range(rows):
        ours, theirs = source.grids.posterior[i * columns :], target.grids.posterior[i:]
        for j in range(columns):
            agreed = ours[j] * theirs[np.uint32(j * rows)]
            if agreed > _WORTH_COUNTING:
                stems[entries[i * columns + j]] += agreed
                tags[source_tags[i], target_tags[j]] += agreed
                _offer(source, first_row + i, j, agreed)
                _offer(target, first_column + j, i, agreed)


@inline
def _offer(direction: Direction, word: int, partner: int, confidence: float) -> None:
    if confidence > direction.confidences[word]:
        direction.partners[word], direction.confidences[word] = partner, confidence
