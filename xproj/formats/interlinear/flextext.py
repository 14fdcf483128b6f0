"""FieldWorks Language Explorer's export of interlinear texts, `.flextext`."""

import unicodedata
from collections.abc import Iterable, Iterator

from xproj.formats.interlinear.phrases import Morph, Phrase, Tier, Word, reference_in
from xproj.formats.text.budget import Budget
from xproj.formats.text.opened import Opened
from xproj.formats.text.xml_events import Element, Start, gathered, root_name, xml_events

_SIGNS = {"prefix": "{}-", "suffix": "-{}", "infix": "-{}-", "proclitic": "{}=", "enclitic": "={}"}


def is_flextext(file: Opened) -> bool:
    roots = ("document", "interlinear")
    return root_name(file.start) in roots and "<interlinear-text" in file.start


def read_flextext(file: Opened) -> Iterator[Phrase]:
    titles: dict[str, str] = {}
    budget, number, texts = Budget(file), 0, 0
    events = xml_events(file.chunks(), file.path, ("phrase", "phrases"))
    # FLEx 7 wrote `word` for `phrase`.
    for found in gathered(events, ("phrase", "word", "item")):
        if isinstance(found, Start):
            if found.name == "interlinear-text":
                titles, number, texts = {}, 0, texts + 1
        elif found.name == "item":
            titles.setdefault(found.attributes.get("type", ""), found.text[:100])
        else:
            number += 1
            title = titles.get("title-abbreviation") or titles.get("title")
            name = title or file.name.partition(".")[0] + f".{texts}" * (texts > 1)
            phrase = _phrase(found, name, number)
            budget.spend(found.text, found.line, 1 + len(phrase.tiers) + len(phrase.words))
            yield phrase


def _phrase(element: Element, title: str, number: int) -> Phrase:
    words = element.all("words", "word")
    spelt = [_items(word, "txt") for word in words]
    punctuation = [_first(_items(word, "punct")) for word in words]
    baselines = _items(element, "txt")
    # The first writing system is the baseline's. Others, such as a phonetic one, may be named.
    for code in list({code: None for each in spelt for code in each})[:10]:
        forms = (
            (each.get(code) or _first(each) or sign, not each)
            for each, sign in zip(spelt, punctuation, strict=True)
        )
        baselines[code] = baselines.get(code) or _running_text(forms)
    tiers = {
        Tier(code or "txt", "other" if place else "text", code): text
        for place, (code, text) in enumerate(baselines.items())
    }
    tiers |= {Tier(c or "gls", "translation", c): t for c, t in _items(element, "gls").items()}
    tiers |= {Tier(f"lit-{code}", "other"): text for code, text in _items(element, "lit").items()}
    own = _first(_items(element, "segnum")) or str(number)
    analysed = [_word(word) for word, each in zip(words, spelt, strict=True) if each]
    return Phrase(element.line, reference_in(title, own), tiers, analysed)


def _word(word: Element) -> Word:
    whole = Morph(_first(_items(word, "txt")), _items(word, "gls"), _first(_items(word, "pos")))
    morphs = []
    for morph in word.all("morphemes", "morph"):
        form = _first(_items(morph, "txt") or _items(morph, "cf"))
        form = _SIGNS.get(morph.attributes.get("type", ""), "{}").format(form)
        morphs.append(Morph(form, _items(morph, "gls"), _first(_items(morph, "msa"))))
    return Word.of(whole, morphs)


def _items(element: Element, kind: str) -> dict[str, str]:
    """By writing system."""
    items = (item for item in element.all("item") if item.attributes.get("type") == kind)
    return {item.attributes.get("lang", ""): text for item in items if (text := item.text)}


def _first(items: dict[str, str]) -> str:
    return next(iter(items.values()), "")


def _running_text(forms: Iterable[tuple[str, bool]]) -> str:
    """FLEx gives punctuation as words of its own, and does not say where the spaces were."""
    pieces, is_attached, open_quotes = list[str](), True, set[str]()
    for form, is_sign in forms:
        if not form:
            continue
        is_sign = is_sign and not any(map(str.isalnum, form))
        opens = is_sign and _opens(form[-1], open_quotes)
        closes = is_sign and (not opens or len(form) > 1) and form[0] not in "—–"
        pieces.append(form if is_attached or closes else f" {form}")
        is_attached = opens
    return "".join(pieces)


def _opens(sign: str, open_quotes: set[str]) -> bool:
    if sign in "\"'":
        open_quotes ^= {sign}
        return sign in open_quotes
    return unicodedata.category(sign) in ("Ps", "Pi") or sign in "¿¡"
