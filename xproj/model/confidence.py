"""How likely each word's head and label are to be right.

A perceptron has no probabilities. So the sentence is tagged and parsed again by copies of the
model that each lack half of its feature templates, and a word's confidence follows how many of
them agree (after Mejer and Crammer 2012, who perturb the weights).
"""

from dataclasses import replace
from typing import Any, TypeVar, cast

import numpy as np
import pyarrow.compute as pc

from xproj.base.arrays import Floats
from xproj.encoder.parser import EncoderParser
from xproj.ensembles.combined import Cascade, VotingParser
from xproj.evaluation.attachment import judge
from xproj.parser.parser import Classifier, Parser
from xproj.trees.protocols import AnyParser, AnyTagger
from xproj.trees.sentences import ROOT, UNKNOWN, Sentences

Part = TypeVar("Part")

_COPIES, _BEAM = 8, 2
# Rounded from a logistic regression on the panel's dev sets (docs/annotating.md).
_BIAS, _AGREEMENT, _IN_SENTENCE, _LOG_LENGTH, _IS_ROOT = -1.5, 3.0, 0.55, -0.42, -0.2
# Self-training makes an encoder's head far too sure, so its own odds are scaled down.
_HEAD_BIAS, _HEAD_SLOPE, _NEARLY_NONE = -0.52, 0.37, 1e-5


def confidences(
    parser: AnyParser, tagger: AnyTagger | None, given: Sentences, parsed: Sentences, threads: int
) -> Floats:
    """`parsed` is what the model made of `given`. An arc that was given has 1."""
    if not given.words:
        return np.zeros(0)
    whole = given.lengths > 0
    given, parsed = given.take(whole), parsed.take(whole)
    if isinstance(parser, EncoderParser):
        own = parser.weighted_parse(given, threads=threads, constrained=True).weights
        own = own.astype(np.float64).clip(_NEARLY_NONE, 1 - _NEARLY_NONE)
        sureness = _probability(_HEAD_BIAS + _HEAD_SLOPE * np.log(own / (1 - own)))
    else:
        sureness = _calibrated(_agreement(parser, tagger, given, parsed, threads), parsed)
    is_given = (given.heads == parsed.heads) & np.asarray(given.labels.is_valid())
    sureness = np.select([parsed.heads == UNKNOWN, is_given], [0, 1], sureness)
    return np.asarray(sureness.astype(np.float64).round(2))


def _agreement(
    parser: AnyParser, tagger: AnyTagger | None, given: Sentences, parsed: Sentences, threads: int
) -> Floats:
    """The share of the copies that give each word its head and label."""
    random, votes = np.random.default_rng(1), np.zeros(given.words)
    for _ in range(_COPIES):
        words, weaker = given, _thinned(tagger, random)
        if weaker is not None and given.tags.null_count:
            words = replace(given, tags=pc.coalesce(given.tags, weaker.tag(given, threads).tags))
        other = _thinned(parser, random).parse(words, beam=_BEAM, threads=threads, constrained=True)
        votes += judge(parsed, other, punctuation=True).labelled
    return votes / _COPIES


def _calibrated(agreed: Floats, parsed: Sentences) -> Floats:
    of_sentence = np.add.reduceat(agreed, parsed.offsets[:-1]) / parsed.lengths
    lengths = np.abs(parsed.head_places - np.arange(parsed.words)) * (parsed.head_places >= 0)
    odds = _BIAS + _AGREEMENT * agreed + _IN_SENTENCE * np.repeat(of_sentence, parsed.lengths)
    odds += _LOG_LENGTH * np.log1p(lengths) + _IS_ROOT * (parsed.heads == ROOT)
    return _probability(odds)


def _probability(log_odds: Floats) -> Floats:
    return np.asarray(1 / (1 + np.exp(-log_odds)))


def _thinned(part: Part, random: np.random.Generator) -> Part:
    """It shares the weights, which keep their meaning in any set of templates."""
    held: Any = part
    if isinstance(held, Parser):
        moves, labeller = _thinned(held.moves, random), _thinned(held.labeller, random)
        held = replace(held, moves=moves, labeller=labeller)
    elif isinstance(held, VotingParser | Cascade):
        members: list[Any] = [m._replace(parser=_thinned(m.parser, random)) for m in held.members]
        held = type(held)(members)
    elif templates := getattr(held, "templates", None):
        half = tuple(random.permutation(templates)[: (len(templates) + 1) // 2].tolist())
        is_tuple = isinstance(held, Classifier)
        held = held._replace(templates=half) if is_tuple else replace(held, templates=half)
    return cast(Part, held)
