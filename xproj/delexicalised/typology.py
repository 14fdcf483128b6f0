"""Rewrite rules from two languages' WALS features (Aufrant, Wisniewski and Yvon 2016)."""

from collections.abc import Mapping
from typing import NamedTuple

DEFINITE, INDEFINITE = "37A", "38A"
ADPOSITION, GENITIVE, ADJECTIVE, DEMONSTRATIVE, NUMERAL = "85A", "86A", "87A", "88A", "89A"

NOUNS = {
    DEFINITE: "definite article",
    INDEFINITE: "indefinite article",
    ADPOSITION: "adposition",
    GENITIVE: "genitive",
    ADJECTIVE: "adjective",
    DEMONSTRATIVE: "demonstrative",
    NUMERAL: "numeral",
}

# What WALS's values 1, 2, ... say of a feature. An affix is not a word: it counts as no article,
# and, like the other values marked "other", it gives no word order to imitate.
MEANINGS = {
    DEFINITE: ("word", "word", "none", "none", "none"),
    INDEFINITE: ("word", "word", "none", "none", "none"),
    ADPOSITION: ("after", "before", "other", "both", "other"),
    GENITIVE: ("before", "after", "both"),
    ADJECTIVE: ("before", "after", "both", "other"),
    DEMONSTRATIVE: ("before", "after", "other", "other", "both", "both"),
    NUMERAL: ("before", "after", "both", "other"),
}

# (source, target) -> the share to place before the noun. The rules stop half way, because WALS
# gives only the dominant order and the parser should still know the other.
_GOALS = {
    ("after", "both"): 0.5,
    ("after", "before"): 0.5,
    ("before", "both"): 0.5,
    ("before", "after"): 0.5,
    ("both", "before"): 0.75,
    ("both", "after"): 0.25,
}

Typology = Mapping[str, str]  # feature -> one of its MEANINGS; a feature may be missing


class Remove(NamedTuple):
    feature: str


class Switch(NamedTuple):
    feature: str
    share_before: float
    forward: bool  # whether words move to before the noun, rather than to after it


Rule = Remove | Switch


def typology_of(values: Mapping[str, int]) -> dict[str, str]:
    """From WALS's value numbers."""
    return {feature: MEANINGS[feature][value - 1] for feature, value in values.items()}


def rewrite_rules(source: Typology, target: Typology) -> list[Rule]:
    rules: list[Rule] = [Remove(f) for f in (DEFINITE, INDEFINITE) if target.get(f) == "none"]
    for feature in (ADJECTIVE, NUMERAL, DEMONSTRATIVE, GENITIVE, ADPOSITION):
        had, wanted = source.get(feature, ""), target.get(feature, "")
        if (had, wanted) in _GOALS:
            rules.append(Switch(feature, _GOALS[had, wanted], had == "after" or wanted == "before"))
    return rules
