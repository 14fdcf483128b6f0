"""One language's side of a corpus. What it holds does not depend on the other sides' text."""

import os
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from xproj.base.progress import warn
from xproj.formats.bitext import Files, from_one_file, is_one_file, keyed, opened_sides
from xproj.formats.bitext.rows import Reading
from xproj.formats.bitext.side import read_side
from xproj.formats.scripture.references import Verse
from xproj.formats.storage.files import Location, same_file
from xproj.formats.text.units import Unit


class SideFile(NamedTuple):
    path: Location
    shared_by: tuple[str, ...] = ()  # the languages that are its columns, if it holds several

    def units(self, language: str, reading: Reading) -> Iterator[Unit]:
        if not self.shared_by:
            return read_side(self.path, language, reading)
        place = self.shared_by.index(language)
        rows = from_one_file(dict.fromkeys(self.shared_by, self.path), reading)
        return (Unit(row.files[place], row.lines[place], row.texts[place]) for row in rows)


def side_files(language: str, files: Files, reading: Reading) -> list[SideFile]:
    found = []
    for turn, path in enumerate(files[language]):
        beside = {name: each[turn] for name, each in files.items() if turn < len(each)}
        same = {name: other for name, other in beside.items() if same_file(path, other)}
        if same == beside and is_one_file(same):
            found.append(SideFile(path, tuple(same)))
        else:
            opened_sides(same, reading)  # which refuses one file for two languages
            found.append(SideFile(path))
    return found


def whole_units(units: Iterable[Unit], path: Location) -> list[Unit]:
    """One for each verse or id, however many pieces it came in."""
    held = keyed.held(keyed.with_keys(units, path), os.fspath(path))
    return [
        held[places[0]]._replace(
            text=" ".join(held[place].text.strip() for place in places),
            keys=tuple(dict.fromkeys(key for place in places for key in held[place].keys)),
        )
        for (places,) in keyed.matched([held])
    ]


def one_edition(language: str, files: Sequence[Sequence[Unit]]) -> list[Unit]:
    """The file with the most verses, or of equals the first; then each that repeats no book."""
    keys = [{key for unit in units if unit.text.strip() for key in unit.keys} for units in files]
    taken, covered = set[int](), set[Hashable]()
    for place in sorted(range(len(files)), key=lambda place: -len(keys[place])):
        books = {key.book if isinstance(key, Verse) else key for key in keys[place]}
        if covered.isdisjoint(books):
            taken.add(place)
            covered |= books
    if len(taken) < len(files):
        used, left = (
            ", ".join(u[0].file for n, u in enumerate(files) if u and (n in taken) == is_taken)
            for is_taken in (True, False)
        )
        warn(f"{language} has several editions: {used} has the most verses and is read, not {left}")
    return [unit for place in sorted(taken) for unit in files[place]]
