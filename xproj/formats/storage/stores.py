"""URIs of other file systems than this machine's: HDFS and object stores."""

import re
from collections.abc import Iterator
from functools import cache
from urllib.parse import unquote

from pyarrow import ArrowException, fs

from xproj.base.errors import InputError
from xproj.formats.storage.clouds import azure, gcs
from xproj.formats.storage.hdfs import hdfs

# Hadoop also writes hdfs:/path, for the cluster's own file system.
_URI = re.compile(r"(?s)(?:([A-Za-z][A-Za-z0-9+.-]+)://([^/?]*)|(hdfs|viewfs):(?=/))(.*)")
_ONE_SLASH = re.compile(r"(s3[an]?|gs|abfss?):/(?!/)")
_OPTIONS = re.compile(r"\?\w+=.*$")
_ESCAPE = re.compile(r"%[0-9A-Fa-f]{2}")
_ARROW_SCHEMES = {"s3a": "s3", "s3n": "s3", "gcs": "gs"}  # other names for the same stores
_OBJECT_STORES = ("s3", "gcs", "abfs")


def is_remote(name: str) -> bool:
    return bool(_URI.match(name) or _ONE_SLASH.match(name))


def is_object_store(system: fs.FileSystem) -> bool:
    """It has no folders, only keys with slashes in them."""
    return system.type_name in _OBJECT_STORES


def remote_place(uri: str) -> tuple[fs.FileSystem, str]:
    """The path is taken letter for letter, as Hadoop and the stores' own tools take it."""
    if (parts := _URI.match(uri)) is None:
        raise InputError("this URI has no bucket", "Write two slashes, as in s3://BUCKET/x.", uri)
    scheme, authority, path = (parts[1] or parts[3]).lower(), parts[2] or "", parts[4]
    options = found[0] if (found := _OPTIONS.search(path)) else ""
    try:
        system, root = _connected(_ARROW_SCHEMES.get(scheme, scheme), authority, options)
    except (ArrowException, OSError, ValueError) as error:
        cure = "Give a local path, or a file://, hdfs://, s3://, gs:// or abfs:// URI."
        raise InputError(f"cannot reach this file system ({error})", cure, uri) from None
    inside = root.rstrip("/") + path.removesuffix(options).rstrip("/") or "/"
    inside = inside.lstrip("/") if is_object_store(system) else inside
    # Escapes are undone only where that names something, and the path as written does not.
    if _ESCAPE.search(path) and not _is_there(system, inside):
        return system, unquote(inside) if _is_there(system, unquote(inside)) else inside
    return system, inside


def kind_at(system: fs.FileSystem, inside: str) -> fs.FileType:
    try:
        kind = system.get_file_info(inside).type
        # On Azure, Arrow misses the folder `out` if there is also `out-2`.
        if kind != fs.FileType.NotFound or system.type_name != "abfs":
            return kind
    except OSError as error:
        # Credentials for the keys under a prefix may list it, but not ask about the prefix itself.
        if not (is_object_store(system) and "ACCESS_DENIED" in str(error)):
            raise
    if system.get_file_info(fs.FileSelector(inside, allow_not_found=True)):
        return fs.FileType.Directory
    return fs.FileType.NotFound


def entries_at(system: fs.FileSystem, folder: str) -> list[fs.FileInfo]:
    """On GCS, Arrow lists only the folders that have a marker. The keys show them all."""
    # A store's folder goes with its last key, which another process may just have deleted.
    selector = fs.FileSelector(
        folder, allow_not_found=is_object_store(system), recursive=system.type_name == "gcs"
    )
    if not selector.recursive:
        return list(system.get_file_info(selector))
    found = {}
    for entry in system.get_file_info(selector):
        name, is_deeper, _ = entry.path[len(folder) + 1 :].partition("/")
        found[name] = fs.FileInfo(f"{folder}/{name}", fs.FileType.Directory) if is_deeper else entry
    return list(found.values())


def files_under(system: fs.FileSystem, folder: str) -> Iterator[fs.FileInfo]:
    """At any depth, but for names that begin with `.` or `_`."""
    for entry in sorted(entries_at(system, folder), key=lambda each: each.path):
        if not entry.base_name.startswith((".", "_")):
            is_folder = entry.type == fs.FileType.Directory
            yield from files_under(system, entry.path) if is_folder else [entry]


def move_file(system: fs.FileSystem, old: str, new: str, is_repeatable: bool = False) -> None:
    """A reader sees all of the file or none. If `is_repeatable`, any file at `new` is the same."""
    # libhdfs would delete it first, and a duplicate task may be killed before the rename.
    if is_repeatable and system.type_name == "hdfs" and _is_there(system, new):
        system.delete_file(old)
    elif is_object_store(system):  # Azure can move only in a hierarchical namespace
        system.copy_file(old, new)
        system.delete_file(old)
    else:
        system.move(old, new)


def delete_folder(system: fs.FileSystem, folder: str) -> None:
    if system.type_name == "gcs":  # where deleting a folder that has no marker is an error
        system.delete_dir_contents(folder, missing_dir_ok=True)
        if not _is_there(system, folder):
            return
    system.delete_dir(folder)


def _is_there(system: fs.FileSystem, inside: str) -> bool:
    try:
        return bool(kind_at(system, inside) != fs.FileType.NotFound)
    except OSError:
        return False


@cache
def _connected(scheme: str, authority: str, options: str) -> tuple[fs.FileSystem, str]:
    """Kept for good: to connect is slow, and libhdfs closes the files of a system that is freed."""
    if scheme in ("hdfs", "viewfs"):
        return hdfs(scheme, authority, options), ""
    if scheme == "gs":
        return gcs(authority, options)
    if scheme in ("abfs", "abfss"):
        return azure(scheme, authority, options)
    system, root = fs.FileSystem.from_uri(f"{scheme}://{authority}/{options}")
    return system, root
