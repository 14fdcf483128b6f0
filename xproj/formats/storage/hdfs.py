"""HDFS as an Arrow file system, through hdfs-native, which needs neither libhdfs nor Java."""

import os
from collections.abc import Callable
from functools import wraps
from importlib.util import find_spec
from typing import Any, ParamSpec, TypeVar

import pyarrow as pa
from pyarrow import fs

Given = ParamSpec("Given")
Result = TypeVar("Result")


def hdfs(scheme: str, authority: str, options: str) -> fs.FileSystem:
    """With no authority, the default file system of HADOOP_CONF_DIR.

    hdfs-native comes first: it replaces a file in one step, where libhdfs deletes and then renames.
    """
    if user := os.environ.get("SPARK_USER"):  # a container's own user is YARN's
        os.environ.setdefault("HADOOP_USER_NAME", user)
    if find_spec("hdfs_native") and not options:
        return fs.PyFileSystem(_Native(f"{scheme}://{authority}" if authority else None))
    try:
        if not authority:
            return fs.HadoopFileSystem("default", 0)
        return fs.FileSystem.from_uri(f"{scheme}://{authority}/{options}")[0]
    except OSError as error:
        raise OSError(f"{error}; the extra xproj[hdfs] needs no libhdfs") from None


def _os_errors(method: Callable[Given, Result]) -> Callable[Given, Result]:
    """The client reports a refusal, or a dead name node, as a RuntimeError with a Java trace."""

    @wraps(method)
    def explained(*args: Given.args, **kwargs: Given.kwargs) -> Result:
        try:
            return method(*args, **kwargs)
        except RuntimeError as error:
            raise OSError(str(error).partition("\n")[0].partition("\\n")[0]) from None

    return explained


class _Native:
    """As much of Arrow's FileSystemHandler as xproj calls."""

    @_os_errors
    def __init__(self, url: str | None) -> None:
        from hdfs_native import Client

        self._client = Client(url)

    def get_type_name(self) -> str:
        return "hdfs"

    def normalize_path(self, path: str) -> str:
        return path

    @_os_errors
    def get_file_info(self, paths: list[str]) -> list[fs.FileInfo]:
        def info(path: str) -> fs.FileInfo:
            try:
                return _info(path, self._client.get_file_info(path))
            except FileNotFoundError:
                return fs.FileInfo(path, fs.FileType.NotFound)

        return list(map(info, paths))

    @_os_errors
    def get_file_info_selector(self, selector: fs.FileSelector) -> list[fs.FileInfo]:
        found = self._client.list_status(selector.base_dir, selector.recursive)
        return [_info(each.path, each) for each in found]

    @_os_errors
    def create_dir(self, path: str, recursive: bool) -> None:
        self._client.mkdirs(path, create_parent=recursive)

    @_os_errors
    def delete_dir(self, path: str) -> None:
        self._client.delete(path, recursive=True)

    @_os_errors
    def delete_file(self, path: str) -> None:
        self._client.delete(path)

    @_os_errors
    def move(self, source: str, destination: str) -> None:
        self._client.rename(source, destination, overwrite=True)

    @_os_errors
    def open_input_file(self, path: str) -> pa.NativeFile:
        return pa.PythonFile(self._client.read(path), "r")

    @_os_errors
    def open_output_stream(self, path: str, metadata: object) -> pa.NativeFile:
        return pa.PythonFile(_Writer(self._client.create(path)), "w")


fs.FileSystemHandler.register(_Native)


class _Writer:
    """The client's own takes no Arrow buffer, and does not know when it is closed."""

    def __init__(self, file: Any) -> None:
        self._file, self.closed = file, False

    @_os_errors
    def write(self, content: Any) -> None:
        self._file.write(bytes(content))

    def flush(self) -> None:
        pass

    @_os_errors
    def close(self) -> None:
        self.closed = True
        self._file.close()


def _info(path: str, status: Any) -> fs.FileInfo:
    kind = fs.FileType.Directory if status.isdir else fs.FileType.File
    return fs.FileInfo(path, kind, mtime_ns=status.modification_time * 10**6, size=status.length)
