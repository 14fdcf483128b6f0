"""Several parsers as one, by the mean of their weights. It errs less, and is no slower."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xproj.base.arrays import Floats
from xproj.parser.moves import System
from xproj.parser.parser import Classifier, Parser
from xproj.perceptron.templates import ROW_WIDTH
from xproj.perceptron.weights import LIMIT, MAX_CLASSES


def averaged_parser(parsers: Sequence[Parser]) -> Parser:
    """The first, with the weights of the others wherever they mean the same."""
    first = parsers[0]
    moves = [p.moves for p in parsers if _makes_same_moves(p, first)]
    labellers = [
        p.labeller
        for p in parsers
        if (p.labels, p.labeller.templates, len(p.labeller.weights))
        == (first.labels, first.labeller.templates, len(first.labeller.weights))
    ]
    return replace(first, moves=_mean(moves), labeller=_mean(labellers)).compacted()


def _makes_same_moves(one: Parser, other: Parser) -> bool:
    return (
        System.of(one.settings) == System.of(other.settings)
        and one.moves.templates == other.moves.templates
    )


def _mean(classifiers: Sequence[Classifier]) -> Classifier:
    if len(classifiers) == 1:
        return classifiers[0]
    size = max(len(each.weights) for each in classifiers)
    mean = np.zeros(size, np.float32)
    for each in classifiers:
        mean += _grown(each, size) / len(classifiers)
    scale = LIMIT / max(float(np.abs(mean).max()), 1.0)
    return Classifier(classifiers[0].templates, np.rint(mean * scale).astype(np.int16), scale)


def _grown(classifier: Classifier, size: int) -> Floats:
    """A row is the top bits of a hash, so a table twice the size has each row twice."""
    weights = classifier.weights / np.float32(classifier.scale)
    rows, padding = weights[:-MAX_CLASSES].reshape(-1, ROW_WIDTH), weights[-MAX_CLASSES:]
    return np.append(rows.repeat((size - MAX_CLASSES) // rows.size, axis=0), padding)
