"""Stage results in a cache folder, each made once and never seen half-written.

    <cache>/<name>-<key>/<attempt>/...    what one attempt wrote
    <cache>/<name>-<key>/done.json        written last: the attempt that finished, and its files

Nothing is renamed or overwritten, so this holds on object stores and for concurrent runs.
"""

import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from pyarrow import fs

from xproj.base.progress import say
from xproj.formats.storage.files import is_folder, join, list_folder, locate
from xproj.formats.storage.folders import read_json, remove, write_json
from xproj.formats.tables.contract import Contract
from xproj.formats.tables.table import Table
from xproj.pipeline.engine.locks import LOCK_FILE, locked

Facts = TypeVar("Facts")

_MARKER = "done.json"
_CHECKPOINT = "checkpoint"


@dataclass(frozen=True)
class Stage(Generic[Facts]):
    key: str
    folder: str
    facts: Facts
    seconds: float
    reused: bool

    def path(self, name: str) -> str:
        return join(self.folder, name)

    def table(self, contract: Contract) -> Table:
        return Table(self.path(contract.name), contract, self.key)


def checkpoint_path(folder: str) -> str:
    """A file that outlives the attempt that writes to `folder`, until the stage is finished."""
    return join(folder.rpartition("/")[0], _CHECKPOINT)


def cached_stage(cache: str, name: str, key: str, build: Callable[[str], Any]) -> Stage[Any]:
    """`build` writes under the folder that it is given, and returns the facts as JSON values."""
    home = join(cache, f"{name}-{key}")
    if stage := _finished(home, key):
        return stage
    with locked(home, lambda: say(f"{name}: waiting for another run that is making it")) as alone:
        if stage := _finished(home, key):
            return stage
        for abandoned in set(list_folder(home) if alone else ()) - {LOCK_FILE, _CHECKPOINT}:
            _discard(join(home, abandoned))
        attempt, started = uuid.uuid4().hex[:8], time.monotonic()
        folder = join(home, attempt)
        try:
            facts = build(folder)
        except BaseException:
            _discard(folder)
            raise
        seconds = round(time.monotonic() - started, 2)
        marker = {"attempt": attempt, "seconds": seconds, "facts": facts, "files": _sizes(folder)}
        write_json(join(home, _MARKER), marker)
        _discard(checkpoint_path(folder))
    # Read back, so that facts have the same types whether the stage was made or reused.
    stage = _finished(home, key)
    assert stage is not None, f"{folder} changed as it was finished"
    return replace(stage, reused=False)


def _finished(home: str, key: str) -> Stage[Any] | None:
    marker = read_json(join(home, _MARKER))
    if marker is None:
        return None
    folder = join(home, marker["attempt"])
    if _sizes(folder) != marker["files"]:
        return None
    return Stage(key, folder, marker["facts"], marker["seconds"], reused=True)


def _sizes(folder: str) -> dict[str, int]:
    if not is_folder(folder):
        return {}
    system, inside = locate(folder)
    entries = system.get_file_info(fs.FileSelector(inside, recursive=True))
    files = (entry for entry in entries if entry.is_file and not entry.base_name.startswith("."))
    return dict(sorted((file.path[len(inside) + 1 :], file.size) for file in files))


def _discard(path: str) -> None:
    # The tasks of a killed driver may still be writing there.
    with suppress(OSError):
        remove(path)
