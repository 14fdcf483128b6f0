"""Words as aligners see them: the first letters, in lower case, which pools inflected forms."""

import unicodedata
import zlib
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Ints
from xproj.trees.sentences import Sentences

_LETTERS = 5
_REMEMBERED = 1 << 16
_SHORTEST, _LONGEST, _ENOUGH_USES = 3, 6, 15
_CLASSES, _CLASSES_OF_ONE_WORD, _ENDING = 120, 40, 2


class Stems(NamedTuple):
    of_words: Ints  # int32 places in `texts`
    texts: list[str]

    @classmethod
    def of(cls, sentences: Sentences) -> "Stems":
        encoded = stems_of(sentences.forms).dictionary_encode()
        return cls(np.array(encoded.indices, np.int32), encoded.dictionary.to_pylist())

    @classmethod
    def adaptive(cls, sentences: Sentences) -> "Stems":
        """The longest start of each word that the text has often enough to learn from. That suits
        any script, and cuts deeper where a language has many forms."""
        words, of_word, uses = _vocabulary(sentences)
        # A Hangul character is a whole syllable.
        spelt = [
            unicodedata.normalize("NFD", w) if "가" <= w[:1] <= "힣" else w
            for w in words.to_pylist()
        ]
        stems = pc.utf8_slice_codeunits(letters := pa.array(spelt, pa.string()), 0, _SHORTEST)
        for length in range(_SHORTEST + 1, _LONGEST + 1):
            starts = pc.utf8_slice_codeunits(letters, 0, length)
            of_start = np.asarray(starts.dictionary_encode().indices)
            stems = pc.if_else(np.bincount(of_start, uses)[of_start] >= _ENOUGH_USES, starts, stems)
        encoded = stems.dictionary_encode()
        return cls(np.array(encoded.indices, np.int32)[of_word], encoded.dictionary.to_pylist())

    def spellings(self) -> Ints:
        """Each stem's letter pairs as bits of a uint64, accents aside: cognates share most."""
        return np.array([_letter_pairs(text) for text in self.texts], np.uint64)


def stems_of(words: pa.Array) -> pa.Array:
    return pc.utf8_slice_codeunits(pc.utf8_lower(words), 0, _LETTERS)


def word_classes(sentences: Sentences) -> Ints:
    """What stands in for tags where there are none: the commonest words, and the rest by ending."""
    words, of_word, uses = _vocabulary(sentences)
    is_common = uses >= np.sort(uses)[-_CLASSES_OF_ONE_WORD:][0]
    own = pc.binary_join_element_wise("=", words, "")
    names = pc.if_else(is_common, own, pc.utf8_slice_codeunits(words, -_ENDING))
    of_name = np.asarray(names.dictionary_encode().indices)
    ranks = np.argsort(np.argsort(-np.bincount(of_name, uses), kind="stable"))
    return np.asarray(np.minimum(ranks, _CLASSES - 1)[of_name][of_word], np.uint8)


def _vocabulary(sentences: Sentences) -> tuple[pa.StringArray, Ints, Ints]:
    """The distinct words, each word's place among them, and how often each is used."""
    forms = sentences.forms.dictionary_encode()
    encoded = pc.replace_substring(pc.utf8_lower(forms.dictionary), "’", "'").dictionary_encode()
    of_word = np.asarray(encoded.indices)[np.asarray(forms.indices)]
    return encoded.dictionary, of_word, np.bincount(of_word)


@lru_cache(_REMEMBERED)  # a run aligns each language several times
def _letter_pairs(stem: str) -> int:
    letters = (c for c in unicodedata.normalize("NFKD", stem) if not unicodedata.combining(c))
    bits = {zlib.crc32((a + b).encode()) % 64 for a, b in pairwise([" ", *letters])}
    return sum(1 << bit for bit in bits)
