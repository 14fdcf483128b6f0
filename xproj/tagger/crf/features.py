"""What the CRF sees of a word and its neighbours, and which tags are open to it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from xproj.base.arrays import Array, Ints
from xproj.base.kernels import inline
from xproj.perceptron import templates
from xproj.perceptron.words import Vocabulary, WordTable, hashes
from xproj.tagger.listed import TagList
from xproj.trees.sentences import Sentences
from xproj.trees.tags import PUNCTUATION

_AFFIXES = range(1, 6)
_SHARED = ("form", "coarse", "shape", "suffix2", "is_sign")
_OWN = (
    "fine",
    "length",
    *(f"suffix{n}" for n in _AFFIXES if n != 2),
    *(f"prefix{n}" for n in _AFFIXES),
)
# w is the word to tag, b the one before it and a the one after. `coarse` and `fine` are clusters.
ATOMS = (
    *(f"w.{name}" for name in (*_SHARED, *_OWN)),
    *(f"{w}.{name}" for w in "ba" for name in _SHARED),
    "bias",
)
ATOM_ROOM = len(ATOMS) + 1
_SHARED_COUNT, _COLUMN_COUNT = len(_SHARED), len(_SHARED) + len(_OWN)
_LONGEST = 10

# What an unseen word lacks. Training hides these of rare words, so that spelling is learnt.
OF_KNOWN_WORDS = templates.listed("w.form, w.form w.shape b.is_sign, w.coarse, w.fine")
TEMPLATES = OF_KNOWN_WORDS + templates.listed("""
    bias, w.shape b.is_sign, w.length, w.suffix2 w.shape b.is_sign
    w.suffix1, w.suffix2, w.suffix3, w.suffix4, w.suffix5
    w.prefix1, w.prefix2, w.prefix3, w.prefix4, w.prefix5
    b.form, b.suffix2, b.shape w.shape, b.coarse, a.form, a.suffix2, a.shape w.shape, a.coarse
""")


class Encoded(NamedTuple):
    offsets: Ints
    of_word: Ints  # each word's row in the next two
    columns: Ints
    allowed: Ints  # a bit for each tag


def encode(
    sentences: Sentences, tags: Sequence[str], clusters: Sequence[WordTable], listed: TagList
) -> Encoded:
    vocabulary = Vocabulary.of(sentences.forms)
    vocabulary = vocabulary._replace(folded=pc.replace_substring(vocabulary.folded, "’", "'"))
    forms = hashes(vocabulary.folded)

    def matches(pattern: str) -> Array:
        return np.asarray(pc.match_substring_regex(vocabulary.forms, pattern))

    has_letter, has_digit = matches(r"\pL"), matches(r"\pN")
    columns = {
        "form": forms,
        "coarse": clusters[0].look_up(forms),
        "fine": clusters[1].look_up(forms),
        "shape": vocabulary.shapes(),
        "is_sign": ~(has_letter | has_digit),
        "length": np.minimum(np.asarray(pc.utf8_length(vocabulary.forms)), _LONGEST),
        **{f"suffix{letters}": vocabulary.suffixes(letters) for letters in _AFFIXES},
        **{f"prefix{letters}": vocabulary.prefixes(letters) for letters in _AFFIXES},
    }
    bits = {tag: 1 << place for place, tag in enumerate(tags)}
    marks = sum(bits.get(tag, 0) for tag in PUNCTUATION)
    of_words = sum(bits.values()) - marks - bits.get("SYM", 0)
    allowed = np.select(
        [has_letter, has_digit, matches(r"^[\p{Sc}\p{So}%+=]+$"), matches(r"[\pP\pS]")],
        [of_words, bits["NUM"], bits.get("SYM", sum(bits.values())), marks],
        of_words,
    )
    is_listed = listed.places(vocabulary.forms) >= 0
    if is_listed.any():
        of_listed = listed.allowed(vocabulary.forms.filter(is_listed), tags)
        allowed[is_listed] = of_listed @ np.array(list(bits.values()))
    table = np.column_stack([columns[name].astype(np.uint32) for name in (*_SHARED, *_OWN)])
    return Encoded(sentences.offsets, np.array(vocabulary.of_word, np.int32), table, allowed)


def cluster_table(clusters: Mapping[str, str] | None) -> WordTable:
    return WordTable.of_clusters(
        {word.replace("’", "'"): name for word, name in (clusters or {}).items()}
    )


@inline
def read_atoms(words: Encoded, start: int, end: int, at: int, atoms: Ints) -> None:
    """Fill `atoms` in the order of ATOMS. Beyond the sentence every column is 1, as for a sign."""
    for column in range(_COLUMN_COUNT):
        atoms[column] = words.columns[words.of_word[at], column]
    place = _COLUMN_COUNT
    for other in (at - 1, at + 1):
        for column in range(_SHARED_COUNT):
            atoms[place + column] = (
                words.columns[words.of_word[other], column] if start <= other < end else 1
            )
        place += _SHARED_COUNT
    atoms[place] = 1
