"""Building a cascade: who is competent where, and a partial parser for each (Aufrant 2018)."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Bools
from xproj.base.progress import progress
from xproj.ensembles.combined import Cascade, CascadeStep, Voter
from xproj.ensembles.regions import KINDS, arc_kinds, share_out, within
from xproj.ensembles.tree_vote import vote_trees
from xproj.ensembles.tuning import fine_tune, train_small
from xproj.parser.parser import Parser
from xproj.parser.settings import ParserSettings
from xproj.trees.protocols import AnyParser
from xproj.trees.sentences import UNKNOWN, Sentences

FOLDS = 3
_SPECIALISING_EPOCHS = 3


class Candidate(NamedTuple):
    name: str
    parser: AnyParser
    trial: Sentences  # its parse of the reference sentences, made without having learnt them
    treebank: Sentences | None  # what it learnt from, if it can be trained again


def cascade_from_sample(
    voters: Sequence[Voter],
    treebanks: Mapping[str, Sentences],
    sample: Sentences,
    settings: ParserSettings,
) -> Cascade:
    """Of the voters, and of parsers that learn the sample, as they do on held-out sentences."""
    learners: dict[str, Callable[[Sentences], AnyParser]] = {}
    if voters:
        learners["sources tuned on the sample"] = partial(fine_tune, voters, settings=settings)
    learners["sample"] = partial(train_small, settings=settings)
    tags_only = replace(settings, lexical=False)
    learners["sample without words"] = partial(train_small, settings=tags_only)

    candidates = []
    with progress("trying parsers on the sample", len(learners)) as advance:
        for name, learn in learners.items():
            candidates.append(Candidate(name, learn(sample), _held_out(learn, sample), sample))
            advance(1)
    return _cascade(sample, candidates + _tried(voters, treebanks, sample))


def cascade_from_similarity(
    voters: Sequence[Voter], treebanks: Mapping[str, Sentences], text: Sentences
) -> Cascade:
    """With no gold trees, the voters' weighted vote on tagged target text stands in for them."""
    candidates = _tried(voters, treebanks, text)
    # Flatter than KL-BEAM's weights, under which the closest source often outvotes all the rest.
    weights = [voter.weight**0.5 for voter in voters]
    reference = vote_trees([candidate.trial for candidate in candidates], weights)
    return _cascade(reference, candidates)


def _tried(
    voters: Sequence[Voter], treebanks: Mapping[str, Sentences], text: Sentences
) -> list[Candidate]:
    return [Candidate(name, p, p.parse(text), treebanks.get(name)) for name, p, _ in voters]


def _held_out(learn: Callable[[Sentences], AnyParser], sample: Sentences) -> Sentences:
    places = np.arange(len(sample))
    folds = np.array_split(places, min(FOLDS, len(sample)))
    return Sentences.concat(
        [learn(sample.take(np.delete(places, fold))).parse(sample.take(fold)) for fold in folds]
    )


def _cascade(reference: Sentences, candidates: Sequence[Candidate]) -> Cascade:
    regions, last = share_out(reference, [candidate.trial for candidate in candidates])
    stages, earlier = [], np.zeros(KINDS, np.bool_)
    for place, region in regions.items():
        name, parser, _, treebank = candidates[place]
        if isinstance(parser, Parser) and treebank is not None:
            parser = specialised(parser, treebank, region, earlier)
        stages.append(CascadeStep(name, parser, region))
        earlier = earlier | region
    return Cascade([*stages, CascadeStep(candidates[last].name, candidates[last].parser, None)])


def specialised(parser: Parser, treebank: Sentences, region: Bools, earlier: Bools) -> Parser:
    """A partial parser: it attaches the words of its region, and leaves the others headless.

    It also learns the earlier regions' arcs, part of them as constraints, as it will meet them.
    """
    partial_trees = within(treebank, region | earlier)
    known = partial_trees.heads != UNKNOWN
    given = (known & earlier[arc_kinds(treebank)]).sum() / (known.sum() + 1)
    settings = replace(
        parser.settings, partial=True, constrained=float(given), epochs=_SPECIALISING_EPOCHS
    )
    return train_small(partial_trees, settings, parser)
