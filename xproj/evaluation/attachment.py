"""Attachment scores, as the CoNLL 2018 shared task defines them (Zeman et al. 2018).

As in the projection papers, words whose gold tag is punctuation are left out unless asked for.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Bools, Ints
from xproj.trees.sentences import ROOT, UNKNOWN, Sentences
from xproj.trees.tags import PUNCTUATION

UNMATCHED = -1

_ROOT_PLACE, _NO_PLACE = -2, -3


class Scores(NamedTuple):
    """Percentages: accuracy where the words are the same, and F1 where they differ."""

    uas: float
    las: float
    tags: float  # over all words, punctuation too
    words: int  # the gold words that UAS and LAS count
    sentences: int


class Verdicts(NamedTuple):
    """For each gold word, whether it is scored, has the right head, and also the right label."""

    counted: Bools
    attached: Bools
    labelled: Bools


def score(
    gold: Sentences, system: Sentences, punctuation: bool = False, matches: Ints | None = None
) -> Scores:
    """Score `system`, ignoring label subtypes and words whose gold head is unknown.

    If the words differ, `matches` gives for each gold word its place in `system`, or UNMATCHED.
    """
    counted, attached, labelled = judge(gold, system, punctuation, matches)
    matches = np.arange(gold.words) if matches is None else matches
    in_gold = np.flatnonzero(matches != UNMATCHED)
    in_system = matches[in_gold]
    system_counted = punctuation | ~is_punctuation(system)
    system_counted[in_system] = counted[in_gold]
    total = int(counted.sum() + system_counted.sum())
    tagged = _equal(gold.tags.take(in_gold), system.tags.take(in_system))
    return Scores(
        uas=f1(int(attached.sum()), total),
        las=f1(int(labelled.sum()), total),
        tags=f1(int(tagged.sum()), gold.words + system.words),
        words=int(counted.sum()),
        sentences=len(gold),
    )


def judge(
    gold: Sentences, system: Sentences, punctuation: bool = False, matches: Ints | None = None
) -> Verdicts:
    """What `score` adds up."""
    if matches is None:
        if not np.array_equal(gold.offsets, system.offsets):
            raise ValueError("the sentences have different words, so `matches` is needed")
        matches = np.arange(gold.words)
    counted = (gold.heads != UNKNOWN) & (punctuation | ~is_punctuation(gold))
    wanted = _head_places(gold)
    wanted = np.where(wanted >= 0, matches[wanted.clip(0)], wanted)
    attached = counted & (matches != UNMATCHED) & (wanted != _NO_PLACE)
    attached &= wanted == _head_places(system)[matches]
    same_label = _equal(main_labels(gold), main_labels(system).take(matches.clip(0)))
    return Verdicts(counted, attached, attached & same_label)


def f1(correct: int, gold_and_system: int) -> float:
    return 200 * correct / gold_and_system if gold_and_system else 0.0


def is_punctuation(sentences: Sentences) -> Bools:
    return np.array(pc.is_in(sentences.tags, pa.array(PUNCTUATION)), np.bool_)


def _head_places(sentences: Sentences) -> Ints:
    """Each word's head as a place in the batch, since the two sides' sentences may differ."""
    heads, lengths = sentences.heads, sentences.lengths
    places = heads - 1 + np.repeat(sentences.offsets[:-1], lengths)
    places[heads == ROOT] = _ROOT_PLACE
    places[(heads < ROOT) | (heads > np.repeat(lengths, lengths))] = _NO_PLACE
    return np.asarray(places)


def main_labels(sentences: Sentences) -> pa.StringArray:
    """The labels without their subtypes; `_` where there is none."""
    labels = sentences.labels.dictionary_encode(null_encoding="encode")
    parts = pc.split_pattern(labels.dictionary.fill_null("_"), ":")
    return pc.list_element(parts, 0).take(labels.indices)


def without_subtypes(trees: Sentences) -> Sentences:
    return replace(trees, labels=pc.if_else(trees.labels.is_valid(), main_labels(trees), None))


def _equal(one: pa.StringArray, other: pa.StringArray) -> Bools:
    return np.array(pc.equal(one.fill_null("_"), other.fill_null("_")), np.bool_)
