"""Join the sides of a corpus by their ids or references, never by position."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence

from xproj.base.errors import InputError
from xproj.formats.bitext.rows import Row
from xproj.formats.text.units import Unit

MOST_UNITS, MOST_CHARACTERS = 2_000_000, 200_000_000  # of one side


def held(units: Iterable[Unit], path: str) -> list[Unit]:
    """The units that have text, in memory."""
    kept, size = [], 0
    for unit in units:
        if unit.text.strip():
            kept.append(unit)
            size += len(unit.text)
        if len(kept) > MOST_UNITS or size > MOST_CHARACTERS:
            cause = f"a side with ids may have {MOST_UNITS:,} lines, {MOST_CHARACTERS:,} characters"
            raise InputError(cause, "Split the corpus into several [[bitext]] sections.", path)
    if not kept:
        raise InputError("there is no verse or sentence here", "Check the file.", path)
    return kept


def joined(sides: Mapping[str, Sequence[Unit]]) -> Iterator[Row]:
    """Verses that one side merges are merged on all. A side that has only some of them gets a row
    to itself, and so is set aside."""
    leaders: dict[Hashable, Hashable] = {}

    def leader(key: Hashable) -> Hashable:
        while (above := leaders.setdefault(key, key)) != key:
            leaders[key] = leaders[above]
            key = above
        return key

    for unit in (unit for units in sides.values() for unit in units):
        for key in unit.keys[1:]:
            leaders[leader(key)] = leader(unit.keys[0])
    groups: dict[Hashable, list[list[Unit]]] = {}
    for place, units in enumerate(sides.values()):
        for unit in units:
            groups.setdefault(leader(unit.keys[0]), [[] for _ in sides])[place].append(unit)
    names = [units[0].file for units in sides.values()]
    for group in groups.values():
        keys = [frozenset(key for unit in units for key in unit.keys) for units in group]
        for covered in dict.fromkeys(filter(None, keys)):
            yield _row(
                [units if own == covered else [] for units, own in zip(group, keys, strict=True)],
                names,
            )


def _row(sides: Sequence[Sequence[Unit]], names: Sequence[str]) -> Row:
    """A side with no text has line 0."""
    return Row(
        tuple(" ".join(unit.text.strip() for unit in units) for units in sides),
        tuple(units[0].file if units else name for units, name in zip(sides, names, strict=True)),
        tuple(units[0].line if units else 0 for units in sides),
    )
