"""ELAN's tiers as sentences. What a tier holds is told by its name, its type or its place."""

from collections.abc import Collection, Iterator

from xproj.formats.interlinear.eaf import ElanAnnotation, ElanTier, link_by_time, read_tiers
from xproj.formats.interlinear.phrases import Morph, Phrase, Role, Tier, Word, reference_in
from xproj.formats.interlinear.tier_names import TierName, tier_name
from xproj.formats.text.opened import Opened
from xproj.formats.text.xml_events import root_name

_DEEPEST = 6  # tiers below a tier


def is_elan(file: Opened) -> bool:
    return root_name(file.start) == "annotation_document"


def read_elan(file: Opened, named: Collection[str] = ()) -> Iterator[Phrase]:
    """The speakers' sentences in order of time. `named` are the tiers that the user named."""
    tops = [top for root in read_tiers(file) for top in _below_paragraphs(root, _DEEPEST)]
    wanted = {name.lower().partition("@")[0] for name in named}
    spoken = [top for top in tops if _name(top).kind in ("", "reference", "text")] or tops[:1]
    chosen = [top for top in spoken if _label(top).lower() in wanted]
    # Beside a transcription, a tier with no known name and nothing under it is some annotation.
    spoken = (
        [top for top in spoken if _name(top).kind or top.children or top in chosen[:1]]
        if chosen or any(_name(top).kind or top.children for top in spoken)
        else spoken
    )
    for top in tops[:100]:
        if top not in spoken and not top.children:
            own = [each for each in spoken if _speaker(each) == _speaker(top)] or spoken
            link_by_time(top, [each for tier in own for each in tier.annotations])
    sentences = sorted((each for top in spoken for each in top.annotations), key=lambda a: a.start)
    for number, sentence in enumerate(sentences, 1):
        yield _phrase(sentence, file.name.partition(".")[0], number)


def _below_paragraphs(tier: ElanTier, depth: int) -> list[ElanTier]:
    """A file that came from FLEx has tiers for the whole text and its paragraphs."""
    if _name(tier).kind != "above" or not depth:
        return [tier]
    return [top for child in tier.children for top in _below_paragraphs(child, depth - 1)]


def _name(tier: ElanTier) -> TierName:
    own, kind_of_type = tier_name(tier.name), tier.attributes.get("LINGUISTIC_TYPE_REF", "")
    kind = own.kind or tier_name(kind_of_type.removesuffix("-lt")).kind  # as in ELAN's `default-lt`
    # A type called `text` or `utterance` is often shared by all of a file's tiers.
    if not own.kind and kind == "text" and "PARENT_REF" in tier.attributes:
        kind = ""
    return TierName(kind, tier.attributes.get("LANG_REF", "").removeprefix("und") or own.language)


def _label(tier: ElanTier) -> str:
    return tier.name.partition("@")[0]


def _speaker(tier: ElanTier) -> str:
    return tier.attributes.get("PARTICIPANT") or tier.name.partition("@")[2]


def _about(
    annotation: ElanAnnotation, depth: int = _DEEPEST
) -> tuple[list[ElanAnnotation], list[ElanAnnotation]]:
    """The annotations of the same stretch, itself first; and those of its parts."""
    same, parts = [annotation], list[ElanAnnotation]()
    for child in annotation.children if depth else ():
        if child.tier.divides and _name(child.tier).kind != "translation":
            parts.append(child)
        else:
            more = _about(child, depth - 1)
            same, parts = same + more[0], parts + more[1]
    return same, parts


def _phrase(sentence: ElanAnnotation, title: str, number: int) -> Phrase:
    same, parts = _about(sentence)
    texts: dict[ElanTier, list[str]] = {}
    for each in (*same, *parts):
        texts.setdefault(each.tier, []).append(each.text)
    kinds = {tier: _name(tier).kind for tier in texts}
    candidates = (t for kind in ("text", "", "word") for t in texts if kinds[t] == kind)
    is_unnamed_top = not kinds[sentence.tier] and "text" not in kinds.values()
    text = sentence.tier if is_unnamed_top else next((t for t in candidates if any(texts[t])), None)
    tiers: dict[Tier, str] = {}
    for tier, values in texts.items():
        role: Role = "text" if tier is text else "other"
        if tier is not text and (kinds[tier] == "translation" or _is_only_dependent(tier, text)):
            role = "translation"
        if kinds[tier] != "reference":
            tiers[Tier(_label(tier), role, _name(tier).language)] = " ".join(filter(None, values))
    own = next((each.text for each in same if kinds[each.tier] == "reference"), "")
    dividing = (t for kind in ("word", "text", "") for t in texts if kinds[t] == kind and t.divides)
    word_tier = next((tier for tier in dividing if tier is not sentence.tier), None)
    words = [_word(each) for each in parts if each.tier is word_tier]
    return Phrase(sentence.line, reference_in(title, own or str(number)), tiers, words)


def _is_only_dependent(tier: ElanTier, text: ElanTier | None) -> bool:
    """With no name to go by, the one tier that hangs on the transcription translates it."""
    hanging = [child for child in text.children if not child.divides] if text else []
    return hanging == [tier] and _name(tier).kind in ("", "gloss")


def _word(word: ElanAnnotation) -> Word:
    whole, parts = _described(word)
    return Word.of(whole, [_described(part)[0] for part in parts])


def _described(annotation: ElanAnnotation) -> tuple[Morph, list[ElanAnnotation]]:
    same, parts = _about(annotation)
    # Toolbox's glosses come into ELAN as divisions of a morph, with one part each.
    same += [each for each in parts if _name(each.tier).kind in ("gloss", "category")]
    given = {_name(each.tier): each.text for each in same if each.text.strip("*?")}
    glosses = {name.language: text for name, text in given.items() if name.kind == "gloss"}
    category = next((text for name, text in given.items() if name.kind == "category"), "")
    return Morph(annotation.text, glosses, category), [each for each in parts if each not in same]
