"""The forms that a tokeniser lists, as a table of hashed prefixes that a kernel can walk."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Ints
from xproj.base.kernels import inline

ABSENT, PREFIX, WHOLE, PROCLITIC, ENCLITIC = 0, 1, 2, 4, 8

_BASE, _MODULUS = 1_000_003, 1 << 42  # their product fits an int64


class Listed(NamedTuple):
    keys: Ints  # sorted
    kinds: Ints

    @classmethod
    def of(cls, forms_by_kind: Mapping[int, Iterable[str]]) -> "Listed":
        kinds: defaultdict[int, int] = defaultdict(int)
        for kind, forms in forms_by_kind.items():
            for form in forms:
                key = 0
                for character in form:
                    key = (key * _BASE + ord(character)) % _MODULUS
                    kinds[key] |= PREFIX
                kinds[key] |= kind
        keys = sorted(kinds)
        return cls(np.array(keys, np.int64), np.array([kinds[key] for key in keys], np.int64))


@inline
def extended(key: int, character: int) -> int:
    return (key * _BASE + character) % _MODULUS


@inline
def kind_of_key(listed: Listed, key: int) -> int:
    low, high = 0, len(listed.keys)
    while low < high:
        middle = (low + high) // 2
        if listed.keys[middle] < key:
            low = middle + 1
        else:
            high = middle
    kind: int = listed.kinds[low] if low < len(listed.keys) and listed.keys[low] == key else ABSENT
    return kind
