"""Parts of speech as people and dictionaries write them."""

import re

from xproj.trees.tags import UD_TAGS

_NAMES = {
    "ADJ": "adjective",
    "ADP": "adposition, preposition, postposition, prep, postp",
    "ADV": "adverb",
    "AUX": "auxiliary, auxiliary verb, copula, cop",
    "CCONJ": "coordinating conjunction, coordinator, conjunction, conj",
    "DET": "determiner, article, art",
    "INTJ": "interjection, interj",
    "NOUN": "common noun, substantive, n",
    "NUM": "numeral, number",
    "PART": "particle, prt",
    "PRON": "pronoun, pro",
    "PROPN": "proper noun, proper name, name, nprop",
    "PUNCT": "punctuation",
    "SCONJ": "subordinating conjunction, subordinator, conjunction, conj",
    "SYM": "symbol",
    "VERB": "transitive verb, intransitive verb, v, vt, vi",
    "X": "other",
}
_SPELLINGS = [(name, tag) for tag in UD_TAGS for name in (tag.lower(), *_NAMES[tag].split(", "))]
_TAGS = {name: [tag for each, tag in _SPELLINGS if each == name] for name, _ in _SPELLINGS}
_NAME = re.compile("|".join([*(name for name in _TAGS if " " in name), r"[^\s,;/|+]+"]))
_NO_ANSWER = ("_", "-", "–", "—", "?", "or", "")


def tags_named(cell: str) -> tuple[list[str], list[str]]:
    """The UD tags that a cell names, and whatever in it names none."""
    if cell.strip() == ".":
        return ["PUNCT"], []
    names = [name.rstrip(".") for name in _NAME.findall(" ".join(cell.lower().split()))]
    names = [name for name in names if name not in _NO_ANSWER]
    tags = [tag for name in names for tag in _TAGS.get(name, ())]
    return list(dict.fromkeys(tags)), [name for name in names if name not in _TAGS]
