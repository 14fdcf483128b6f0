"""Checksums of a file, or of a folder's files. A process reads each version of a file once."""

import hashlib
import os
import time
from collections.abc import Sequence
from typing import NamedTuple

from xproj.formats.storage.files import (
    exists,
    is_folder,
    join,
    local_path,
    locate,
    open_binary,
    stamp_of,
)
from xproj.formats.storage.stores import files_under
from xproj.shards.workers import IN_PROCESS, Workers

_MOST_REMEMBERED = 1 << 17


class FileVersion(NamedTuple):
    changed: float
    checksum: str


class _File(NamedTuple):
    path: str
    stamp: tuple[int, int | None]
    changed: float


_known: dict[_File, str] = {}


def versions_at(
    paths: Sequence[str], workers: Workers = IN_PROCESS
) -> list[dict[str, FileVersion]]:
    """For each path, by what follows it in each file's name: nothing, if it is a file itself."""
    now, listed = time.time(), list(map(_files_at, paths))
    found = {file: _known.get(file, "") for files in listed for file in files.values()}
    new = [file for file, checksum in found.items() if not checksum]
    theirs = workers.map_files(_checksum_if_visible, new, sum(file.stamp[0] for file in new))
    if len(_known) > _MOST_REMEMBERED:
        _known.clear()
    for file, checksum in zip(new, theirs, strict=True):
        found[file] = checksum or _checksum(file.path)
        # A second write within one tick of the file system's clock would leave the same time.
        if now - file.changed > (0.05 if file.changed % 1 else 2):
            _known[file] = found[file]
    return [
        {name: FileVersion(file.changed, found[file]) for name, file in files.items()}
        for files in listed
    ]


def checksums(versions: dict[str, FileVersion]) -> dict[str, str]:
    return {name: version.checksum for name, version in versions.items()}


def _files_at(path: str) -> dict[str, _File]:
    (system, inside), is_local, found = locate(path), local_path(path) is not None, {}
    if is_folder(path):
        entries = list(files_under(system, inside))
    else:
        entries = [system.get_file_info(inside)] if exists(path) else []
    for entry in entries:
        name = entry.path[len(inside.rstrip("/")) :]
        if is_local:
            changed = os.stat(entry.path).st_ctime  # which, unlike mtime, no program can set back
        else:
            changed = (entry.mtime_ns or time.time_ns()) / 1e9
        file = join(path, name[1:]) if name else path
        found[name] = _File(file, (entry.size or 0, entry.mtime_ns), changed)
    return found


def _checksum_if_visible(file: _File) -> str | None:
    """An executor may have no such local file, or another of the same name."""
    is_visible = local_path(file.path) is None or stamp_of(file.path) == file.stamp
    return _checksum(file.path) if is_visible else None


def _checksum(path: str) -> str:
    with open_binary(path) as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
