"""Checksums of a file, or of a folder's files. A process reads each version of a file once."""

import hashlib
import os
import time
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from pyarrow import fs

from xproj.formats.storage.files import exists, is_folder, join, local_path, locate, open_binary

_FOLDER = fs.FileType.Directory


class FileVersion(NamedTuple):
    changed: float
    checksum: str


def versions_at(path: str) -> dict[str, FileVersion]:
    """By what follows `path` in each file's name: nothing, if it is a file itself."""
    system, inside = locate(path)
    found = {}
    if is_folder(path):
        entries = list(_visible(system, inside))
    else:
        entries = [system.get_file_info(inside)] if exists(path) else []
    for entry in entries:
        name = entry.path[len(inside.rstrip("/")) :]
        if local_path(path) is None:
            changed = (entry.mtime_ns or time.time_ns()) / 1e9
        else:
            changed = os.stat(entry.path).st_ctime  # which, unlike mtime, no program can set back
        # A second write within one tick of the file system's clock would leave the same time.
        is_settled = time.time() - changed > (0.05 if changed % 1 else 2)
        read = _checksum if is_settled else _checksum.__wrapped__
        file = join(path, name[1:]) if name else path
        found[name] = FileVersion(changed, read(file, entry.size, changed))
    return found


def checksums(versions: dict[str, FileVersion]) -> dict[str, str]:
    return {name: version.checksum for name, version in versions.items()}


def _visible(system: fs.FileSystem, folder: str) -> Iterator[fs.FileInfo]:
    """The same files as `visible_files`, with their sizes and times, in one request a folder."""
    for entry in sorted(system.get_file_info(fs.FileSelector(folder)), key=lambda each: each.path):
        if not entry.base_name.startswith((".", "_")):
            yield from _visible(system, entry.path) if entry.type == _FOLDER else [entry]


@lru_cache(maxsize=1 << 16)
def _checksum(path: str, size: int, changed: float) -> str:
    with open_binary(path) as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
