"""The `joint` aligner: IBM Model 1, then HMMs, both directions trained by agreement.

After Liang, Taskar & Klein (2006), "Alignment by agreement". It adds evidence that a small corpus
needs: stems that are spelt alike start with counts of their own, and where the sides are tagged
it learns which tags go together and how each tag moves. Nothing is random.

Its adaptive form is for a small corpus in an untagged language far from the source: stems suit the
language, word classes stand in for tags, and long jumps cost less.
"""

from typing import NamedTuple

import numpy as np

from xproj.alignment import estimation
from xproj.alignment.agreement import Direction, Parameters, expect
from xproj.alignment.cells import Cells, Side, cells_of
from xproj.alignment.estimation import float32, summed
from xproj.alignment.hmm import JUMPS, Jumps, new_grids
from xproj.alignment.stems import Stems, word_classes
from xproj.base.arrays import Array, Floats, Ints
from xproj.trees.links import Links
from xproj.trees.sentences import MAX_WORDS, Sentences
from xproj.trees.tags import TAGS

LEAST_CONFIDENCE = 0.1

_MODEL1_PASSES, _HMM_PASSES = 2, 5


class Trained(NamedTuple):
    """The weights that the last pass read, and the counts and links that it found."""

    stems: tuple[Stems, Stems]
    cells: Cells
    rows: Direction  # emits the source's words
    columns: Direction  # emits the target's
    pairs: Parameters
    tags: Parameters


def align_jointly(
    source: Sentences, target: Sentences, adaptive: bool = False
) -> tuple[Links, Links]:
    """Forward links, at most one for each target word, and reverse, one for each source word."""
    trained = train_jointly(source, target, adaptive=adaptive)
    return links_of(trained.columns), links_of(trained.rows).flipped()


def train_jointly(source: Sentences, target: Sentences, *, adaptive: bool = False) -> Trained:
    stems_of = Stems.adaptive if adaptive else Stems.of
    stems = stems_of(source), stems_of(target)
    any_jump = estimation.ANY_JUMP_IF_ADAPTIVE if adaptive else estimation.ANY_JUMP
    rows, columns = untrained(source, stems[0]), untrained(target, stems[1])
    cells = cells_of(rows.side, columns.side)
    prior = estimation.prior_counts((cells.source, cells.target), *stems, rare_only=adaptive)
    pairs = _table(prior + estimation.FIRST_WEIGHT)
    tags = _table(np.ones((len(rows.jumps.counts), len(columns.jumps.counts))))
    for number in range(_MODEL1_PASSES + _HMM_PASSES):
        if number:
            rows = _reestimated(rows, stems[0], cells.source, pairs.counts, any_jump)
            columns = _reestimated(columns, stems[1], cells.target, pairs.counts, any_jump)
            pairs, tags = _table(pairs.counts + prior), _table(estimation.affinities(tags.counts))
        expect(cells, rows, columns, pairs, tags, number >= _MODEL1_PASSES)
    return Trained(stems, cells, rows, columns, pairs, tags)


def side_of(sentences: Sentences, stems: Stems) -> Side:
    """With adaptive stems, word classes stand in for missing tags."""
    if sentences.lengths.max(initial=0) > MAX_WORDS:
        raise ValueError(f"the aligner's grids hold {MAX_WORDS} words a sentence")
    tags = sentences.tag_codes
    if stems.vocabulary and not tags.any():
        tags = word_classes(stems.vocabulary)
    return Side(sentences.offsets, stems.of_words, tags)


def tag_count(side: Side) -> int:
    return max(len(TAGS), int(side.tags.max(initial=0)) + 1)


def untrained(sentences: Sentences, stems: Stems) -> Direction:
    side = side_of(sentences, stems)
    return Direction(
        side,
        *estimation.first_emissions(stems),
        jumps=_jumps(np.zeros((tag_count(side), JUMPS)), estimation.ANY_JUMP),
        grids=new_grids(),
        partners=np.zeros(sentences.words, np.int32),
        confidences=np.zeros(sentences.words, np.float32),
    )


def links_of(direction: Direction) -> Links:
    """From each confident word's partner to that word."""
    offsets = direction.side.offsets
    places = np.arange(offsets[-1]) - np.repeat(offsets[:-1], np.diff(offsets))
    every = Links(offsets, direction.partners, places.astype(np.int32), direction.confidences)
    return every.only(direction.confidences > LEAST_CONFIDENCE)


def _reestimated(
    direction: Direction, stems: Stems, stem_of_pair: Ints, counts: Floats, any_jump: float
) -> Direction:
    scales, null = estimation.emissions(stems, summed(stem_of_pair, counts, len(stems.texts)))
    jumps = _jumps(direction.jumps.counts, any_jump)
    return direction._replace(scales=scales, null=null, jumps=jumps)


def _jumps(counts: Floats, any_jump: float) -> Jumps:
    weights = estimation.jump_weights(counts, any_jump)
    running = np.pad(weights.cumsum(axis=1), ((0, 0), (1, 0)))
    weights = np.pad(weights, ((0, 1), (0, 0)))
    return Jumps(*map(float32, (weights, weights[:, ::-1], running, np.zeros_like(counts))))


def _table(weights: Array) -> Parameters:
    return Parameters(float32(weights), np.zeros(weights.shape, np.float32))
