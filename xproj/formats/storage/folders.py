"""Whole folders and small JSON files, on any Arrow file system."""

import json
import os
import shutil
from contextlib import suppress
from typing import Any

from xproj.formats.storage.files import (
    Location,
    atomic_write,
    exists,
    is_folder,
    join,
    list_folder,
    local_path,
    locate,
    open_binary,
)
from xproj.formats.storage.stores import is_object_store


def visible_files(path: Location) -> list[str]:
    """A file itself, or all under a folder but for names that begin with `.` or `_`."""
    if not is_folder(path):
        return [os.fspath(path)]
    names = (name for name in list_folder(path) if not name.startswith((".", "_")))
    return [file for name in names for file in visible_files(join(path, name))]


def remove(path: Location) -> None:
    """Delete a file or a whole folder, if it is there."""
    if exists(path):
        system, inside = locate(path)
        (system.delete_dir if is_folder(path) else system.delete_file)(inside)


def copy_file(source: Location, destination: Location) -> None:
    with open_binary(source) as original, atomic_write(destination) as copy:
        shutil.copyfileobj(original, copy)


def move(source: Location, destination: Location) -> None:
    """Rename a file or folder; on an object store, which has no folders, file by file."""
    (system, old), (_, new) = locate(source), locate(destination)
    if not is_object_store(system):
        system.create_dir(new.rpartition("/")[0] or "/")
    if local_path(source) is None and is_folder(source):
        with suppress(OSError, NotImplementedError):
            system.move(old, new)
            return
        if not is_object_store(system):
            system.create_dir(new)
        for name in list_folder(source):
            move(join(source, name), join(destination, name))
        remove(source)
    else:
        system.move(old, new)


def read_json(path: Location) -> Any:
    """The value in a file; None if it is missing or damaged."""
    if exists(path):
        with open_binary(path) as stream, suppress(ValueError):
            return json.load(stream)
    return None


def write_json(path: Location, value: Any) -> None:
    text = json.dumps(value, indent=2, ensure_ascii=False, default=lambda number: number.item())
    with atomic_write(path) as stream:
        stream.write(f"{text}\n".encode(errors="backslashreplace"))
