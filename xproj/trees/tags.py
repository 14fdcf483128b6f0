"""The two tag sets: the Universal Dependency Treebank's 12 tags and Universal Dependencies' 17."""

from collections.abc import Iterable, Sequence
from typing import Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Floats

TagSet = Literal["udt", "ud"]

_SHARED = ("ADJ", "ADP", "ADV", "DET", "NOUN", "NUM", "PRON", "VERB", "X")
UDT_TAGS = (*_SHARED, ".", "CONJ", "PRT")
UD_TAGS = (*_SHARED, "AUX", "CCONJ", "INTJ", "PART", "PROPN", "PUNCT", "SCONJ", "SYM")
TAG_SET_NAMES = {"ud": "UD's 17 tags", "udt": "UDT's 12 tags"}
PUNCTUATION = (".", "PUNCT")

# Kernels see a tag as its place here. Code 0 is no tag, or a tag of neither set.
TAGS = ("_", *dict.fromkeys(UDT_TAGS + UD_TAGS))
TAG_CODES = {tag: code for code, tag in enumerate(TAGS)}
NO_TAG = 0


def tag_set_of(tags: Iterable[str | None]) -> TagSet | None:
    """The set that these tags come from; None if they do not tell, or mix the two."""
    seen = set(tags) - set(_SHARED)
    udt, ud = bool(seen & set(UDT_TAGS)), bool(seen & set(UD_TAGS))
    if udt == ud:
        return None
    return "udt" if udt else "ud"


def one_hot(given: pa.StringArray, tags: Sequence[str]) -> Floats:
    """[word, tag]. A word with none of these tags has an empty row."""
    places = np.asarray(pc.index_in(given, pa.array(tags)).fill_null(-1))
    return np.asarray(places[:, None] == np.arange(len(tags)), np.float64)
