"""The `joint` aligner: IBM Model 1, then HMMs, both directions trained by agreement.

After Liang, Taskar & Klein (2006), "Alignment by agreement". It adds evidence that a small corpus
needs: stems that are spelt alike start with counts of their own, and where the sides are tagged
it learns which tags go together and how each tag moves. Nothing is random.

Its adaptive form is for a small corpus in an untagged language far from the source: stems suit the
language, word classes stand in for tags, and long jumps cost less.
"""

from typing import NamedTuple

import numpy as np

from xproj.alignment.agreement import Direction, Parameters, expect
from xproj.alignment.cells import Cells, Side, cells_of
from xproj.alignment.hmm import JUMPS, STAY, Jumps, new_grids
from xproj.alignment.stems import Stems, word_classes
from xproj.base.arrays import Array, Bools, Floats, Ints
from xproj.trees.links import Links
from xproj.trees.sentences import MAX_WORDS, Sentences
from xproj.trees.tags import TAGS

_MODEL1_PASSES, _HMM_PASSES = 2, 5
_NULL_ODDS = 0.15
_FIRST_WEIGHT = 0.1  # of every pair, in the first pass
_PAIR_COUNT, _COGNATE_COUNT, _LEAST_LIKENESS = 0.001, 1.0, 0.55
_STEM_COUNT = 10.0  # added to each stem's total, so that a rare one cannot collect stray words
_TAG_POWER = 0.5  # below 1, since a stem's own counts already say much about its tag
_JUMP_COUNT, _ANY_JUMP, _ANY_JUMP_IF_ADAPTIVE = 200.0, 0.001, 0.01
_MOST_COGNATE_USES = 40
_LEAST_CONFIDENCE = 0.1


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
    stems, any_jump = (
        (stems_of(source), stems_of(target)),
        _ANY_JUMP_IF_ADAPTIVE if adaptive else _ANY_JUMP,
    )
    rows, columns = untrained(source, stems[0], adaptive), untrained(target, stems[1], adaptive)
    cells = cells_of(rows.side, columns.side)
    prior = prior_counts(cells, *stems)
    if adaptive:
        prior[
            ~(_may_be_cognates(stems[0])[cells.source] & _may_be_cognates(stems[1])[cells.target])
        ] = _PAIR_COUNT
    pairs = _table(prior + np.float32(_FIRST_WEIGHT))
    tags = _table(np.ones((len(rows.jumps.counts), len(columns.jumps.counts))))
    for number in range(_MODEL1_PASSES + _HMM_PASSES):
        if number:
            rows = reestimated(rows, cells.source, pairs.counts, any_jump)
            columns = reestimated(columns, cells.target, pairs.counts, any_jump)
            pairs, tags = _table(pairs.counts + prior), _table(_affinities(tags.counts))
        expect(cells, rows, columns, pairs, tags, number >= _MODEL1_PASSES)
    return Trained(stems, cells, rows, columns, pairs, tags)


def untrained(sentences: Sentences, stems: Stems, with_classes: bool = False) -> Direction:
    if sentences.lengths.max(initial=0) > MAX_WORDS:
        raise ValueError(f"the aligner's grids hold {MAX_WORDS} words a sentence")
    tags = sentences.tag_codes
    if with_classes and not tags.any():
        tags = word_classes(sentences)
    return Direction(
        Side(sentences.offsets, stems.of_words, tags),
        scales=np.ones(len(stems.texts), np.float32),
        null=np.full(len(stems.texts), _FIRST_WEIGHT * _NULL_ODDS, np.float32),
        jumps=_jumps(np.zeros((max(len(TAGS), int(tags.max(initial=0)) + 1), JUMPS)), _ANY_JUMP),
        grids=new_grids(),
        partners=np.zeros(sentences.words, np.int32),
        confidences=np.zeros(sentences.words, np.float32),
    )


def reestimated(
    direction: Direction, stem_of_pair: Ints, counts: Floats, any_jump: float
) -> Direction:
    """Null emits what the two directions did not agree on."""
    linked = np.bincount(stem_of_pair, counts, len(direction.scales))
    unlinked = np.maximum(np.bincount(direction.side.stems) - linked, 0) + 0.1
    return direction._replace(
        scales=_float32(1 / (linked + _STEM_COUNT)),
        null=_float32(_NULL_ODDS * unlinked / unlinked.sum()),
        jumps=_jumps(direction.jumps.counts, any_jump),
    )


def prior_counts(cells: Cells, source: Stems, target: Stems) -> Floats:
    """A little for every pair, and more by the Dice coefficient of the stems' letter pairs."""
    ours, theirs = source.spellings()[cells.source], target.spellings()[cells.target]
    shared = np.bitwise_count(ours & theirs) * np.float32(2)
    likeness = shared / np.maximum(np.bitwise_count(ours) + np.bitwise_count(theirs), 1)
    excess = np.maximum(likeness - _LEAST_LIKENESS, 0) / (1 - _LEAST_LIKENESS)
    return _float32(_PAIR_COUNT + _COGNATE_COUNT * excess)


def links_of(direction: Direction) -> Links:
    """From each confident word's partner to that word."""
    offsets = direction.side.offsets
    places = np.arange(offsets[-1]) - np.repeat(offsets[:-1], np.diff(offsets))
    every = Links(offsets, direction.partners, places.astype(np.int32), direction.confidences)
    return every.only(direction.confidences > _LEAST_CONFIDENCE)


def _may_be_cognates(stems: Stems) -> Bools:
    """Common words are alike only by chance, as Hungarian a is to Spanish a."""
    is_sign = np.array([not any(map(str.isalpha, text)) for text in stems.texts])
    return np.asarray(is_sign | (np.bincount(stems.of_words) <= _MOST_COGNATE_USES))


def _affinities(counts: Floats) -> Floats:
    """How much more often than by chance two tags are linked; 1 if a side has no tags."""
    chance = np.outer(counts.sum(axis=1), counts.sum(axis=0)) / max(counts.sum(), 1)
    return _float32(((counts + 1) / (chance + 1)) ** _TAG_POWER)


def _jumps(counts: Floats, any_jump: float) -> Jumps:
    """Each tag's jumps, smoothed towards all tags', and those towards a step to the right."""
    start = 1 / (1 + np.abs(np.arange(JUMPS) - STAY - 1)) ** 1.5
    pooled = counts.sum(axis=0) + _JUMP_COUNT * start / start.sum()
    weights = counts + _JUMP_COUNT * pooled / pooled.sum()
    weights = weights / weights.sum(axis=1, keepdims=True) + any_jump
    running = np.pad(weights.cumsum(axis=1), ((0, 0), (1, 0)))
    weights = np.pad(weights, ((0, 1), (0, 0)))
    return Jumps(*map(_float32, (weights, weights[:, ::-1], running, np.zeros_like(counts))))


def _table(weights: Array) -> Parameters:
    return Parameters(_float32(weights), np.zeros(weights.shape, np.float32))


def _float32(values: Array) -> Floats:
    return np.ascontiguousarray(values, np.float32)
