"""A linguist's dictionary: LIFT, as FLEx and WeSay export it, or Toolbox's MDF."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from xproj.formats.text.budget import Budget
from xproj.formats.text.fields import Field, markers_at_start, read_fields
from xproj.formats.text.opened import Opened
from xproj.formats.text.xml_events import Element, gathered, root_name, xml_events

_HEADWORD_MARKERS = ("lx", "lex", "w", "hw", "le")  # the first that a file has
_CATEGORY_MARKERS = ("ps", "pos", "p", "pn", "cat")
_OTHER_FORMS = ("lc", "va", "a", "pl", "sg")  # citation form, variant, allomorph, number
_AFFIX = re.compile(r"(?i)(pre|suf|in|circum|simul|supra|af)fix|^-?(sfx|pfx|suff?|pref|aff?x?)\b")
_HOMOGRAPH_NUMBER = re.compile(r"([ _]\d|[₀-₉]+)$")
_SHORTEST_BOUND_STEM = 3


class Lexeme(NamedTuple):
    forms: Sequence[str]
    categories: Sequence[str]  # in the linguist's own terms, one for each sense


def is_lift(file: Opened) -> bool:
    return root_name(file.start) == "lift"


def is_mdf(file: Opened) -> bool:
    return bool(markers_at_start(file) & {"_sh", *_HEADWORD_MARKERS})


def read_dictionary(file: Opened) -> Iterator[Lexeme]:
    """Its words and stems. Affixes and phrases are left out."""
    budget = Budget(file)
    for line, given, categories in _lift(file) if is_lift(file) else _mdf(file):
        budget.spend("".join((*given, *categories)), line, 1 + len(given) * len(categories))
        forms = [form for each in dict.fromkeys(given) if (form := _word_or_stem(each))]
        if forms and not (categories and all(map(_AFFIX.search, categories))):
            yield Lexeme(forms, [each for each in categories if not _AFFIX.search(each)])


def _word_or_stem(form: str) -> str:
    """A stem that needs an affix has a hyphen or an asterisk; so has an affix, but it is short."""
    form = _HOMOGRAPH_NUMBER.sub("", form.strip()).strip("=")
    bare = form.strip("-*√")
    return "" if " " in bare or (bare != form and len(bare) < _SHORTEST_BOUND_STEM) else bare


def _lift(file: Opened) -> Iterator[tuple[int, list[str], list[str]]]:
    events = xml_events(file.chunks(), file.path, ("entry", "range-element"))
    for entry in gathered(events, ("entry",)):
        if not isinstance(entry, Element) or "dateDeleted" in entry.attributes:
            continue
        traits = _traits(entry)
        if _AFFIX.search(traits.get("morph-type", "")):
            continue
        holders = chain.from_iterable(map(entry.all, ("lexical-unit", "citation", "variant")))
        forms = [text.text for holder in holders for text in holder.all("form", "text")]
        senses = chain(entry.all("sense"), entry.all("sense", "subsense"))
        infos = (info for sense in senses for info in sense.all("grammatical-info"))
        yield entry.line, forms, [name for i in infos if (name := i.attributes.get("value", ""))]


def _traits(entry: Element) -> Mapping[str, str]:
    return {t.attributes.get("name", ""): t.attributes.get("value", "") for t in entry.all("trait")}


def _mdf(file: Opened) -> Iterator[tuple[int, list[str], list[str]]]:
    markers, budget = markers_at_start(file), Budget(file)
    headword = next((marker for marker in _HEADWORD_MARKERS if marker in markers), None)
    category = next((marker for marker in _CATEGORY_MARKERS if marker in markers), "ps")
    if headword is None:
        cure = "Give a dictionary here, and interlinear texts as [[bitext]]."
        raise file.fault("this Toolbox file has no headwords (\\lx)", cure)
    line, forms, categories = 0, list[str](), list[str]()
    for field in chain(read_fields(file), [Field(0, headword, "")]):
        text = " ".join(field.text.split())
        if field.marker in (headword, "se"):  # a subentry is a word of its own
            yield line, forms, categories
            line, forms, categories = field.line, [text], []
        elif field.marker in _OTHER_FORMS:
            budget.spend(text, field.line, 1 + text.count(";") + text.count(","))
            forms += re.split(r"\s*[;,]\s*", text)
        elif field.marker == category and text:
            budget.spend(text, field.line)
            categories.append(text)
