"""Decorators for Numba kernels: no GIL, and a disk cache that cannot go stale.

Numba checks only the file that defines a kernel, not the files of the kernels it calls. So each
module's cache folder is named for its source and the source of every xproj module it imports.
The folder is outside the package, which may be read-only or inside a zip on an executor.
"""

import hashlib
import os
import re
import stat
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import caching, event

from xproj.base.edits import is_edited
from xproj.base.progress import say

Function = TypeVar("Function", bound=Callable[..., Any])

_IMPORT = re.compile(r"^from (xproj[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_NOT_COMPILED = ("xproj.base.edits", "xproj.base.errors", "xproj.base.progress")

# Numba compiles a function again for each type of integer, and for each literal, that it is given.
wide = cast(Callable[[Any], int], np.int64)


def kernel(function: Function) -> Function:
    """Compile a function on first call, and keep the machine code on disk."""
    compiled: Any = numba.njit(nogil=True, error_model="numpy")(function)
    compiled._cache = _PortableCache(function)  # as `cache=True` does with Numba's own kind
    return cast(Function, compiled)


def inline(function: Function) -> Function:
    """A helper of a hot loop. It cannot allocate, so its arrays are not reference-counted."""
    options = {"nogil": True, "error_model": "numpy", "forceinline": True, "_nrt": False}
    return cast(Function, numba.njit(no_cfunc_wrapper=True, **options)(function))


def routine(function: Function) -> Function:
    """As `inline`, for a helper too large to be copied into each of its callers."""
    options = {"nogil": True, "error_model": "numpy", "_nrt": False}
    return cast(Function, numba.njit(no_cfunc_wrapper=True, **options)(function))


class _CompileNotice(event.Listener):  # type: ignore[misc]
    """Explains the pause, once a process. Loading from the cache raises no event."""

    given = False

    def on_start(self, compiling: Any) -> None:
        if not self.given and compiling.data["dispatcher"].__module__.startswith("xproj."):
            _CompileNotice.given = True
            say("compiling for this machine: under a minute, and only the first time")

    def on_end(self, compiling: Any) -> None:
        pass


event.register("numba:compile", _CompileNotice())


class _Locator:
    """Numba's own go by the source's path, which is new for each executor."""

    def __init__(self, function: Any) -> None:
        self._digest, self._line = _digest(function.__module__), function.__code__.co_firstlineno
        self._py_file = function.__code__.co_filename  # for Numba's warnings

    @classmethod
    def from_function(cls, function: Any, _: str) -> "_Locator":
        return cls(function)

    def get_cache_path(self) -> str:
        return str(_cache_root() / self._digest[:16])

    def ensure_cache_path(self) -> None:
        os.makedirs(self.get_cache_path(), exist_ok=True)

    def get_source_stamp(self) -> str:
        return self._digest

    def get_disambiguator(self) -> str:
        return str(self._line)


class _PortableCache(caching.FunctionCache):  # type: ignore[misc]
    class _impl_class(caching.CompileResultCacheImpl):  # type: ignore[misc]
        _locator_classes = (_Locator,)


@cache
def _cache_root() -> Path:
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or home) / "xproj" / "kernels"
    with suppress(OSError):
        root.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root).close()
        return root
    # As on YARN. Numba runs what it finds, so no other user may be able to write there.
    root = Path(tempfile.gettempdir(), f"xproj-kernels-{os.getuid()}")
    with suppress(OSError):
        root.mkdir(mode=0o700, exist_ok=True)
        found = root.lstat()
        if (found.st_uid, found.st_mode & ~stat.S_ISGID) == (os.getuid(), stat.S_IFDIR | 0o700):
            return root
    return Path(tempfile.mkdtemp(prefix="xproj-kernels-"))


@cache
def _digest(name: str) -> str:
    loader = getattr(sys.modules.get(name), "__loader__", None)
    source = loader.get_source(name) if loader is not None and name.startswith("xproj.") else None
    digest = hashlib.sha256((source or "").encode())
    if source and is_edited(sys.modules[name].__file__ or ""):  # what is loaded may be the old one
        digest.update(os.urandom(16))
    for package, members in _IMPORT.findall(source or ""):
        names = (f"{package}.{member}" for member in re.findall(r"\w+", members))
        for module in sorted({each if each in sys.modules else package for each in names}):
            if module not in _NOT_COMPILED:
                digest.update(_digest(module).encode())
    return digest.hexdigest()
