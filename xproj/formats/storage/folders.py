"""Whole folders and small JSON files, on any Arrow file system."""

import json
import os
import shutil
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any, TypeVar

from xproj.formats.storage.files import (
    Location,
    atomic_write,
    exists,
    explained_writing,
    is_folder,
    join,
    list_folder,
    locate,
    open_binary,
)
from xproj.formats.storage.stores import delete_folder, is_object_store, move_file

Item = TypeVar("Item")
Result = TypeVar("Result")

_REQUESTS_AT_ONCE = 16


def in_threads(function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    """For work on many files, since a store takes long to answer."""
    if len(items) < 2:
        return list(map(function, items))
    with ThreadPoolExecutor(_REQUESTS_AT_ONCE) as pool:
        return list(pool.map(function, items))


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
        delete_folder(system, inside) if is_folder(path) else system.delete_file(inside)


def has_folders(path: Location) -> bool:
    """Whether a folder there can be renamed in one step."""
    return not is_object_store(locate(path)[0])


def copy_file(source: Location, destination: Location, is_repeatable: bool = False) -> None:
    (system, old), (other, new) = locate(source), locate(destination)
    if system is other and is_object_store(system):  # which copies it without sending it here
        with explained_writing(destination):
            system.copy_file(old, new)
        return
    with open_binary(source) as original, atomic_write(destination, is_repeatable) as copy:
        shutil.copyfileobj(original, copy)


def move(source: Location, destination: Location) -> None:
    """Rename a file or folder; on an object store, file by file."""
    (system, old), (_, new) = locate(source), locate(destination)
    if not is_object_store(system):
        system.create_dir(new.rpartition("/")[0] or "/")
    elif is_folder(source):
        names = list_folder(source)
        in_threads(lambda name: move(join(source, name), join(destination, name)), names)
        remove(source)
        return
    move_file(system, old, new)


def read_json(path: Location) -> Any:
    """The value in a file; None if it is missing or damaged."""
    if exists(path):
        with open_binary(path) as stream, suppress(ValueError):
            return json.load(stream)
    return None


def write_json(path: Location, value: Any, indent: int | None = 2) -> None:
    text = json.dumps(
        value, indent=indent, ensure_ascii=False, default=lambda number: number.item()
    )
    with atomic_write(path) as stream:
        stream.write(f"{text}\n".encode(errors="backslashreplace"))
