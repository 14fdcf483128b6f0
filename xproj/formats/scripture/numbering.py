"""One numbering for every side's verses, so that they join."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from xproj.base.arrays import Array
from xproj.base.progress import warn
from xproj.formats.scripture.references import Verse
from xproj.formats.scripture.versification import best_fit, standard
from xproj.formats.text.units import Unit

_MOST_MISFITS = 0.08  # of the chapters
_CLEAR_GAIN = 0.25  # in squared log length ratios

_Chapters = dict[tuple[str, int], dict[int, int]]  # the length of each verse


def renumbered(sides: Sequence[list[Unit]]) -> list[list[Unit]]:
    """From the original's numbers to those that the sides' lengths suggest."""
    sizes, agreed = standard("org").sizes, _Chapters()
    chapters = list(map(_chapters, sides))
    for own in chapters:
        for chapter, lengths in own.items():
            is_standard = max(lengths) == sizes.get(chapter)
            if chapter not in agreed or (is_standard and max(agreed[chapter]) != sizes[chapter]):
                agreed[chapter] = lengths
    result = []
    for units, own in zip(sides, chapters, strict=True):
        moves = {
            Verse(*chapter, number): tuple(Verse(*chapter, each) for each in numbers)
            for chapter, lengths in own.items()
            for number, numbers in _after_a_split(lengths, agreed[chapter]).items()
        }
        result.append([_moved(unit, moves) for unit in units] if moves else units)
    return result


def as_original(units: list[Unit], given: str | None) -> list[Unit]:
    """With the original's numbers, as far as tables know them."""
    undeclared = [
        key for u in units if not u.versification for key in u.keys if isinstance(key, Verse)
    ]
    if not (undeclared or given):
        fit = None
    elif given:
        fit = standard(given)
    else:
        fit, misfits = best_fit(undeclared)
        if misfits > _MOST_MISFITS and len({verse[:2] for verse in undeclared}) > 1 / _MOST_MISFITS:
            warn(
                f"{units[0].file}: {misfits:.0%} of its chapters fit no installed "
                "versification, so some verses may be paired wrongly; try xproj[versification]"
            )
    tables = ((fit if given else unit.versification or fit) for unit in units)
    return [_moved(u, t.originals) if t else u for u, t in zip(units, tables, strict=True)]


def _moved(unit: Unit, moves: Mapping[Verse, tuple[Verse, ...]]) -> Unit:
    if moves.keys().isdisjoint(unit.keys):
        return unit
    keys = (moves.get(key, (key,)) if isinstance(key, Verse) else (key,) for key in unit.keys)
    return unit._replace(keys=tuple(dict.fromkeys(each for some in keys for each in some)))


def _chapters(units: Sequence[Unit]) -> _Chapters:
    chapters: _Chapters = defaultdict(dict)
    for unit in units:
        for key in (key for key in unit.keys if isinstance(key, Verse)):
            lengths = chapters[key.book, key.chapter]
            lengths[key.number] = lengths.get(key.number, 0) + len(unit.text) // len(unit.keys)
    return chapters


def _after_a_split(own: dict[int, int], agreed: dict[int, int]) -> dict[int, tuple[int, ...]]:
    """New numbers, if one chapter has a verse more because it cuts one of the other's in two.

    No table has these: 2 Corinthians 13:12 and John 1:38 are cut in some editions of a tradition.
    """
    if (
        abs(max(own) - max(agreed)) != 1
        or min(len(own), len(agreed)) < 0.8 * max(own)
        or max(own) < 10
    ):
        return {}
    short, long = (
        np.array([each.get(n, np.nan) for n in range(1, max(each) + 1)]) + 10.0
        for each in sorted((own, agreed), key=max)
    )
    scale = np.nansum(long) / np.nansum(short)

    def misfit(lengths: Array) -> float:
        return float(np.nansum(np.log(lengths / short / scale) ** 2))

    costs = [
        misfit(np.r_[long[:n], long[n] + long[n + 1] - 10, long[n + 2 :]])
        for n in range(len(short))
    ]
    cut = int(np.argmin(costs)) + 1
    if min(costs) > misfit(long[:-1]) - _CLEAR_GAIN:
        return {}
    if max(own) > max(agreed):
        return {number: (number - 1,) for number in own if number > cut}
    return {n: (n, n + 1) if n == cut else (n + 1,) for n in own if n >= cut}
