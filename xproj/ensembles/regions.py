"""Regions of competence: the kinds of arc that each parser of a cascade is to predict.

An arc's kind is its word's tag, its head's tag and its direction. A region is a mask over kinds.
"""

from collections.abc import Sequence

import numpy as np

from xproj.base.arrays import Bools, Ints
from xproj.trees.editing import head_places, original_order
from xproj.trees.sentences import ROOT, UNKNOWN, Sentences
from xproj.trees.tags import TAGS

_ROOT_TAG = len(TAGS)
_SHAPE = (len(TAGS), len(TAGS) + 1, 2)
KINDS = int(np.prod(_SHAPE))
_STANDARD_ERRORS = 2  # by which a parser must beat the last one to take a kind of arc from it


def arc_kinds(sentences: Sentences) -> Ints:
    tags = sentences.tag_codes
    head_tags = np.where(sentences.heads > ROOT, tags[head_places(sentences)], _ROOT_TAG)
    head_follows = sentences.heads > original_order(sentences)
    return np.asarray(np.ravel_multi_index((tags, head_tags, head_follows), _SHAPE))


def kind_names(region: Bools) -> list[str]:
    """Such as DET<NOUN and VERB>NOUN: the tags in sentence order, pointing at the dependant."""
    heads = (*TAGS, "ROOT")
    return [
        f"{TAGS[word]}<{heads[head]}" if head_follows else f"{heads[head]}>{TAGS[word]}"
        for word, head, head_follows in np.argwhere(region.reshape(_SHAPE))
    ]


def region_of(names: Sequence[str]) -> Bools:
    return np.isin(kind_names(np.ones(KINDS, np.bool_)), names)


def within(sentences: Sentences, region: Bools, also: Bools | None = None) -> Sentences:
    """Only the arcs of the region, and those of the words marked in `also`."""
    kept = region[arc_kinds(sentences)]
    if also is not None:
        kept |= also
    return sentences.only_arcs(kept)


def share_out(reference: Sentences, parses: Sequence[Sentences]) -> tuple[dict[int, Bools], int]:
    """Regions by parser, most precise first, and the parser that is to finish the tree.

    That last one is the best overall. Another takes a kind of arc only if its arcs of that kind
    mend clearly more of the last one's errors than they add (a sign test), since a small sample
    shows many differences that are chance.
    """
    known = reference.heads != UNKNOWN
    right = [(parse.heads == reference.heads)[known] for parse in parses]
    kinds = [arc_kinds(parse)[known] for parse in parses]
    last = int(np.argmax([hits.sum() for hits in right]))

    gains = np.zeros((len(parses), KINDS))
    for parser, (hits, kind) in enumerate(zip(right, kinds, strict=True)):
        mended = np.bincount(kind[hits & ~right[last]], minlength=KINDS)
        broken = np.bincount(kind[~hits & right[last]], minlength=KINDS)
        clear = mended - broken > _STANDARD_ERRORS * np.sqrt(mended + broken)
        gains[parser] = clear * (mended - broken)
    owners = np.where(gains.any(axis=0), gains.argmax(axis=0), last)

    regions = {p: owners == p for p in np.unique(owners).tolist() if p != last}
    precision = {p: right[p][region[kinds[p]]].mean() for p, region in regions.items()}
    return {p: regions[p] for p in sorted(regions, key=lambda p: -precision[p])}, last
