"""Hashed features of a word's spelling, which need no encoder to have seen the language."""

from itertools import groupby
from unicodedata import category
from zlib import crc32

import numpy as np

from xproj.base.arrays import Ints
from xproj.trees.sentences import Sentences

BUCKETS = 2**16
NO_FEATURE = 0

_PREFIXES, _SUFFIXES = (2, 3, 4, 6), (1, 2, 3, 4)
FEATURES = 2 + len(_PREFIXES) + len(_SUFFIXES)


def character_features(sentences: Sentences) -> Ints:
    """[word, feature]: buckets for its form, its shape, and its first and last letters."""
    forms = sentences.forms.dictionary_encode()
    rows = np.array([_buckets(form) for form in forms.dictionary.to_pylist()], np.int32)
    return rows.reshape(-1, FEATURES).take(np.asarray(forms.indices), axis=0)


def _buckets(form: str) -> list[int]:
    folded = form.casefold().replace("’", "'")
    shape = "".join(kind for kind, _ in groupby(map(category, form)))
    features = [folded, shape, *(folded[:n] for n in _PREFIXES), *(folded[-n:] for n in _SUFFIXES)]
    return [
        1 + crc32(feature.encode(), kind) % (BUCKETS - 1) for kind, feature in enumerate(features)
    ]
