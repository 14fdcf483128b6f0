"""Stage results in a cache folder, never seen half-written or damaged.

    <cache>/<name>-<key>/<attempt>/...           what one attempt wrote
    <cache>/<name>-<key>/<attempt>.checkpoint    how far it got
    <cache>/<name>-<key>/<attempt>.done.json     written last: its facts and checksums

No two attempts write one file, so runs may share a cache that has no locks, such as an object
store. Both may then make a stage, and the first to finish is kept.
"""

import json
import re
import socket
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Generic, TypeVar

from xproj.base.errors import InputError
from xproj.base.progress import say
from xproj.formats.storage.files import join, list_folder
from xproj.formats.storage.folders import copy_file, move, read_json, remove, write_json
from xproj.formats.tables.contract import Contract
from xproj.formats.tables.table import Table
from xproj.pipeline.engine.checksums import checksums, versions_at
from xproj.pipeline.engine.fingerprint import short_digest
from xproj.pipeline.engine.locks import locked
from xproj.shards.files import write_manifests
from xproj.shards.workers import IN_PROCESS, Workers

Facts = TypeVar("Facts")

_MARKER, _CHECKPOINT = ".done.json", ".checkpoint"
_LONGEST_NAME = 80
_MACHINE = f"-{short_digest(socket.gethostname())[:6]}-"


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
    """A file that the next attempt finds here, if the one that writes to `folder` fails."""
    return folder + _CHECKPOINT


def cached_stage(
    cache: str, name: str, key: str, build: Callable[[str], Any], workers: Workers = IN_PROCESS
) -> Stage[Any]:
    """`build` writes under the folder that it is given, and returns the facts as JSON values."""
    home = join(cache, f"{re.sub(r'[^A-Za-z0-9_+-]', '_', name)[:_LONGEST_NAME]}-{key}")
    finished = partial(_finished, home, key, workers)
    if stage := finished():
        return stage
    with locked(home, lambda: say(f"{name}: waiting for another run that is making it")) as alone:
        if stage := finished():
            return stage
        if _files(home, _MARKER):
            say(f"{name}: its result in the cache is damaged, and is made again")
        # On a shared mount, the lock may hold for this machine alone.
        abandoned = [join(home, each) for each in list_folder(home) if alone and _MACHINE in each]
        folder = join(home, f"{time.time_ns() // 10**6:x}{_MACHINE}{uuid.uuid4().hex[:6]}")
        for newest in _files(home, _CHECKPOINT)[-1:]:
            with suppress(InputError):  # its run has just finished
                (move if newest in abandoned else copy_file)(newest, checkpoint_path(folder))
        _discard(*abandoned)
        started = time.monotonic()
        try:
            facts = json.loads(json.dumps(_built(build, folder)))  # typed as when it is reused
            write_manifests(workers, folder)
            files = checksums(*versions_at([folder], workers))
        except BaseException:
            _discard(folder)
            raise
        seconds = round(time.monotonic() - started, 2)
        if stage := finished():
            _discard(folder)
        else:
            marker = {"seconds": seconds, "facts": facts, "files": files}
            write_json(folder + _MARKER, marker | {"checksum": short_digest(marker)}, indent=None)
        _discard(checkpoint_path(folder))
    return replace(stage, reused=False) if stage else Stage(key, folder, facts, seconds, False)


def _built(build: Callable[[str], Any], folder: str) -> Any:
    try:
        return build(folder)
    except InputError as error:
        if error.file != checkpoint_path(folder):
            raise
    say("the checkpoint is damaged, so the stage starts afresh")
    _discard(folder, checkpoint_path(folder))
    return build(folder)


def _finished(home: str, key: str, workers: Workers) -> Stage[Any] | None:
    """The earliest attempt whose marker and files are all as they were written."""
    with suppress(FileNotFoundError):  # another run is clearing up
        for path in _files(home, _MARKER):
            try:
                marker, folder = read_json(path), path.removesuffix(_MARKER)
                if (
                    isinstance(marker, dict)
                    and marker.pop("checksum", None) == short_digest(marker)
                    and marker["files"] == checksums(*versions_at([folder], workers))
                ):
                    return Stage(key, folder, marker["facts"], marker["seconds"], reused=True)
            except InputError as error:
                if error.file is None:  # the workers' fault, which is no reason to discard it
                    raise
    return None


def _files(home: str, ending: str) -> list[str]:
    """Oldest first, since an attempt's name begins with its time."""
    return [join(home, name) for name in list_folder(home) if name.endswith(ending)]


def _discard(*paths: str) -> None:
    for path in paths:
        with suppress(OSError, InputError):  # the tasks of a killed driver may still write there
            remove(path)
