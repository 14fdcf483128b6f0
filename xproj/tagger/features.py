"""What the tagger sees of a word and its neighbours."""

import numpy as np

from xproj.base.arrays import Ints
from xproj.base.kernels import inline
from xproj.perceptron.templates import listed, without
from xproj.perceptron.words import Vocabulary, WordTable, hashes

# `seen` is the set of tags that the form had in training.
_SHARED = ("form", "seen", "cluster", "shape", "suffix2", "suffix3")
_OWN = ("cased", "suffix1", "suffix4", "suffix5", "prefix1", "prefix2", "prefix3", "prefix4")
COLUMNS = (*_SHARED, *_OWN)
FORM, SEEN, CASED = (COLUMNS.index(name) for name in ("form", "seen", "cased"))

# w is the word to tag; a and aa follow it, b and bb come before it. The first of two passes
# has no tags yet for a and aa; the second has the first's.
_NEIGHBOURS = {"bb": -2, "b": -1, "a": 1, "aa": 2}
ATOMS = (
    *(f"w.{name}" for name in COLUMNS),
    *(f"{word}.{name}" for word in _NEIGHBOURS for name in (*_SHARED, "tag")),
    "first",
)
ATOM_ROOM = len(ATOMS) + 1
_STEPS, _SHARED_COUNT, _COLUMN_COUNT = tuple(_NEIGHBOURS.values()), len(_SHARED), len(COLUMNS)

_TEMPLATES = listed("""
    w.form, w.cased, w.seen, w.shape first, w.seen w.shape first, w.cluster, w.cluster w.shape
    w.suffix1, w.suffix2, w.suffix3, w.suffix4, w.suffix5, w.suffix2 w.shape
    w.prefix1, w.prefix2, w.prefix3, w.prefix4
    b.form, a.form, bb.form, aa.form, b.form w.form, w.form a.form
    b.suffix3, a.suffix3, a.suffix2, b.shape w.shape a.shape, b.cluster, a.cluster
    a.seen, a.seen aa.seen, w.seen a.seen, w.form a.seen, b.tag a.seen
    b.tag, bb.tag b.tag, b.tag w.form, b.tag w.seen, b.tag w.suffix2
    a.tag, a.tag aa.tag, b.tag a.tag, w.form a.tag, w.seen b.tag a.tag, w.suffix2 a.tag
""")


def tag_templates(has_clusters: bool) -> tuple[str, ...]:
    return _TEMPLATES if has_clusters else without(_TEMPLATES, "cluster")


def encode(vocabulary: Vocabulary, lexicon: WordTable, clusters: WordTable) -> Ints:
    """A row of COLUMNS for each word."""
    forms = hashes(vocabulary.folded)
    columns = {
        "form": forms,
        "cased": hashes(vocabulary.forms),
        "seen": lexicon.look_up(forms),
        "cluster": clusters.look_up(forms),
        "shape": vocabulary.shapes(),
        **{f"suffix{letters}": vocabulary.suffixes(letters) for letters in range(1, 6)},
        **{f"prefix{letters}": vocabulary.prefixes(letters) for letters in range(1, 5)},
    }
    return np.column_stack([columns[name] for name in COLUMNS]).take(vocabulary.of_word, axis=0)


@inline
def read_atoms(words: Ints, tags: Ints, start: int, end: int, at: int, atoms: Ints) -> None:
    """Fill `atoms` in the order of ATOMS for word `at` of the sentence from `start` to `end`."""
    for column in range(_COLUMN_COUNT):
        atoms[column] = words[at, column]
    place = _COLUMN_COUNT
    for step in _STEPS:
        inside = start <= at + step < end
        for column in range(_SHARED_COUNT):
            atoms[place + column] = words[at + step, column] if inside else 1
        atoms[place + _SHARED_COUNT] = tags[at + step] + 2 if inside else 0
        place += _SHARED_COUNT + 1
    atoms[place] = at == start
