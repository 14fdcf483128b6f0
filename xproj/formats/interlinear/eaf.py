"""The tiers of an ELAN file, `.eaf`, with each annotation under the one that it depends on."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field

from xproj.formats.text.budget import Budget
from xproj.formats.text.opened import Opened
from xproj.formats.text.xml_events import Start, gathered, xml_events

_ANNOTATIONS = ("ALIGNABLE_ANNOTATION", "REF_ANNOTATION")


@dataclass(eq=False, slots=True)
class ElanAnnotation:
    tier: "ElanTier"
    line: int
    text: str
    start: float = 0  # in milliseconds; an annotation that only refers to another has none
    end: float = 0
    children: list["ElanAnnotation"] = field(default_factory=list)


@dataclass(eq=False)
class ElanTier:
    name: str
    attributes: dict[str, str]
    annotations: list[ElanAnnotation] = field(default_factory=list)
    children: list["ElanTier"] = field(default_factory=list)
    divides: bool = False  # it may have several annotations under one of its parent's


def read_tiers(file: Opened) -> list[ElanTier]:
    """Those that depend on no other."""
    tiers: dict[str, ElanTier] = {}
    times: dict[str, float] = {}
    by_id: dict[str, ElanAnnotation] = {}
    referring: dict[str, tuple[str, str]] = {}  # the id of its parent, and of the one before it
    constraints: dict[str, str] = {}
    budget, tier, time = Budget(file), None, 0.0
    events = xml_events(file.chunks(), file.path, ("annotation", "time_slot"))
    for found in gathered(events, _ANNOTATIONS):
        given = found.attributes
        if isinstance(found, Start):
            budget.spend("".join(given.values()), found.line, bool(given))
            if found.name == "TIME_SLOT":  # one with no time lies between its neighbours
                value = given.get("TIME_VALUE", "")
                time = float(value[:15]) if value.isdecimal() else time + 1e-3
                times[given.get("TIME_SLOT_ID", "")] = time
            elif found.name == "TIER":
                name = given.get("TIER_ID", "")
                tier = tiers.setdefault(name, ElanTier(name, given))
            elif found.name == "LINGUISTIC_TYPE":
                constraints[given.get("LINGUISTIC_TYPE_ID", "")] = given.get("CONSTRAINTS", "")
        elif tier:
            start, end = (times.get(given.get(f"TIME_SLOT_REF{n}", ""), 0) for n in (1, 2))
            annotation = ElanAnnotation(tier, found.line, found.text, start, end)
            budget.spend(annotation.text + "".join(given.values()), found.line)
            tier.annotations.append(
                by_id.setdefault(own := given.get("ANNOTATION_ID", ""), annotation)
            )
            if "ANNOTATION_REF" in given:
                referring[own] = given["ANNOTATION_REF"], given.get("PREVIOUS_ANNOTATION", "")
    _link_by_reference(by_id, referring)
    for tier in tiers.values():
        if (parent := tiers.get(tier.attributes.get("PARENT_REF", ""))) is None:
            continue
        parent.children.append(tier)
        kind = constraints.get(tier.attributes.get("LINGUISTIC_TYPE_REF", ""), "")
        tier.divides |= kind not in ("", "Symbolic_Association")
        link_by_time(tier, parent.annotations)
    return [tier for tier in tiers.values() if tier.attributes.get("PARENT_REF") not in tiers]


def link_by_time(tier: ElanTier, parents: Sequence[ElanAnnotation]) -> None:
    """Each annotation that has a time goes under the parent that it overlaps most."""
    timed = sorted((each for each in tier.annotations if each.end), key=lambda each: each.start)
    ordered = sorted(parents, key=lambda each: each.start) if timed else []
    starts = [each.start for each in ordered]
    for own in timed:
        last = bisect_right(starts, (own.start + own.end) / 2)
        shared = {
            each: min(own.end, each.end)
            - max(own.start, each.start)
            - abs(own.start - each.start) / 1e6
            for each in ordered[max(last - 3, 0) : last + 1]
        }
        if shared and shared[best := max(shared, key=shared.__getitem__)] > -1e-3:
            best.children.append(own)


def _link_by_reference(
    by_id: dict[str, ElanAnnotation], referring: dict[str, tuple[str, str]]
) -> None:
    following = {before: own for own, (_, before) in referring.items() if before in referring}
    waiting = dict(referring)
    for own in [own for own, (_, before) in referring.items() if before not in referring]:
        while own in waiting:
            annotation, parent = by_id[own], by_id.get(waiting.pop(own)[0])
            if parent and parent.tier.name == annotation.tier.attributes.get("PARENT_REF"):
                annotation.tier.divides |= bool(referring[own][1])
                parent.children.append(annotation)
            own = following.get(own, "")
