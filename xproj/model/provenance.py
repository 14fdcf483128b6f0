"""The files that a model learnt from, and their licences."""

import re
from collections.abc import Iterable, Mapping
from pathlib import PurePath
from typing import Any

from xproj.formats.storage.files import exists, is_folder, open_binary, split_archive
from xproj.formats.text.decoding import spaced

LICENCE_SUFFIX = ".licence"  # of a file beside another, whose first line is that one's licence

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


def _licence(file: str) -> str | None:
    if beside := _text(split_archive(file)[0] + LICENCE_SUFFIX).strip():
        return beside.splitlines()[0]
    if "-ud-" not in (name := PurePath(file).name):
        return None
    readmes = (_text(file.removesuffix(name) + each) for each in ("README.md", "README.txt"))
    return next((stated[1] for each in readmes if (stated := _STATED.search(each))), None)


def _text(path: str) -> str:
    if not exists(path) or is_folder(path):
        return ""
    with open_binary(path) as stream:
        return stream.read(_MOST_BYTES).decode("utf-8-sig", errors="replace")
