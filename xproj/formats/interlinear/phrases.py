"""What the three formats have in common, and which of a sentence's tiers is which language."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from xproj.base.languages import closest_name, same_language
from xproj.formats.text.opened import Opened
from xproj.formats.text.units import Unit

Role = Literal["text", "translation", "other"]
Titles = Mapping[str, str | None]  # for each language, the tier that the user named, or its role

_MOST_SPEAKERS = 200
_NATIONAL = ("fn", "ftn", "xn")  # Toolbox's markers for a translation that is not the English one


class Tier(NamedTuple):
    name: str  # less its speaker's
    role: Role
    language: str = ""  # if the file says


class Morph(NamedTuple):
    form: str  # an affix has a hyphen on its stem's side, and a clitic an equals sign
    glosses: Mapping[str, str]  # by language, or under "" if the file does not say
    category: str

    @property
    def is_stem(self) -> bool:
        return self.form == self.form.strip("-=") and self.category == self.category.strip("-=")


class Word(NamedTuple):
    form: str
    glosses: Mapping[str, str]
    category: str  # in the linguist's own terms

    @classmethod
    def of(cls, whole: Morph, morphs: Sequence[Morph]) -> "Word":
        """What the word itself is not given, it takes from its stem."""
        stems = [morph for morph in morphs if morph.is_stem]
        glosses = {
            code: " ".join(stem.glosses.get(code, "") for stem in stems).strip()
            for code in {code: None for stem in stems for code in stem.glosses}
        }
        # A derivational affix is labelled `v>n`.
        derived = [each.category.partition(">")[2] for each in morphs if ">" in each.category]
        categories = {each.strip("-=") for each in derived[-1:] or [s.category for s in stems]}
        category = whole.category or (categories.pop() if len(categories) == 1 else "")
        return cls(whole.form, glosses | {c: g for c, g in whole.glosses.items() if g}, category)


class Phrase(NamedTuple):
    line: int
    reference: str
    tiers: Mapping[Tier, str]
    words: Sequence[Word] = ()


def in_languages(
    phrases: Iterable[Phrase], file: Opened, titles: Titles
) -> Iterator[tuple[Phrase, list[str]]]:
    """Each phrase with its text in each language."""
    held = [phrase for phrase in phrases if any(phrase.tiers.values())]
    if not held:
        raise file.fault("there is no sentence here", "Export the text with its baseline.")
    uses = Counter(tier for phrase in held for tier, text in phrase.tiers.items() if text)
    tiers = [tier for tier, _ in uses.most_common()]
    together = {frozenset(phrase.tiers) for phrase in held}
    chosen = {
        language: _one_a_phrase(_tiers_of(language, title, tiers), together)
        for language, title in titles.items()
    }
    for language, own in chosen.items():
        if not own or sum(bool(set(own) & set(other)) for other in chosen.values()) > 1:
            names = ", ".join(dict.fromkeys(_described(tier) for tier in tiers[:12]))
            cure = f'Name it with columns = {{ {language} = "NAME" }}, or --column.'
            raise file.fault(f"which tier is in {language} cannot be told; it has {names}", cure)
    for phrase in held:
        texts = ((phrase.tiers.get(tier, "") for tier in own) for own in chosen.values())
        yield phrase, [next(filter(None, each), "") for each in texts]


def units_in(phrases: Iterable[Phrase], file: Opened, titles: Titles) -> Iterator[Unit]:
    seen: Counter[str] = Counter()
    name = file.name
    for phrase, (text,) in in_languages(phrases, file, titles):
        seen[phrase.reference] += 1
        yield Unit(name, phrase.line, text, ((phrase.reference, seen[phrase.reference]),))


def reference_in(text: str, own: str) -> str:
    """A bare number would be that of a sentence in every other text too."""
    return own if re.search(r"[^\W\d]", own) else f"{text} {own}".strip()


def _one_a_phrase(tiers: Sequence[Tier], together: set[frozenset[Tier]]) -> list[Tier]:
    """Each speaker may have a tier. Two that stand side by side are in different languages."""
    kept: list[Tier] = []
    for tier in tiers[:_MOST_SPEAKERS]:
        if not any(tier in some and not some.isdisjoint(kept) for some in together):
            kept.append(tier)
    return kept


def _tiers_of(language: str, title: str | None, tiers: Sequence[Tier]) -> list[Tier]:
    if title:
        wanted = title.lower().lstrip("\\").partition("@")[0]
        named = [tier for tier in tiers if wanted in (tier.name.lower(), tier.language.lower())]
        if named or title not in ("text", "translation"):
            return named
    texts = [tier for tier in tiers if tier.role == "text"]
    translations = [tier for tier in tiers if tier.role == "translation"]
    for some in (texts, translations) if title != "translation" else (translations, texts):
        if code := closest_name(language, [tier.language for tier in some if tier.language]):
            return [tier for tier in some if tier.language == code]
    # A project often has a private code for its language, and leaves English unmarked.
    if title == "translation" or (not title and same_language(language, "en")):
        unmarked = (tier for tier in translations if not tier.language)
        is_english = same_language(language, "en")
        return sorted(unmarked, key=lambda tier: (tier.name in _NATIONAL) == is_english)
    return texts


def _described(tier: Tier) -> str:
    return tier.name + f" ({tier.language})" * (tier.language not in ("", tier.name))
