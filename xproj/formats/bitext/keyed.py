"""Join the sides of a corpus by their ids or references, never by position."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence

from xproj.base.errors import InputError
from xproj.formats.bitext.rows import Row
from xproj.formats.storage.files import Location
from xproj.formats.text.units import Unit

MOST_UNITS, MOST_CHARACTERS = 2_000_000, 200_000_000  # of one side
_CHARACTERS_A_KEY = 100  # as much memory as a verse of a range takes


def held(units: Iterable[Unit], path: str) -> list[Unit]:
    """The units that have text, in memory."""
    kept, size = [], 0
    for unit in units:
        if unit.text.strip():
            kept.append(unit)
            size += len(unit.text) + _CHARACTERS_A_KEY * max(len(unit.keys) - 1, 0)
        if len(kept) > MOST_UNITS or size > MOST_CHARACTERS:
            cause = f"a side with ids may have {MOST_UNITS:,} lines, {MOST_CHARACTERS:,} characters"
            raise InputError(cause, "Split the corpus into several [[bitext]] sections.", path)
    if not kept:
        raise InputError("there is no verse or sentence here", "Check the file.", path)
    return kept


def with_keys(units: Iterable[Unit], path: Location) -> Iterator[Unit]:
    for unit in units:
        if not unit.keys and unit.text.strip():
            raise lacks_keys(path, unit.line)
        yield unit


def lacks_keys(path: Location, line: int | None = None) -> InputError:
    cure = 'Give it the same ones; or, to pair the lines as they stand, set format = "lines".'
    return InputError(
        "another side has ids or verse references, and this has none", cure, path, line
    )


def nothing_shared(language: str, path: Location) -> InputError:
    cure = "Give the same books, or the same ids, in each language."
    return InputError(f"no id or reference of {language} is on another side", cure, path)


def matched(sides: Sequence[Sequence[Unit]]) -> Iterator[list[list[int]]]:
    """The places, on each side, of the units that cover the same keys together.

    A side that has only some of the verses that another merges is matched with none.
    """
    leaders: dict[Hashable, Hashable] = {}

    def leader(key: Hashable) -> Hashable:
        while (above := leaders.get(key, key)) != key:
            leaders[key] = leaders.get(above, above)
            key = above
        return key

    for unit in (unit for units in sides for unit in units if len(unit.keys) > 1):
        for key in unit.keys[1:]:
            leaders[leader(key)] = leader(unit.keys[0])
    merged = set(leaders.values())
    groups = defaultdict[Hashable, list[list[int]]](lambda: [[] for _ in sides])
    for side, units in enumerate(sides):
        for place, unit in enumerate(units):
            groups[leader(unit.keys[0])][side].append(place)
    for first, group in groups.items():
        if first not in merged:
            yield group
            continue
        keys = [
            frozenset(key for place in places for key in units[place].keys)
            for units, places in zip(sides, group, strict=True)
        ]
        for covered in dict.fromkeys(filter(None, keys)):
            yield [
                places if own == covered else [] for places, own in zip(group, keys, strict=True)
            ]


def matched_rows(sides: Sequence[Sequence[Unit]]) -> Iterator[Row]:
    """Verses that one side merges are merged on all."""
    names = [units[0].file for units in sides]
    for group in matched(sides):
        yield _row([[u[n] for n in places] for u, places in zip(sides, group, strict=True)], names)


def _row(sides: Sequence[Sequence[Unit]], names: Sequence[str]) -> Row:
    """A side with no text has line 0."""
    return Row(
        tuple(" ".join(unit.text.strip() for unit in units) for units in sides),
        tuple(units[0].file if units else name for units, name in zip(sides, names, strict=True)),
        tuple(units[0].line if units else 0 for units in sides),
    )
