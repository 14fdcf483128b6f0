"""Keys that name files: relative to the config file, globs expanded, checked to exist."""

import atexit
import os
import shutil
import sys
import tempfile
from functools import cache
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, ValidationInfo

from xproj.base.errors import InputError
from xproj.formats.storage.files import STANDARD_STREAM, expand, join, local_path, open_binary
from xproj.formats.storage.input_path import InputPath

_BEFORE_ENCODING = "\0"  # which no path holds


def _as_text(value: Any) -> Any:
    """`{ file = ..., encoding = ... }` travels as one string, since pydantic keeps no subclass."""
    if isinstance(value, dict):
        if set(value) != {"file", "encoding"}:
            raise ValueError('write a path, or { file = "NAME", encoding = "latin-1" }')
        return f"{_as_text(value['file'])}{_BEFORE_ENCODING}{value['encoding']}"
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _as_list(value: Any) -> list[Any]:
    return [_as_text(each) for each in (value if isinstance(value, list | tuple) else [value])]


def _found(patterns: tuple[str, ...], info: ValidationInfo) -> tuple[InputPath, ...]:
    context, found = info.context or {}, []
    for pattern, _, own in (each.partition(_BEFORE_ENCODING) for each in patterns):
        try:
            if pattern == STANDARD_STREAM:
                paths = [_copy_of_pipe(pattern, id(sys.stdin))]
            else:
                whole = absolute_pattern(pattern, context.get("folder") or ".")
                paths = list(map(_rereadable, expand(whole)))
            found += [InputPath(path).read_as(own or context.get("encoding")) for path in paths]
        except InputError as error:
            raise ValueError(f"{error.file}: {error.cause}") from None
    return tuple(found)


def _found_one(pattern: str, info: ValidationInfo) -> InputPath:
    paths = _found((pattern,), info)
    if len(paths) > 1:
        raise ValueError(f"one file is needed, but {len(paths)} match {pattern}")
    return paths[0]


def absolute_pattern(path: str, folder: str) -> str:
    if not path:
        raise ValueError("the path is empty")
    local, local_folder = local_path(path), local_path(folder)
    if local is None:
        return path
    if local_folder is None and not os.path.isabs(local):
        return join(folder, local)
    return os.path.abspath(os.path.join(local_folder or "", local))


def _rereadable(path: str) -> str:
    """A pipe can be read only once, and a run reads each input to fingerprint it first."""
    if os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path)):
        return _copy_of_pipe(path, os.stat(path).st_ino)
    return path


@cache
def _copy_of_pipe(path: str, inode: int) -> str:
    folder = tempfile.mkdtemp(prefix="xproj-pipe-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    with open_binary(path) as pipe, open(join(folder, os.path.basename(path)), "wb") as copy:
        shutil.copyfileobj(pipe, copy)
    return copy.name


File = Annotated[str, BeforeValidator(_as_text), AfterValidator(_found_one)]
Files = Annotated[tuple[str, ...], BeforeValidator(_as_list), AfterValidator(_found)]
