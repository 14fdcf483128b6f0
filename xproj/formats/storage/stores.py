"""URIs of other file systems than this machine's: HDFS and object stores."""

import re
from functools import cache
from urllib.parse import unquote

from pyarrow import ArrowException, fs

from xproj.base.errors import InputError

# Hadoop also writes hdfs:/path, for the cluster's own file system.
_URI = re.compile(r"(?s)(?:([A-Za-z][A-Za-z0-9+.-]+)://([^/?]*)|(hdfs|viewfs):(?=/))(.*)")
_ONE_SLASH = re.compile(r"(s3[an]?|gs|abfss?):/(?!/)")
_OPTIONS = re.compile(r"\?\w+=.*$")
_ESCAPE = re.compile(r"%[0-9A-Fa-f]{2}")
_ARROW_SCHEMES = {"s3a": "s3", "s3n": "s3"}  # Hadoop's names for the same stores
_OBJECT_STORES = ("s3", "gcs")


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
    except (ArrowException, OSError) as error:
        cure = "Give a local path, or a file://, hdfs://, s3:// or gs:// URI."
        raise InputError(f"cannot reach this file system ({error})", cure, uri) from None
    inside = root.rstrip("/") + path.removesuffix(options).rstrip("/") or "/"
    # Escapes are undone only where that names something, and the path as written does not.
    if _ESCAPE.search(path) and not _is_there(system, inside):
        return system, unquote(inside) if _is_there(system, unquote(inside)) else inside
    return system, inside


def kind_at(system: fs.FileSystem, inside: str) -> fs.FileType:
    try:
        return system.get_file_info(inside).type
    except OSError as error:
        if not (is_object_store(system) and "ACCESS_DENIED" in str(error)):
            raise
    # Credentials for the keys under a prefix may list it, but not ask about the prefix itself.
    if system.get_file_info(fs.FileSelector(inside, allow_not_found=True)):
        return fs.FileType.Directory
    return fs.FileType.NotFound


def _is_there(system: fs.FileSystem, inside: str) -> bool:
    try:
        return bool(kind_at(system, inside) != fs.FileType.NotFound)
    except OSError:
        return False


@cache
def _connected(scheme: str, authority: str, options: str) -> tuple[fs.FileSystem, str]:
    """Kept for good: to connect is slow, and libhdfs closes the files of a system that is freed."""
    if scheme == "hdfs" and not authority:
        return fs.HadoopFileSystem("default", 0), ""
    system, root = fs.FileSystem.from_uri(f"{scheme}://{authority}/{options}")
    return system, root
