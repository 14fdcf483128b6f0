"""Words as numbers: hashes of their forms, affixes, shapes and clusters."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Array, Ints
from xproj.base.kernels import kernel

_FNV_START, _FNV_PRIME = np.uint64(0xCBF29CE484222325), np.uint64(0x100000001B3)
_MIXER, _HALF = np.uint64(0xFF51AFD7ED558CCD), np.uint64(32)
_SHAPE_RULES = ((r"\p{Lu}\p{Lu}+", "AA"), (r"\p{Lu}", "A"), (r"[\p{Ll}\p{Lo}\p{M}]+", "a"))


class Vocabulary(NamedTuple):
    """The distinct forms of a batch, so that string work is done once for each."""

    forms: pa.StringArray
    folded: pa.StringArray  # lower case, each run of digits as 0
    of_word: Ints  # each running word's place among them

    @classmethod
    def of(cls, forms: pa.StringArray) -> "Vocabulary":
        encoded = forms.fill_null("").dictionary_encode()
        return cls(encoded.dictionary, fold(encoded.dictionary), encoded.indices.to_numpy())

    def suffixes(self, letters: int) -> Ints:
        return hashes(pc.utf8_slice_codeunits(self.folded, -letters))

    def prefixes(self, letters: int) -> Ints:
        return hashes(pc.utf8_slice_codeunits(self.folded, 0, letters))

    def cases(self) -> Ints:
        """Coarser than `shapes`, and far quicker."""
        tests = pc.utf8_is_lower, pc.utf8_is_title, pc.utf8_is_upper, pc.utf8_is_alpha
        bits = [np.asarray(test(self.forms), np.uint32) << n for n, test in enumerate(tests)]
        return np.asarray(np.bitwise_or.reduce(bits) + 2, np.uint32)

    def shapes(self) -> Ints:
        shapes = pc.replace_substring_regex(self.forms, r"\p{Nd}+", "0")
        for pattern, mark in _SHAPE_RULES:
            shapes = pc.replace_substring_regex(shapes, pattern, mark)
        return hashes(shapes)


class WordTable(NamedTuple):
    """A number for each of some folded words, such as its cluster; other words get 0."""

    keys: Ints  # the words' hashes, sorted
    values: Ints

    @classmethod
    def of_clusters(cls, clusters: Mapping[str, str] | None) -> "WordTable":
        words, names = list(clusters or {}), list((clusters or {}).values())
        keys, first = np.unique(hashes(fold(pa.array(words, pa.string()))), return_index=True)
        return cls(keys, hashes(pa.array(names, pa.string()))[first])

    @classmethod
    def from_arrays(cls, name: str, arrays: Mapping[str, Array]) -> "WordTable":
        return cls(arrays[f"{name}_keys"], arrays[f"{name}_values"])

    def to_arrays(self, name: str) -> dict[str, Array]:
        return {f"{name}_keys": self.keys, f"{name}_values": self.values}

    def look_up(self, words: Ints) -> Ints:
        if not len(self.keys):
            return np.zeros(len(words), np.uint32)
        places = np.minimum(np.searchsorted(self.keys, words), len(self.keys) - 1)
        return np.where(self.keys[places] == words, self.values[places], 0).astype(np.uint32)


def fold(forms: pa.StringArray) -> pa.StringArray:
    return pc.replace_substring_regex(pc.utf8_lower(forms), r"\p{Nd}+", "0")


def hashes(strings: pa.StringArray) -> Ints:
    """A uint32 for each string, the same on every machine and in every release."""
    strings = strings.fill_null("")
    _, offsets, text = strings.buffers()
    starts = np.frombuffer(offsets or b"", np.int32)[strings.offset :][: len(strings) + 1]
    return _hash_strings(starts.copy(), np.frombuffer(text or b"", np.uint8).copy())


@kernel
def _hash_strings(starts: Ints, text: Ints) -> Ints:
    result = np.empty(max(len(starts) - 1, 0), np.uint32)
    for s in range(len(result)):
        code = _FNV_START
        for place in range(starts[s], starts[s + 1]):
            code = (code ^ np.uint64(text[place])) * _FNV_PRIME
        result[s] = ((code ^ (code >> _HALF)) * _MIXER) >> _HALF
    return result
