"""How alike two languages are spelt, whatever their scripts."""

import zlib
from functools import lru_cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from anyascii import anyascii
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cpdist

from xproj.base.arrays import Floats, offsets_of
from xproj.trees.sentences import Sentences

_BETWEEN_WORDS = r"[^\pL\pM\x{200C}\x{200D}]+"
_BUCKETS, _COMMONEST, _PAIRS = 2048, 2000, 800
_COGNATE = 0.5  # of the letters
_RELATIVE, _COPY = 0.85, 0.95


def plain_words(texts: pa.StringArray) -> Sentences:
    """Runs of letters in lower case, which need no tokeniser."""
    spaced = pc.replace_substring_regex(pc.utf8_lower(texts.fill_null("")), _BETWEEN_WORDS, " ")
    lists = pc.ascii_split_whitespace(spaced)
    forms = lists.flatten()
    is_word = np.asarray(pc.not_equal(forms, ""))
    offsets = offsets_of(is_word)[np.asarray(lists.offsets)]
    return Sentences.of_columns(np.arange(len(texts)), offsets, forms=forms.filter(is_word))


def trigrams(texts: pa.StringArray) -> Floats:
    """Hashed counts of letter trigrams. The dot product of two is their correlation."""
    distinct, repeats = texts.value_counts().flatten()
    plain = plain_words(distinct)
    words = plain.forms.dictionary_encode()
    uses = np.bincount(words.indices, np.repeat(repeats, plain.lengths))
    commonest, counts = np.argsort(-uses, kind="stable")[:_COMMONEST], [0] * _BUCKETS
    for word, count in zip(
        words.dictionary.take(commonest).to_pylist(), uses[commonest].tolist(), strict=True
    ):
        letters = f" {_romanised(word)} ".encode()
        for start in range(len(letters) - 2):
            counts[zlib.crc32(letters[start : start + 3]) % _BUCKETS] += count
    centred = np.sqrt(counts) - np.sqrt(counts).mean()
    return np.asarray(centred / max(np.linalg.norm(centred), 1e-9), np.float32)


def copy_of(one: Floats, other: Floats) -> float:
    """From 0 for the trigrams of two languages, however close, to 1 for those of the same."""
    return float(np.clip((one @ other - _RELATIVE) / (_COPY - _RELATIVE), 0, 1))


def cognate_share(words: pa.StringArray, translations: pa.StringArray) -> float:
    """Of a sample of these pairs, those that are spelt much alike."""
    some = np.arange(0, len(words), len(words) // _PAIRS + 1)
    ours, theirs = (
        [*map(_romanised, v.take(some).fill_null("").to_pylist())] for v in (words, translations)
    )
    alike = cpdist(ours, theirs, scorer=Levenshtein.normalized_similarity) >= _COGNATE
    return float(alike.sum() / max(len(some), 1))


@lru_cache(1 << 17)
def _romanised(word: str) -> str:
    return anyascii(word).lower()
