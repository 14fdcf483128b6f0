"""What UD's guidelines ask of a tree in any language, as bit sets of tags and relations.

The exceptions that rest on a word's features, such as a negator under an auxiliary, are not taken.
"""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from xproj.trees.relations import UD_RELATIONS
from xproj.trees.tags import TAGS

# An outer subject is not counted as a subject. A stray label is no relation of UD's.
RELATIONS = (*UD_RELATIONS, "outer", "stray")

_LABEL = re.compile(r"([a-z]+)(:[a-z]+)?")


def relation_of(label: str) -> int:
    if label in ("nsubj:outer", "csubj:outer"):
        return RELATIONS.index("outer")
    main = found[1] if (found := _LABEL.fullmatch(label)) else None
    return RELATIONS.index(main if main in UD_RELATIONS else "stray")


def _bits(names: Iterable[str], among: Sequence[str]) -> int:
    return sum(1 << among.index(name) for name in set(names))


def _relations(names: str) -> int:
    return _bits(names.split(), RELATIONS)


def _tags(names: str) -> int:
    return _bits(names.split(), TAGS)


DEP, DISLOCATED, FIXED, OBL, PUNCT, STRAY = map(
    RELATIONS.index, "dep dislocated fixed obl punct stray".split()
)
# `goeswith` also asks things of the spaces, lemmas and features, which a parser cannot promise.
NEVER_CHOSEN = _relations("root goeswith stray")
HEAD_FIRST = _relations("appos conj fixed flat")
SUBJECTS, OBJECTS = _relations("nsubj csubj"), _relations("obj")
# A nominal in one of these roles takes `nmod` and not `obl`, unless it heads a clause.
NOMINALS = _tags("NOUN PRON PROPN")
NOMINAL_ROLES = _relations("nsubj outer obj iobj obl nmod vocative dislocated expl")
IN_A_CLAUSE = _relations("nsubj csubj outer cop")

_TAGS_OF = {
    "advmod": _tags("ADV ADJ CCONJ DET PART SYM"),
    "aux": _tags("AUX"),
    "case": ~_tags("ADJ AUX DET NUM PRON PROPN"),
    "cc": ~_tags("ADJ AUX DET INTJ NOUN NUM PRON PROPN VERB"),
    "cop": _tags("AUX DET PRON SYM"),
    "det": _tags("DET PRON"),
    "expl": _tags("PRON DET PART"),
    "fixed": ~_tags("PROPN"),
    "mark": ~_tags("ADJ AUX DET INTJ NOUN NUM PRON PROPN"),
    "nummod": _tags("NUM NOUN SYM"),
}
TAGS_OF = np.array([_TAGS_OF.get(name, -1) & ~_tags("PUNCT") for name in RELATIONS])
TAGS_OF[PUNCT] = _tags("PUNCT")
# The tag that a word of another kind stands in for, when it has this relation.
USUAL_TAG = {
    "advmod": "ADV",
    "aux": "AUX",
    "case": "ADP",
    "cc": "CCONJ",
    "cop": "AUX",
    "det": "DET",
    "mark": "SCONJ",
    "nummod": "NUM",
}
MAY_STAND_IN = _bits(USUAL_TAG, RELATIONS)

_UNDER_ANY = "conj punct reparandum goeswith"
_DEPENDENTS_OF = {
    **dict.fromkeys(("case", "mark", "clf"), f"{_UNDER_ANY} fixed cc advmod obl"),
    **dict.fromkeys(("aux", "cop"), f"{_UNDER_ANY} fixed cc"),
    "det": f"{_UNDER_ANY} fixed cc advmod obl det case clf flat compound discourse parataxis",
    "cc": f"{_UNDER_ANY} fixed",
    "fixed": _UNDER_ANY,
    "goeswith": "",
    "punct": "",
}
DEPENDENTS_OF = np.array(
    [_relations(_DEPENDENTS_OF[name]) if name in _DEPENDENTS_OF else -1 for name in RELATIONS]
)
