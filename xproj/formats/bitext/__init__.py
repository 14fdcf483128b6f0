"""Parallel text: files for each language, or files that each hold them all."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, combinations, islice

from xproj.base.errors import InputError
from xproj.formats.bitext import ids, keyed
from xproj.formats.bitext.columns import same_file_twice
from xproj.formats.bitext.lines import composed_and_cleaned, in_step
from xproj.formats.bitext.readers import DOCUMENTS, READERS, format_of
from xproj.formats.bitext.rows import Reading, Row
from xproj.formats.bitext.side import units_of
from xproj.formats.scripture.numbering import as_original, renumbered
from xproj.formats.storage.files import Location, same_file
from xproj.formats.storage.input_path import encoding_of
from xproj.formats.text.containers import has_member_for
from xproj.formats.text.opened import Opened
from xproj.formats.text.units import Unit

__all__ = ["Files", "Reading", "Row", "read_bitext", "read_corpus"]

Files = Mapping[str, Sequence[Location]]


def read_bitext(
    files: Mapping[str, Location], encoding: str | None = None, format: str | None = None
) -> Iterator[Row]:
    """As `read_corpus`, for one file a language."""
    return read_corpus({name: [path] for name, path in files.items()}, Reading(encoding, format))


def read_corpus(files: Files, reading: Reading) -> Iterator[Row]:
    """Each sentence or verse with its translations, markup skipped and escapes undone."""
    for row in chain.from_iterable(_raw_parts(files, reading)):
        texts = [composed_and_cleaned(text) for text in row.texts]
        if None not in texts or any(texts):
            yield row._replace(texts=tuple([text or "" for text in texts]))


def _raw_parts(files: Files, reading: Reading) -> Iterator[Iterable[Row]]:
    """The rows of each set of files in turn, not yet cleaned. Sides with keys are one part."""
    if reading.format == DOCUMENTS:
        from xproj.formats.bitext.documents import aligned_documents  # it needs the aligner

        pairs = [opened_sides(paths, reading) for paths in in_turn(files)]
        yield keyed.matched_rows(list(aligned_documents(pairs).values()))
        return
    for turn in range(max(map(len, files.values()))):
        paths = {name: each[turn] for name, each in files.items()}
        if is_one_file(paths):
            in_turn(files)
            yield from_one_file(paths, reading)
            continue
        opened = opened_sides(paths, reading)
        firsts, sides = _started(_sides(opened, reading))
        if any(first.keys for first in firsts):
            rest = {name: each[turn + 1 :] for name, each in files.items()}
            yield _by_key(opened, sides, rest, reading)
            return
        # A glob may start with front matter, which has no verse.
        if firsts or turn + 1 >= min(map(len, files.values())):
            in_turn(files)
        yield in_step(opened, sides)


def _started(sides: Sequence[Iterator[Unit]]) -> tuple[list[Unit], list[Iterator[Unit]]]:
    """The first unit of each side that has one, and the sides as they were."""
    firsts = [list(islice(side, 1)) for side in sides]
    return list(chain(*firsts)), list(map(chain, firsts, sides))


def in_turn(files: Files) -> list[dict[str, Location]]:
    if len({len(paths) for paths in files.values()}) > 1:
        counts = ", ".join(f"{name} {len(paths)}" for name, paths in files.items())
        cause = f"the languages have different numbers of files: {counts}"
        raise InputError(cause, "File N of each must translate file N of the others.")
    return [dict(zip(files, paths, strict=True)) for paths in zip(*files.values(), strict=True)]


def is_one_file(paths: Mapping[str, Location]) -> bool:
    first, *others = paths.values()
    is_shared = bool(others) and all(same_file(first, path) for path in others)
    return is_shared and not any(has_member_for(first, name) for name in paths)


def from_one_file(paths: Mapping[str, Location], reading: Reading) -> Iterator[Row]:
    file, titles = (
        _open(next(iter(paths.values())), reading),
        {n: reading.columns.get(n) for n in paths},
    )
    read = READERS[format_of(file, titles, reading.format)].all_languages
    if read is None:
        raise same_file_twice(file.path, list(paths))
    names = (file.name,) * len(paths)
    return (Row(tuple(texts), names, (line,) * len(paths)) for line, texts in read(file, titles))


def _open(path: Location, reading: Reading, member_for: str | None = None) -> Opened:
    return Opened(path, reading.encoding or encoding_of(path), member_for)


def opened_sides(paths: Mapping[str, Location], reading: Reading) -> dict[str, Opened]:
    by_member = {name for name, path in paths.items() if has_member_for(path, name)}
    for one, other in combinations(paths, 2):
        if same_file(paths[one], paths[other]):
            if not by_member & {one, other}:
                raise same_file_twice(paths[one], [one, other])
            by_member |= {one, other}  # so that a missing member is reported
    return {
        name: _open(path, reading, name if name in by_member else None)
        for name, path in paths.items()
    }


def _formats(files: Mapping[str, Opened], reading: Reading) -> dict[str, str]:
    formats = {
        name: format_of(file, {name: reading.columns.get(name)}, reading.format)
        for name, file in files.items()
    }
    if (
        reading.format is None
        and set(formats.values()) <= {"lines", "ids"}
        and ids.share_ids(list(files.values()))
    ):
        return dict.fromkeys(files, "ids")
    return formats


def _sides(files: Mapping[str, Opened], reading: Reading) -> list[Iterator[Unit]]:
    formats = _formats(files, reading)
    return [units_of(file, name, formats[name], reading) for name, file in files.items()]


def _one_side(name: str, path: Location, reading: Reading) -> Iterator[Unit]:
    return _sides(opened_sides({name: path}, reading), reading)[0]


def _by_key(
    opened: Mapping[str, Opened], sides: Sequence[Iterator[Unit]], rest: Files, reading: Reading
) -> Iterator[Row]:
    held = {}
    for (name, file), side in zip(opened.items(), sides, strict=True):
        more = (_one_side(name, path, reading) for path in rest[name])
        held[name] = keyed.held(
            keyed.with_keys(chain(side, chain.from_iterable(more)), file.path), os.fspath(file.path)
        )
    originals = [as_original(units, reading.versification.get(n)) for n, units in held.items()]
    rows = list(keyed.matched_rows(renumbered(originals)))
    for place, name in enumerate(held):
        if not any(row.texts[place] and sum(map(bool, row.texts)) > 1 for row in rows):
            raise keyed.nothing_shared(name, opened[name].path)
    return iter(rows)
