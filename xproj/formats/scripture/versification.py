"""Traditions number verses differently. Paratext's .vrs tables map each to the original's."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from xproj.base.errors import InputError
from xproj.formats.scripture.references import BOOKS, Verse

# In the order of Paratext's numbers, 1 to 6.
NAMES = ("org", "lxx", "vul", "eng", "rsc", "rso")

_SIZES = re.compile(r"(\w{3})((?:\s+\d{1,3}:\d{1,3})+)(?:\s+END)?")
_RANGE = r"(\w{3}) +(\d{1,3}):(\d{1,3})[a-z]?(?:-(\d{1,3}))?"
_MAPPING = re.compile(rf"&?{_RANGE}\s*=\s*{_RANGE}")


@dataclass(frozen=True, eq=False)
class Versification:
    sizes: dict[tuple[str, int], int]  # each chapter's last verse
    originals: dict[Verse, tuple[Verse, ...]]  # where they differ

    def amended(self, lines: Iterable[str]) -> "Versification":
        """With the lines of a .vrs file on top."""
        sizes, own = dict(self.sizes), dict[Verse, tuple[Verse, ...]]()
        for line in (each.removeprefix("#!").partition("#")[0].strip() for each in lines):
            if mapping := _MAPPING.fullmatch(line):
                ours, theirs = _range(*mapping.groups()[:4]), _range(*mapping.groups()[4:])
                for n in range(max(len(ours), len(theirs))):
                    verse = ours[min(n, len(ours) - 1)]
                    own[verse] = (*own.get(verse, ()), theirs[min(n, len(theirs) - 1)])
            elif book := _SIZES.fullmatch(line):
                pairs = (pair.split(":") for pair in book[2].split())
                sizes |= {(book[1], int(chapter)): int(last) for chapter, last in pairs}
        return Versification(sizes, self.originals | own)

    def original(self, verse: Verse) -> tuple[Verse, ...]:
        return self.originals.get(verse, (verse,))


@cache
def standard(name: str) -> Versification:
    if name not in NAMES:
        raise InputError(f"there is no versification `{name}`", f"Choose from {', '.join(NAMES)}.")
    if (table := _table(name)) is None:
        cure = "Install its table with: pip install 'xproj[versification]'"
        raise InputError(f"this scripture has the versification `{name}`", cure)
    return Versification({}, {}).amended(table.read_text("utf-8-sig").splitlines())


def best_fit(verses: Iterable[Verse]) -> tuple[Versification, float]:
    """The installed one that gives most chapters their size, and the share that it does not."""
    sizes: dict[tuple[str, int], int] = {}
    for book, chapter, number in (verse for verse in verses if verse.book in BOOKS):
        sizes[book, chapter] = max(number, sizes.get((book, chapter), 0))

    def misfits(versification: Versification) -> float:
        # A chapter may be unfinished, so one that is too short counts for less.
        known = ((versification.sizes.get(chapter, 0), size) for chapter, size in sizes.items())
        return sum(1 if size > last else 0.5 * (last - 3 < size < last) for last, size in known)

    best = min((standard(name) for name in ("eng", *NAMES) if _table(name)), key=misfits)
    return best, misfits(best) / max(len(sizes), 1)


def _table(name: str) -> Path | None:
    """usfmtc has two, and SIL's Machine all six. Neither is imported, which would be slow."""
    for package, file in (("usfmtc", f"{name}.vrs"), ("machine", f"scripture/{name}.vrs.txt")):
        spec = find_spec(package)
        for folder in (spec and spec.submodule_search_locations) or ():
            if (table := Path(folder, file)).is_file():
                return table
    return None


def _range(book: str, chapter: str, first: str, last: str | None) -> list[Verse]:
    numbers = range(int(first), max(int(first), int(last or 0)) + 1)
    return [Verse(book, int(chapter), number) for number in numbers]
