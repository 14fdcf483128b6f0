"""The files that a model learnt from, and their licences."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path, PurePath
from typing import Any

from xproj.base.errors import InputError
from xproj.formats.storage.files import absolute, atomic_write, open_binary, split_archive
from xproj.formats.text.decoding import spaced

_LISTED = "licences.tsv"  # a row has a file's name, a tab and its licence
_STATED = re.compile(r"(?m)^License: *(.*\S)")
_MOST_BYTES, _MOST_CHARACTERS = 1 << 20, 300


def licences_of(files: Iterable[str]) -> dict[str, Any]:
    """For a model's `info`: those that are known, by the file's name."""
    found = {PurePath(file).name: _licence(file) for file in files}
    known = {name: spaced(each)[:_MOST_CHARACTERS] for name, each in found.items() if each}
    return {"licences": dict(sorted(known.items()))} if known else {}


def credits(info: Mapping[str, Any]) -> dict[str, str]:
    """By config key, each file with its licence."""
    licences, inputs = info.get("licences", {}), (info.get("training_data") or {}).get("inputs", {})
    return {
        key: "; ".join(f"{name} ({licences.get(name, 'licence not known')})" for name in names)
        for key, names in inputs.items()
    }


def note_licences(folder: Path, licences: Mapping[str, str]) -> None:
    """Of files in this folder, or in one just below it."""
    rows = _listed(str(folder)) | {PurePath(file).name: spaced(x) for file, x in licences.items()}
    if rows:
        with atomic_write(folder / _LISTED) as stream:
            stream.write("".join(f"{name}\t{each}\n" for name, each in rows.items()).encode())


def _licence(file: str) -> str | None:
    folder, _, name = absolute(split_archive(file)[0]).rpartition("/")
    above = folder.rpartition("/")[0]
    is_bucket = above.endswith(":/")
    listed = ({} if is_bucket else _listed(above)) | _listed(folder)
    if found := listed.get(name) or listed.get(name.partition(".")[0]):
        return found
    readmes = (_text(f"{folder}/README.{end}") for end in ("md", "txt") if "-ud-" in name)
    return next((stated[1] for each in readmes if (stated := _STATED.search(each))), None)


def _listed(folder: str) -> dict[str, str]:
    rows = (line.partition("\t") for line in _text(f"{folder}/{_LISTED}").splitlines())
    return {name: licence for name, _, licence in rows}


def _text(path: str) -> str:
    """Empty if it cannot be read: no run should fail for want of a licence."""
    with suppress(InputError, OSError), open_binary(path) as stream:
        return stream.read(_MOST_BYTES).decode("utf-8-sig", errors="replace")
    return ""
