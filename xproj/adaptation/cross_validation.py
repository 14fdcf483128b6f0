"""How far to trust a gold sample against projection, and what that scores on held-out gold."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.adaptation.parser import tuned_on_trees
from xproj.adaptation.raw_text import Recut
from xproj.base.arrays import Ints
from xproj.evaluation.attachment import UNMATCHED, judge
from xproj.parser.parser import Parser
from xproj.tagger.training import jackknife
from xproj.trees.protocols import AnyTagger
from xproj.trees.sentences import Sentences


class Level(NamedTuple):
    kept: float  # of the tagger's weights
    inertia: float  # of the parser's


# Of trust in the sample. The first wins a tie, and serves where there is too little to choose by.
LEVELS = {"medium": Level(0.7, 2), "low": Level(0.9, 4), "high": Level(0.5, 1)}
USUAL = next(iter(LEVELS))

FOLDS, _ENOUGH_WORDS = 5, 4000

TagLearner = Callable[[Sentences, Level], AnyTagger]


@dataclass(frozen=True)
class HeldOut:
    """Percentages; None where the sample has no such annotation."""

    las: float | None
    uas: float | None
    tags: float | None


@dataclass(frozen=True)
class Validation:
    """`before` and `after` are from raw text, if there is a score `on_gold_words` too."""

    trust: str = USUAL
    folds: int = 0
    words: int = 0  # held out, in all
    before: HeldOut | None = None  # without the sample
    after: HeldOut | None = None
    margin: float | None = None  # of the LAS after: its 95% interval reaches so far each way
    on_gold_words: HeldOut | None = None  # with the sample


def cross_validated(
    gold: Sentences,
    parser: Parser,
    tagger: AnyTagger | None,
    learn_tags: TagLearner | None,
    raw: tuple[Recut, Recut] | None = None,
) -> tuple[Validation, Sentences]:
    """With the sample as `jackknifed` gives it. `parser` and `tagger` must not have seen it.

    With no tagger, the held-out sentences keep their gold tags. `raw` needs one: it is the
    sample's text as it is cut without the sample, and with the other folds.
    """
    if len(gold) < 2:
        return Validation(), gold
    folds = _folds(gold)
    sizes = np.cumsum([gold.lengths[fold].sum() for fold in folds])
    scored = folds[: int(np.searchsorted(sizes, _ENOUGH_WORDS)) + 1]
    order, noisy = np.concatenate(scored), jackknifed(gold, learn_tags)
    held_out, texts = gold.take(order), [gold, *[each.words for each in (raw or ())[1:]]]

    def parsed(level: Level, fold: Ints) -> list[Sentences]:
        rest = np.setdiff1d(np.arange(len(gold)), fold)
        own = learn_tags(gold.take(rest), level) if learn_tags else None
        trees = with_own_tags(gold.take(rest), noisy.take(rest))
        tuned = tuned_on_trees(parser, trees, level.inertia, once=True)
        return [_parsed(each.take(fold), own, tuned) for each in texts]

    results = {
        name: list(map(Sentences.concat, zip(*(parsed(level, f) for f in scored), strict=True)))
        for name, level in LEVELS.items()
    }
    same = np.arange(held_out.words)
    scores = {name: _scores(held_out, result[0], same) for name, result in results.items()}
    best = max(scores, key=lambda name: (scores[name].las or 0) + (scores[name].tags or 0))
    unaided = raw[0].words.take(order) if raw else held_out
    matches = [each.places(order) for each in raw] if raw else [same, same]
    before = _scores(held_out, _parsed(unaided, tagger, parser), matches[0])
    after = _scores(held_out, results[best][-1], matches[1])
    if tagger is None:
        before, after = replace(before, tags=None), replace(after, tags=None)
    margin, on_gold = _margin(held_out, results[best][-1], matches[1]), raw and scores[best]
    return Validation(best, len(scored), held_out.words, before, after, margin, on_gold), noisy


def jackknifed(gold: Sentences, learn_tags: TagLearner | None) -> Sentences:
    """Each sentence with the tags of a tagger that learnt from the others."""
    if learn_tags is None:
        return gold
    return jackknife(gold, lambda rest: learn_tags(rest, LEVELS[USUAL]), _folds(gold))


def with_own_tags(gold: Sentences, noisy: Sentences) -> Sentences:
    """The trees twice, so that the parser also learns from such tags as it will meet."""
    return Sentences.concat([replace(gold, tags=pc.coalesce(gold.tags, noisy.tags)), noisy])


def _folds(gold: Sentences) -> list[Ints]:
    return [np.arange(first, len(gold), FOLDS) for first in range(min(FOLDS, len(gold)))]


def _parsed(words: Sentences, tagger: AnyTagger | None, parser: Parser) -> Sentences:
    return parser.parse(tagger.tag(words) if tagger else words)


def _scores(gold: Sentences, parsed: Sentences, matches: Ints) -> HeldOut:
    """As F1, where the words differ. The sample may be only partly annotated."""

    def percent(right: int, total: int) -> float | None:
        both = int(total) * (1 + parsed.words / gold.words)
        return round(200 * int(right) / both, 2) if total else None

    counted, attached, labelled = judge(gold, parsed, matches=matches)
    has_label = counted & np.asarray(gold.labels.is_valid())
    tags = parsed.tags.take(pa.array(matches, mask=matches == UNMATCHED))
    same_tags = np.asarray(pc.equal(gold.tags, tags).fill_null(False))
    return HeldOut(
        percent(labelled.sum(), has_label.sum()),
        percent(attached.sum(), counted.sum()),
        percent(same_tags.sum(), gold.words - gold.tags.null_count),
    )


def _margin(gold: Sentences, parsed: Sentences, matches: Ints) -> float | None:
    """By the standard error of a ratio, since a sentence's errors go together."""
    counted, _, labelled = judge(gold, parsed, matches=matches)
    counted &= np.asarray(gold.labels.is_valid())
    sentence_of = np.repeat(np.arange(len(gold)), gold.lengths)
    words, right = (np.bincount(sentence_of, each, len(gold)) for each in (counted, labelled))
    if (sentences := int((words > 0).sum())) < 2:
        return None
    squares = ((right - words * right.sum() / words.sum()) ** 2).sum()
    return round(float(196 * np.sqrt(squares * sentences / (sentences - 1)) / words.sum()), 1)
