"""Files named by a local path or a URI: finding, opening, and writing all or nothing."""

import errno
import io
import os
import re
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from fnmatch import fnmatchcase
from typing import IO
from urllib.parse import unquote

from pyarrow import fs

from xproj.base.errors import InputError
from xproj.formats.storage.stores import (
    entries_at,
    is_object_store,
    is_remote,
    kind_at,
    move_file,
    remote_place,
)

Location = str | os.PathLike[str]
STANDARD_STREAM = "-"

_FILE_URI = re.compile(r"file:(?://(?:localhost)?)?(?=/)")
_WILDCARD = re.compile(r"[*?\[]")
_IN_ARCHIVE = re.compile(r"(.+\.(?:zip|tgz|tar(?:\.\w+)?))/(.+)", re.IGNORECASE)
_PIPE_BYTES = 1 << 20  # the most that Linux allows by default
_REQUEST_BYTES = 1 << 20  # each read of a remote file is a request


def local_path(path: Location) -> str | None:
    """The path on this machine; None for a URI of another file system."""
    name = os.fspath(path)
    if prefix := _FILE_URI.match(name):
        return unquote(name[prefix.end() :])
    return None if is_remote(name) else os.path.expanduser(name)


def absolute(folder: Location) -> str:
    local = local_path(folder)
    return os.fspath(folder).rstrip("/") if local is None else os.path.abspath(local)


def locate(path: Location) -> tuple[fs.FileSystem, str]:
    """The Arrow file system that holds `path`, and the path within it."""
    if (local := local_path(path)) is not None:
        return fs.LocalFileSystem(), os.path.abspath(local)
    return remote_place(os.fspath(path))


def join(folder: Location, *names: str) -> str:
    return "/".join([os.fspath(folder).rstrip("/"), *names])


def exists(path: Location) -> bool:
    return bool(_kind(path) != fs.FileType.NotFound)


def is_folder(path: Location) -> bool:
    return bool(_kind(path) == fs.FileType.Directory)


def is_stream(path: Location) -> bool:
    """Whether this is a pipe or a device, which can be read only once and not be replaced."""
    name = local_path(path)
    if name is None or not os.path.exists(name):
        return False
    return name == "/dev/stdout" or not (os.path.isfile(name) or os.path.isdir(name))


def split_archive(path: Location) -> tuple[str, str | None]:
    """Split `corpus.zip/text.sv` into the archive and its member. Other paths have no member."""
    parts = _IN_ARCHIVE.fullmatch(os.fspath(path))
    if parts and _kind(parts[1]) == fs.FileType.File:
        return parts[1], parts[2]
    return os.fspath(path), None


def entries(folder: Location) -> list[fs.FileInfo]:
    """What is in a folder; nothing if there is no such folder."""
    return entries_at(*locate(folder)) if is_folder(folder) else []


def list_folder(folder: Location) -> list[str]:
    return sorted(entry.base_name for entry in entries(folder))


def stamp_of(path: Location) -> tuple[int | None, int | None] | None:
    """Its size, and when it was changed; None if it cannot be seen from here."""
    with suppress(InputError, OSError):
        system, inside = locate(path)
        if (found := system.get_file_info(inside)).type != fs.FileType.NotFound:
            return found.size, found.mtime_ns
    return None


def expand(pattern: Location) -> list[str]:
    """The paths that a name or a glob stands for, sorted. It is an error if there are none."""
    name = os.fspath(pattern)
    if name == STANDARD_STREAM:
        return [name]
    matches = _matches(name)
    if not matches:
        cause = "no file matches this pattern" if _WILDCARD.search(name) else "no such file"
        raise InputError(cause, "Check the path.", name)
    return matches


def open_binary(path: Location) -> io.BufferedReader:
    """The bytes of a file or pipe, as stored. `-` is standard input."""
    try:
        if path == STANDARD_STREAM:
            return _widened(open(sys.stdin.fileno(), "rb", closefd=False))
        if (local := local_path(path)) is not None:
            return _widened(open(local, "rb"))
        system, inside = locate(path)
        return io.BufferedReader(system.open_input_file(inside), _REQUEST_BYTES)
    except FileNotFoundError:
        raise InputError("no such file", "Check the path.", path) from None
    except IsADirectoryError:
        raise InputError("this is a folder", "Name a file in it.", path) from None
    except OSError as error:
        cause = f"cannot be read ({error.strerror or error})"
        raise InputError(cause, "Check the path and its permissions.", path) from None


def _widened(stream: io.BufferedReader) -> io.BufferedReader:
    """A pipe holds 64 kB, so its reader would work in batches too small to be fast."""
    if sys.platform == "linux" and not stream.seekable():
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(stream, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
    return stream


@contextmanager
def atomic_write(path: Location, is_repeatable: bool = False) -> Iterator[IO[bytes]]:
    """A stream whose bytes replace `path` only if the block ends without an error.

    Missing folders are made. A pipe or a device cannot be replaced, so it is written directly.
    If `is_repeatable`, every writer of this path gives the same bytes.
    """
    with explained_writing(path):
        if is_stream(path):
            with open(path, "wb") as stream:
                yield stream
            return
        with _draft(path) as (system, draft, final):
            if local_path(path) is None:
                with system.open_output_stream(draft, compression=None) as stream:
                    yield stream
            else:
                with open(draft, "xb") as stream:
                    with suppress(FileNotFoundError):
                        os.chmod(draft, os.stat(final).st_mode)
                    yield stream
                    stream.flush()
                    os.fsync(stream.fileno())
            move_file(system, draft, final, is_repeatable)


def check_writable(path: Location) -> None:
    """Fail now, and not after long work, if `atomic_write(path)` would."""
    if not is_stream(path):
        with explained_writing(path), _draft(path) as (system, draft, _):
            system.open_output_stream(draft, compression=None).close()
            system.delete_file(draft)


def same_file(one: Location, other: Location) -> bool:
    first, second = local_path(one), local_path(other)
    if first and second and os.path.exists(first) and os.path.exists(second):
        return os.path.samefile(first, second)
    return os.fspath(one) == os.fspath(other)


def _kind(path: Location) -> fs.FileType:
    system, inside = locate(path)
    try:
        return kind_at(system, inside)
    except OSError as error:
        cure = "Check the path and its permissions."
        raise InputError(f"cannot be read ({error})", cure, path) from None


def _matches(pattern: str) -> list[str]:
    if exists(split_archive(pattern)[0]):
        return [pattern]
    if not _WILDCARD.search(pattern):
        return []
    parent, slash, last = pattern.rstrip("/").rpartition("/")
    folders = _matches(parent or "/") if slash else ["."]
    return [
        join(folder, name) if slash else name
        for folder in folders
        for name in list_folder(folder)
        if fnmatchcase(name, last) and (last.startswith(".") or not name.startswith("."))
    ]


@contextmanager
def _draft(path: Location) -> Iterator[tuple[fs.FileSystem, str, str]]:
    system, final = locate(path)
    if is_folder(path):
        raise InputError("this is a folder", "Name a file to write.", path)
    if local_path(path) is not None:
        final = os.path.realpath(final)  # write through a symbolic link, not over it
    folder, _, name = final.rpartition("/")
    draft = f"{folder}/.{name[:50]}.{uuid.uuid4().hex[:8]}.part"
    if not is_object_store(system):  # where that would ask for the whole bucket
        system.create_dir(folder or "/", recursive=True)
    try:
        yield system, draft, final
    except BaseException:
        with suppress(OSError):
            system.delete_file(draft)
        raise


@contextmanager
def explained_writing(path: Location) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise InputError("the disk is full", "Free some space and run again.", path) from None
        reason = os.strerror(error.errno) if error.errno else error
        raise InputError(f"cannot be written ({reason})", "Choose another place.", path) from None
