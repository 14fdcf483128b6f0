"""Align documents by sentence: by length, then by the lexicon so learnt (Moore 2002)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xproj.alignment.aligner import alignable
from xproj.alignment.beads import Band, WordOdds, best_beads
from xproj.alignment.joint import train_jointly
from xproj.alignment.stems import Stems
from xproj.base.arrays import Floats, Ints
from xproj.base.kernels import kernel
from xproj.trees.corpus import evenly
from xproj.trees.sentences import Sentences

_FIRST_REACH, _MOST_CELLS, _LATER_REACH = 100, 200_000_000, 30
_MOST_PAIRS, _LEXICON_ROUNDS = 20_000, 2
_UNSEEN, _MOST_RELIABLE = 2.0, 0.85  # counts added to a stem's own; how often it has its partner
_WORD_WEIGHT = 0.2  # below 1, since both directions count and words are not independent


class Documents(NamedTuple):
    """One language's sentences, for all its documents."""

    words: Sentences
    lengths: Ints  # in characters
    offsets: Ints  # where each document starts


class _Lexicon(NamedTuple):
    partners: Ints  # for each stem, its likeliest stem of the other language
    gains: Floats  # the log odds of a translation, if the other sentence has that
    losses: Floats  # and if it has not


def align_documents(first: Documents, second: Documents) -> list[Ints]:
    """For each document, the corners between its beads: rows of two sentence numbers."""
    ratio = float(second.lengths.sum() / max(first.lengths.sum(), 1))
    sides, numbers = (first, second), range(len(first.offsets) - 1)
    spans = [[slice(*side.offsets[n : n + 2]) for side in sides] for n in numbers]
    paths = [_by_length(first.lengths[a], second.lengths[b], ratio) for a, b in spans]
    stems = [Stems.of(side.words) for side in sides]
    for _ in range(_LEXICON_ROUNDS):
        pairs = np.concatenate(
            [
                _one_to_one(p) + np.array([a.start, b.start])
                for p, (a, b) in zip(paths, spans, strict=True)
            ]
        )
        pairs = pairs[evenly(len(pairs), _MOST_PAIRS)]
        pairs = pairs[alignable(first.words.take(pairs[:, 0]), second.words.take(pairs[:, 1]))]
        if not len(pairs):
            break
        ratio = float(second.lengths[pairs[:, 1]].sum() / first.lengths[pairs[:, 0]].sum())
        lexicons = _lexicons(sides, stems, pairs)
        paths = [
            _by_words(sides, stems, lexicons, span, path, ratio)
            for span, path in zip(spans, paths, strict=True)
        ]
    return [path + np.array([a.start, b.start]) for path, (a, b) in zip(paths, spans, strict=True)]


def _by_length(first: Ints, second: Ints, ratio: float) -> Ints:
    """The band widens until the path keeps clear of its edges."""
    diagonal = np.rint(np.linspace(0, len(second), len(first) + 1)) if len(first) else np.zeros(1)
    reach = _FIRST_REACH if len(first) else len(second)
    while True:
        path = best_beads(first, second, ratio, Band.around(diagonal, reach))
        is_clear = np.abs(path[:, 1] - diagonal[path[:, 0]]).max() < reach / 2
        if is_clear or reach >= len(second) or 4 * reach * len(first) > _MOST_CELLS:
            return path
        reach *= 2


def _one_to_one(path: Ints) -> Ints:
    return np.asarray(path[:-1][(np.diff(path, axis=0) == 1).all(axis=1)])


def _lexicons(sides: Sequence[Documents], stems: Sequence[Stems], pairs: Ints) -> list[_Lexicon]:
    trained = train_jointly(*(side.words.take(pairs[:, n]) for n, side in enumerate(sides)))
    numbers = [{text: n for n, text in enumerate(each.texts)} for each in stems]
    in_all = [
        np.array([own[t] for t in each.texts])
        for own, each in zip(numbers, trained.stems, strict=True)
    ]
    ends = [in_all[0][trained.cells.source], in_all[1][trained.cells.target]]
    heaviest_last, lexicons = np.argsort(trained.pairs.counts, kind="stable"), []
    for own, other in ((0, 1), (1, 0)):
        # A stem that is spelt alike on both sides is a name, until the links say otherwise.
        partners = np.array([numbers[other].get(text, -1) for text in stems[own].texts], np.int64)
        links, uses = (partners >= 0) * 2.0, np.zeros(len(partners))
        np.add.at(uses, in_all[own][trained.stems[own].of_words], 1)
        # One pair's own links are no evidence for that pair.
        learnt = heaviest_last[trained.pairs.counts[heaviest_last] > 1]
        partners[ends[own][learnt]], links[ends[own][learnt]] = (
            ends[other][learnt],
            trained.pairs.counts[learnt],
        )
        found = np.minimum(links / (uses + _UNSEEN), _MOST_RELIABLE)
        rates = np.bincount(stems[other].of_words) / len(sides[other].lengths)
        by_chance = np.minimum(1 - np.exp(-rates[partners]), np.maximum(found, 1e-9))
        losses = _WORD_WEIGHT * np.log((1 - found) / (1 - by_chance))
        gains = _WORD_WEIGHT * np.log(np.maximum(found, 1e-9) / by_chance) - losses
        lexicons.append(_Lexicon(partners, gains.astype(np.float32), losses))
    return lexicons


def _by_words(
    sides: Sequence[Documents],
    stems: Sequence[Stems],
    lexicons: Sequence[_Lexicon],
    spans: Sequence[slice],
    path: Ints,
    ratio: float,
) -> Ints:
    lengths = [side.lengths[span] for side, span in zip(sides, spans, strict=True)]
    if not all(map(len, lengths)):
        return path
    entered = path[np.searchsorted(path[:, 0], np.arange(len(lengths[0]) + 1)), 1]
    band = Band.around(np.append(entered[:-1], len(lengths[1])), _LATER_REACH)
    offsets = [
        side.words.offsets[s.start : s.stop + 1] for side, s in zip(sides, spans, strict=True)
    ]
    words = [
        (own, each.of_words, *lexicon[:2])
        for own, each, lexicon in zip(offsets, stems, lexicons, strict=True)
    ]
    losses = [
        np.diff(
            np.append(0, np.cumsum(lexicon.losses[of_words[own[0] : own[-1]]]))[own - own[0]]
        ).astype(np.float32)
        for (own, of_words, _, _), lexicon in zip(words, lexicons, strict=True)
    ]
    gains = _shared(words[0], words[1], band)
    # Any two sentences share something, which must not make a larger bead the better one.
    inside = (len(lengths[1]) - band.starts[:-1]).clip(1, band.width)
    usual = ((gains.sum(axis=1) - gains.max(axis=1)) / inside).astype(np.float32)
    evidence = WordOdds(gains - usual[:, None], losses[0] + usual / 2, losses[1] + usual.mean() / 2)
    return best_beads(lengths[0], lengths[1], ratio, band, evidence)


@kernel
def _shared(
    first: tuple[Ints, Ints, Ints, Floats], second: tuple[Ints, Ints, Ints, Floats], band: Band
) -> Floats:
    """Each side is its sentences' offsets, its words' stems, and its stems' partners and gains."""
    offsets, stems, partners, gains = first
    their_offsets, their_stems, their_partners, their_gains = second
    result = np.zeros((len(offsets) - 1, band.width), np.float32)
    has, offers = np.full(len(partners) + 1, -1), np.zeros(len(their_partners) + 1, np.float32)
    counted = np.full(len(their_partners), -1)
    for i in range(len(offsets) - 1):
        own = stems[offsets[i] : offsets[i + 1]]
        for stem in own:
            has[stem], offers[partners[stem]] = i, max(offers[partners[stem]], gains[stem])
        for place in range(min(band.width, len(their_offsets) - 1 - band.starts[i])):
            j, cell = band.starts[i] + place, i * band.width + place
            for stem in their_stems[their_offsets[j] : their_offsets[j + 1]]:
                if counted[stem] != cell:
                    counted[stem] = cell
                    result[i, place] += offers[stem] + their_gains[stem] * (
                        has[their_partners[stem]] == i
                    )
        for stem in own:
            offers[partners[stem]] = 0
    return result
