"""Language codes, normalised in this one place: fr, FR, fra, fra_Latn and fr-CA are all French."""

import re
from collections.abc import Iterable
from functools import cache

from langcodes import standardize_tag

_PARTS = re.compile(r"[-_. ]+")
_FILLERS = frozenset(("text", "sentence", "translation", "seg", "segment", "lang", "line"))
# Languages of ISO 639-3 that CLDR, and so langcodes, files under another.
_APART = {code: code for code in ("cnr", "fat", "fil", "mnk", "prs", "swc")}
_APART |= {"hbs": "sh", "sh": "sh", "tgl": "tl", "tl": "tl", "twi": "tw", "tw": "tw"}
# Other codes that stand for one language by convention.
_CONVENTIONS = {"fa-af": "prs", "sr-me": "cnr", "sw-cd": "swc", "no": "nb", "nor": "nb"}


def same_language(one: str, other: str) -> bool:
    """True of fr, fra and fra_Latn, and of fa and pes; not of prs and pes, or of two Quechuas."""
    return individual_code(one) == individual_code(other)


@cache
def individual_code(name: str) -> str:
    """One code for each language of ISO 639-3. It is a macrolanguage's only for the member that
    this conventionally stands for: fa for pes, ar for arb, lv for lvs."""
    language, *rest = _PARTS.split(name.lower())
    for tag in (*(f"{language}-{subtag}" for subtag in rest), language):
        if code := _CONVENTIONS.get(tag) or _APART.get(tag):
            return code
    return language_code(language)


@cache
def language_code(name: str) -> str:
    """The shortest ISO 639 code of the language or its macrolanguage, with no script or region.
    It is for finding a named language in a file. To tell two apart, see `same_language`."""
    language = _PARTS.split(name)[0].lower()
    try:
        return standardize_tag(language, macro=True).partition("-")[0]
    except ValueError:
        return language


def closest_name(language: str, names: Iterable[str]) -> str | None:
    """The name that best stands for a language: the same code; else one that only adds a region
    or script; else any code for it; else its macrolanguage's. So `pt_BR` prefers `pt-br`, and never
    takes `pt-PT`."""
    wanted = _subtags(language)
    ranked = []
    for place, name in enumerate(names):
        given = _subtags(name)
        if given[0] == wanted[0] and not _clash(given[1:], wanted[1:]):
            differs = (name.lower() != language.lower(), not same_language(name, language))
            ranked.append((*differs, len(set(given) ^ set(wanted)), -place, name))
    return min(ranked)[-1] if ranked else None


def column_for(language: str, titles: Iterable[str]) -> int | None:
    """The place of the column whose title is the language's code or its English name."""
    places = {_as_code(title): place for place, title in enumerate(titles) if 0 < len(title) < 40}
    found = closest_name(language, places)
    return None if found is None else places[found]


def _subtags(name: str) -> list[str]:
    return [language_code(name), *_PARTS.split(name.lower())[1:]]


def _clash(one: list[str], other: list[str]) -> bool:
    """Two scripts, which have four letters, or two regions."""
    return any(
        a != b and (len(a) == 4) == (len(b) == 4) for a in one for b in other if a not in other
    )


def _as_code(title: str) -> str:
    words = [word for word in _PARTS.split(title.strip(" \"'").lower()) if word not in _FILLERS]
    if bracketed := re.search(r"\(([a-z]{2,3}(?:[-_]\w+)*)\)$", title.strip()):
        return bracketed[1]
    if words and len(words[0]) > 3:
        return _english_names().get(" ".join(words), "-".join(words))
    is_code = len(words) <= 3 and " " not in title.strip()
    return "-".join(words) if is_code or len(words) == 1 else ""


@cache
def _english_names() -> dict[str, str]:
    from langcodes.registry_parser import parse_registry

    entries = (entry for entry in parse_registry() if entry.get("Type") == "language")  # type: ignore[no-untyped-call]
    names: dict[str, str] = {}
    for entry in entries:
        for name in entry.get("Description", ()):
            names.setdefault(name.partition(" (")[0].lower(), entry["Subtag"])
    return names
