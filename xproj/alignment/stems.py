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


class WordTypes(NamedTuple):
    words: pa.StringArray  # the distinct ones, in lower case
    of_word: Ints  # each running word's place among them
    uses: Ints

    @classmethod
    def of(cls, sentences: Sentences) -> "WordTypes":
        forms = sentences.forms.dictionary_encode()
        words = pc.replace_substring(pc.utf8_lower(forms.dictionary), "’", "'").dictionary_encode()
        of_word = np.asarray(words.indices).take(np.asarray(forms.indices))
        return cls(words.dictionary, of_word, np.bincount(of_word))


class Stems(NamedTuple):
    of_words: Ints  # int32 places in `texts`
    texts: list[str]
    uses: Ints
    vocabulary: WordTypes | None = None  # what adaptive stems were cut from

    @classmethod
    def of(cls, sentences: Sentences) -> "Stems":
        encoded = stems_of(sentences.forms).dictionary_encode()
        of_words = np.array(encoded.indices, np.int32)
        return cls(of_words, encoded.dictionary.to_pylist(), np.bincount(of_words))

    @classmethod
    def adaptive(cls, sentences: Sentences) -> "Stems":
        """The longest start of each word that the text has often enough to learn from. That suits
        any script, and cuts deeper where a language has many forms."""
        words, of_word, uses = vocabulary = WordTypes.of(sentences)
        is_hangul = pc.match_substring_regex(words, "^[가-힣]")  # a character is a whole syllable
        jamo = [unicodedata.normalize("NFD", word) for word in words.filter(is_hangul).to_pylist()]
        letters = pc.replace_with_mask(words, is_hangul, pa.array(jamo, pa.string()))
        stems = pc.utf8_slice_codeunits(letters, 0, _SHORTEST)
        for length in range(_SHORTEST + 1, _LONGEST + 1):
            starts = pc.utf8_slice_codeunits(letters, 0, length)
            of_start = np.asarray(starts.dictionary_encode().indices)
            stems = pc.if_else(np.bincount(of_start, uses)[of_start] >= _ENOUGH_USES, starts, stems)
        encoded = stems.dictionary_encode()
        of_words = np.array(encoded.indices, np.int32).take(of_word)
        return cls(of_words, encoded.dictionary.to_pylist(), np.bincount(of_words), vocabulary)

    def spellings(self) -> Ints:
        """Each stem's letter pairs as bits of a uint64, accents aside: cognates share most."""
        return np.array([_letter_pairs(text) for text in self.texts], np.uint64)


def stems_of(words: pa.Array) -> pa.Array:
    return pc.utf8_slice_codeunits(pc.utf8_lower(words), 0, _LETTERS)


def word_classes(vocabulary: WordTypes) -> Ints:
    """What stands in for tags where there are none: the commonest words, and the rest by ending."""
    words, of_word, uses = vocabulary
    is_common = uses >= np.sort(uses)[-_CLASSES_OF_ONE_WORD:][0]
    own = pc.binary_join_element_wise("=", words, "")
    names = pc.if_else(is_common, own, pc.utf8_slice_codeunits(words, -_ENDING))
    of_name = np.asarray(names.dictionary_encode().indices)
    ranks = np.argsort(np.argsort(-np.bincount(of_name, uses), kind="stable"))
    return np.asarray(np.minimum(ranks, _CLASSES - 1)[of_name][of_word], np.uint8)


@lru_cache(_REMEMBERED)  # a run aligns each language several times
def _letter_pairs(stem: str) -> int:
    letters = (c for c in unicodedata.normalize("NFKD", stem) if not unicodedata.combining(c))
    bits = {zlib.crc32((a + b).encode()) % 64 for a, b in pairwise([" ", *letters])}
    return sum(1 << bit for bit in bits)
