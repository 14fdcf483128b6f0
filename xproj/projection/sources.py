"""One source language's side of a batch of target sentences, and its unusable sentences."""

from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Bools, Ints, run_totals
from xproj.projection.reasons import Dropped
from xproj.projection.settings import Heuristic
from xproj.projection.symmetrise import symmetrise
from xproj.trees.links import Links
from xproj.trees.projectivity import well_formed
from xproj.trees.sentences import Sentences


class Source(NamedTuple):
    """Row `i` of each field goes with target sentence `i`; it is empty where the source lacks it.

    Links name the source word first. With no `reverse`, `forward` is already symmetrised.
    """

    sentences: Sentences
    forward: Links
    reverse: Links | None = None


def usable_links(target: Sentences, source: Source, heuristic: Heuristic) -> tuple[Links, Ints]:
    """The symmetrised links, and each sentence's fault as a `Dropped` code.

    A sentence with a fault is left without links, so kernels may index by what remains.
    """
    faults = faults_of(target, source)
    links = symmetrise(source.forward, source.reverse, heuristic)
    if links.lengths[faults != 0].any():
        links = links.only(np.repeat(faults == 0, links.lengths))
    return links, faults


def faults_of(target: Sentences, source: Source) -> Ints:
    """A `Dropped` code for each sentence; 0 if its tree and its links can be used."""
    trees = source.sentences
    if not len(target) == len(trees) == len(source.forward):
        raise ValueError("a source needs one row for each target sentence")
    faults = np.zeros(len(target), np.int8)
    for given in (source.forward, source.reverse):
        if given is not None:
            outside = ~given.in_range(trees.lengths, target.lengths)
            faults[_any_in_row(outside, given.offsets)] = Dropped.LINK_OUT_OF_RANGE
    faults[~well_formed(trees.heads, trees.offsets)] = Dropped.BAD_SOURCE_TREE
    faults[trees.lengths == 0] = Dropped.NO_SOURCE
    return faults


def _any_in_row(flags: Bools, offsets: Ints) -> Bools:
    if not flags.any():
        return np.zeros(len(offsets) - 1, np.bool_)
    return run_totals(flags, offsets) > 0
