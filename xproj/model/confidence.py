"""How likely each word's head and label are to be right.

A perceptron has no probabilities. So the sentence is parsed again, greedily, by four halves of
the feature templates, two of them on the runners-up of doubtful tags (after Mejer and Crammer 2012,
who perturb the weights). A logistic function weighs their agreement, the tagger's own probabilities
and the arc's length.
"""

from dataclasses import replace
from typing import Any, TypeVar, cast

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Floats
from xproj.encoder.parser import EncoderParser
from xproj.ensembles.combined import Cascade, VotingParser
from xproj.evaluation.attachment import judge
from xproj.parser.parser import Classifier, Parser
from xproj.perceptron.threads import map_pieces
from xproj.tagger.crf.tagger import CrfTagger
from xproj.trees.protocols import AnyParser, AnyTagger
from xproj.trees.sentences import UNKNOWN, Sentences

Part = TypeVar("Part")

_HALVES = 4  # two ways to deal the templates out: one at a time, and two at a time
_CLOSE_SECOND = 0.25  # the probability from which a second tag is tried
_FIRM_TAG, _DISPUTED_TAG = 0.9, 0.5  # for a tagger with no probabilities
# Of `predictors`, rounded from a fit on the panel's dev sets (benchmarks/fits/confidence.py --fit).
_WEIGHTS = np.array([-3.5, 2.45, 1.35, 1.0, 0.85, 0.3, -0.45])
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
        sureness = _probability(
            (predictors(parser, tagger, given, parsed, threads) * _WEIGHTS).sum(1)
        )
    is_given = (given.heads == parsed.heads) & np.asarray(given.labels.is_valid())
    sureness = np.select([parsed.heads == UNKNOWN, is_given], [0, 1], sureness)
    return np.asarray(sureness.astype(np.float64).round(2))


def predictors(
    parser: AnyParser, tagger: AnyTagger | None, given: Sentences, parsed: Sentences, threads: int
) -> Floats:
    """[word, predictor]. No sentence may be empty."""
    other_tags, sure = _second_opinion(tagger, given, parsed, threads)
    agreed = np.zeros(given.words)
    for half in range(_HALVES):
        words = replace(given, tags=other_tags if half % 2 else parsed.tags)
        other = _halved(parser, half).parse(words, beam=1, threads=threads, constrained=True)
        agreed += judge(parsed, other, punctuation=True).labelled / _HALVES
    has_head = parsed.head_places >= 0
    of_sentence = np.add.reduceat(agreed, parsed.offsets[:-1]) / parsed.lengths
    columns = (
        np.ones(parsed.words),
        agreed,
        np.repeat(of_sentence, parsed.lengths),
        sure,
        np.where(has_head, sure[parsed.head_places], 1),
        np.asarray(given.tags.is_valid()),
        np.log1p(np.abs(parsed.head_places - np.arange(parsed.words)) * has_head),
    )
    return np.column_stack(columns)


def _second_opinion(
    tagger: AnyTagger | None, given: Sentences, parsed: Sentences, threads: int
) -> tuple[pa.StringArray, Floats]:
    """Other tags where they are doubtful, and each first tag's probability."""
    if tagger is None or not given.tags.null_count:
        return parsed.tags, np.ones(given.words)
    if isinstance(tagger, CrfTagger):
        marginals = np.concatenate(map_pieces(tagger.marginals, given, threads))
        words, best = np.arange(given.words), marginals.argmax(axis=1)
        sure, marginals[words, best] = marginals[words, best], 0
        second = marginals.argmax(axis=1)
        chosen = np.where(marginals[words, second] > _CLOSE_SECOND, second, best)
        tags = pa.array(tagger.tags, pa.string()).take(chosen)
    else:
        tags = _halved(tagger, 0).tag(given, threads).tags
        sure = np.where(pc.equal(tags, parsed.tags).fill_null(False), _FIRM_TAG, _DISPUTED_TAG)
    return pc.coalesce(given.tags, tags), np.where(given.tags.is_valid(), 1, sure)


def _probability(log_odds: Floats) -> Floats:
    return np.asarray(1 / (1 + np.exp(-log_odds)))


def _halved(part: Part, half: int) -> Part:
    """It shares the weights, which keep their meaning in any set of templates."""
    held: Any = part
    if isinstance(held, Parser):
        moves, labeller = _halved(held.moves, half), _halved(held.labeller, half)
        held = replace(held, moves=moves, labeller=labeller)
    elif isinstance(held, VotingParser | Cascade):
        members: list[Any] = [m._replace(parser=_halved(m.parser, half)) for m in held.members]
        held = type(held)(members)
    elif templates := getattr(held, "templates", None):
        run, side = divmod(half, 2)
        own = tuple(each for n, each in enumerate(templates) if (n >> run) % 2 == side)
        is_tuple = isinstance(held, Classifier)
        held = held._replace(templates=own) if is_tuple else replace(held, templates=own)
    return cast(Part, held)
