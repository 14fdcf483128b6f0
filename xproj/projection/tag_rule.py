"""Which tags a link may join (Rasooli and Collins 2015), and the way between the two tag sets."""

from dataclasses import replace
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Bools
from xproj.projection.settings import TagRule
from xproj.trees.sentences import Sentences
from xproj.trees.tags import NO_TAG, TAGS, TagSet

UD_OF_UDT = {".": "PUNCT", "CONJ": "CCONJ", "PRT": "PART"}
UDT_OF_UD = {ud: udt for udt, ud in UD_OF_UDT.items()} | {
    "AUX": "VERB",
    "INTJ": "X",
    "PROPN": "NOUN",
    "SCONJ": "CONJ",
    "SYM": "X",
}

# Symmetric, and not transitive. A UD tag counts as the coarser tag that it maps to.
_SIMILAR = (
    {"ADJ", "ADV"},
    {"ADV", "PRT"},
    {"ADJ", "PRON"},
    {"DET", "NUM"},
    {"DET", "PRON"},
    {"DET", "NOUN"},
    {"PRON", "NOUN"},
    {"NUM", "X"},
    {"X", "."},
)


@cache
def compatible_tags(rule: TagRule) -> Bools:
    """A table over two tag codes. A word with no tag is no evidence against its link."""
    table = np.array([[_compatible(rule, one, other) for other in TAGS] for one in TAGS])
    table[NO_TAG, :] = table[:, NO_TAG] = True
    return table


def _compatible(rule: TagRule, one: str, other: str) -> bool:
    if rule == "strict":
        return UD_OF_UDT.get(one, one) == UD_OF_UDT.get(other, other)
    coarse = {UDT_OF_UD.get(one, one), UDT_OF_UD.get(other, other)}
    return rule == "off" or len(coarse) == 1 or coarse in _SIMILAR


def convert_tags(sentences: Sentences, tag_set: TagSet) -> Sentences:
    """The sentences with their tags in this set. Towards UD, AUX and PROPN cannot be recovered."""
    mapping = UD_OF_UDT if tag_set == "ud" else UDT_OF_UD
    mapped = pa.array(mapping.values()).take(pc.index_in(sentences.tags, pa.array(mapping.keys())))
    return replace(sentences, tags=pc.coalesce(mapped, sentences.tags))
