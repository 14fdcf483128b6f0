"""Parallel text: files for each language, or files that each hold them all."""

import os
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, combinations

from xproj.errors import InputError
from xproj.formats.bitext import ids, keyed
from xproj.formats.bitext.columns import same_file_twice
from xproj.formats.bitext.lines import cleaned, in_step
from xproj.formats.bitext.readers import DOCUMENTS, READERS, format_of
from xproj.formats.bitext.rows import Reading, Row
from xproj.formats.containers import has_member_for
from xproj.formats.files import Location, same_file
from xproj.formats.input_path import encoding_of
from xproj.formats.opened import Opened
from xproj.formats.scripture.numbering import renumbered
from xproj.formats.units import Unit

__all__ = ["Reading", "Row", "read_bitext", "read_corpus"]

Files = Mapping[str, Sequence[Location]]


def read_bitext(
    files: Mapping[str, Location], encoding: str | None = None, format: str | None = None
) -> Iterator[Row]:
    """As `read_corpus`, for one file a language."""
    return read_corpus({name: [path] for name, path in files.items()}, Reading(encoding, format))


def read_corpus(files: Files, reading: Reading) -> Iterator[Row]:
    """Each sentence or verse with its translations, markup skipped and escapes undone."""
    for row in _rows(files, reading):
        texts = [
            cleaned(text if text.isascii() else unicodedata.normalize("NFC", text))
            for text in row.texts
        ]
        if None not in texts or any(texts):
            yield row._replace(texts=tuple([text or "" for text in texts]))


def _rows(files: Files, reading: Reading) -> Iterator[Row]:
    if reading.format == DOCUMENTS:
        from xproj.formats.bitext.documents import aligned_documents  # it needs the aligner

        pairs = [_opened(paths, reading) for paths in _in_turn(files)]
        yield from keyed.joined(aligned_documents(pairs))
        return
    turns = 0
    while turns < max(map(len, files.values())):
        paths = {name: each[turns] for name, each in files.items()}
        if _is_one_file(paths):
            _in_turn(files)
            yield from _from_one_file(paths, reading)
        else:
            opened = _opened(paths, reading)
            sides = _sides(opened, reading)
            firsts = [next(side, None) for side in sides]
            sides = [
                chain([first] if first else [], side)
                for first, side in zip(firsts, sides, strict=True)
            ]
            # A glob may start with front matter, which has no verse.
            is_empty = not any(firsts) and turns + 1 < min(map(len, files.values()))
            if any(first and first.keys for first in firsts):
                rest = {name: each[turns + 1 :] for name, each in files.items()}
                yield from _by_key(opened, sides, rest, reading)
                return
            if not is_empty:
                _in_turn(files)
            yield from in_step(opened, sides)
        turns += 1


def _in_turn(files: Files) -> list[dict[str, Location]]:
    if len({len(paths) for paths in files.values()}) > 1:
        counts = ", ".join(f"{name} {len(paths)}" for name, paths in files.items())
        cause = f"the languages have different numbers of files: {counts}"
        raise InputError(cause, "File N of each must translate file N of the others.")
    return [dict(zip(files, paths, strict=True)) for paths in zip(*files.values(), strict=True)]


def _is_one_file(paths: Mapping[str, Location]) -> bool:
    first, *others = paths.values()
    is_shared = bool(others) and all(same_file(first, path) for path in others)
    return is_shared and not any(has_member_for(first, name) for name in paths)


def _from_one_file(paths: Mapping[str, Location], reading: Reading) -> Iterator[Row]:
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


def _opened(paths: Mapping[str, Location], reading: Reading) -> dict[str, Opened]:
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


def _sides(files: Mapping[str, Opened], reading: Reading) -> list[Iterator[Unit]]:
    titles = {name: {name: reading.columns.get(name)} for name in files}
    formats = {name: format_of(file, titles[name], reading.format) for name, file in files.items()}
    if (
        reading.format is None
        and set(formats.values()) <= {"lines", "ids"}
        and ids.share_ids(list(files.values()))
    ):
        formats = dict.fromkeys(files, "ids")
    sides = []
    for name, file in files.items():
        reader = READERS[formats[name]]
        if reader.one_language is None:
            cause = f"this is {reader.title}, which holds several languages"
            raise file.fault(cause, "Give the same path for each, in a [[bitext]] of its own.")
        sides.append(reader.one_language(file, titles[name]))
    return sides


def _by_key(
    opened: Mapping[str, Opened], sides: Sequence[Iterator[Unit]], rest: Files, reading: Reading
) -> Iterator[Row]:
    held = {}
    for (name, file), side in zip(opened.items(), sides, strict=True):
        more = (_sides(_opened({name: path}, reading), reading)[0] for path in rest[name])
        held[name] = keyed.held(
            _with_keys(chain(side, chain.from_iterable(more)), file), os.fspath(file.path)
        )
    rows = list(keyed.joined(renumbered(held, reading.versification)))
    for place, name in enumerate(held):
        if not any(row.texts[place] and sum(map(bool, row.texts)) > 1 for row in rows):
            cause = f"no id or reference of {name} is on another side"
            raise opened[name].fault(
                cause, "Give the same books, or the same ids, in each language."
            )
    return iter(rows)


def _with_keys(units: Iterator[Unit], file: Opened) -> Iterator[Unit]:
    for unit in units:
        if not unit.keys and unit.text.strip():
            cause = "another side has ids or verse references, and this has none"
            cure = (
                'Give it the same ones; or, to pair the lines as they stand, set format = "lines".'
            )
            raise file.fault(cause, cure, unit.line)
        yield unit
