"""One language's side of a corpus. What it holds does not depend on the other sides' text."""

import os
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from xproj.base.errors import InputError
from xproj.base.progress import collected_warnings, warn
from xproj.formats.bitext import Files, from_one_file, is_one_file, keyed, opened_sides
from xproj.formats.bitext.lines import read_plain
from xproj.formats.bitext.rows import Reading
from xproj.formats.bitext.side import format_of_side, is_interlinear, open_side, read_side
from xproj.formats.scripture.bundles import each_verse_once
from xproj.formats.scripture.references import Verse
from xproj.formats.scripture.verse_lines import with_ranges_merged
from xproj.formats.storage.files import STANDARD_STREAM, Location, is_stream, same_file
from xproj.formats.text.units import Unit

_MOST_BOOKS = 100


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
        if len(same) > 1 and _has_references(path, list(same), reading):
            found.append(SideFile(path))
        elif same == beside and is_one_file(same):
            found.append(SideFile(path, tuple(same)))
        else:
            opened_sides(same, reading)  # which refuses one file for two languages
            found.append(SideFile(path))
    return found


def _has_references(path: Location, languages: Sequence[str], reading: Reading) -> bool:
    """Whether each language of one file can be read alone, and so keep its references."""
    if is_interlinear(path, languages[0], reading):
        return True
    if path == STANDARD_STREAM or is_stream(path):
        return False
    with suppress(InputError), collected_warnings():  # which the reader of all languages gives
        firsts = []
        for language in languages[:2]:
            firsts.append(list(islice(read_side(path, language, reading), 20)))
            if not any(isinstance(key, Verse) for unit in firsts[-1] for key in unit.keys):
                return False
        return firsts[0] != firsts[1]
    return False


def cut_books(language: str, files: Sequence[SideFile], reading: Reading) -> Iterator[Unit] | None:
    """Parts of eBible's file, of which only some may have merged verses. Lines count on."""
    if not 1 < len(files) <= _MOST_BOOKS or any(f.shared_by or is_stream(f.path) for f in files):
        return None
    opened = partial(open_side, language=language, reading=reading)
    formats = {file.path: format_of_side(opened(file.path), language, reading) for file in files}
    parts = [path for path, name in formats.items() if name == "vref"]
    firsts = (next(read_side(path, language, reading), None) for path in parts)
    if set(formats.values()) - {"lines", "vref"} or not any(
        unit and isinstance(unit.keys[0], int) for unit in firsts
    ):
        return None
    lines = chain.from_iterable(read_plain(opened(file.path)) for file in files)
    return with_ranges_merged(unit._replace(keys=(n,)) for n, unit in enumerate(lines, 1))


def in_one_sequence(files: Iterable[tuple[Location, Iterable[Unit]]]) -> Iterator[Unit]:
    """A verse is read from one file only. An id that comes again in a later file is another's."""
    uses: Counter[str] = Counter()

    def counted_on(units: Iterable[Unit]) -> Iterator[Unit]:
        earlier: dict[str, int] = {}
        for unit in units:
            match unit.keys:
                case ((str(name), int(occurrence)),):
                    uses[name] = earlier.setdefault(name, uses[name]) + occurrence
                    unit = unit._replace(keys=((name, uses[name]),))
            yield unit

    return each_verse_once((path, counted_on(units)) for path, units in files)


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
