"""A short digest of whatever a stage depends on: files by content, settings by value."""

import dataclasses
import hashlib
import json
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pydantic import BaseModel

from xproj.base.errors import InputError
from xproj.formats.storage.files import exists, split_archive
from xproj.formats.storage.input_path import InputPath
from xproj.formats.tables.table import Table
from xproj.pipeline.engine.checksums import FileVersion, checksums, versions_at
from xproj.shards.workers import IN_PROCESS, Workers

_DIGITS = 16


def short_digest(plain: Any) -> str:
    return hashlib.sha256(json.dumps(plain, sort_keys=True).encode()).hexdigest()[:_DIGITS]


class Fingerprints:
    """A run has one version of each input: the first that it sees. `files` is their record."""

    def __init__(self, workers: Workers = IN_PROCESS) -> None:
        self._workers = workers
        self.files: dict[str, str] = {}
        self._versions: dict[str, dict[str, FileVersion]] = {}  # of each file or folder
        self._inputs: dict[str, set[str]] = {}  # the files and folders behind each fingerprint

    def of(self, value: Any) -> str:
        inputs: dict[str, dict[str, str]] = {}
        plain = self._plain(value, inputs)
        self._read([path for path in inputs if path not in self._versions])
        for path, content in inputs.items():
            # With the names within a folder, which may say what each file is and where it comes.
            content.update(checksums(self._versions[path]))
        digest = short_digest(plain)
        if inputs:
            self._inputs.setdefault(digest, set()).update(inputs)
        return digest

    def changed_files(self, fingerprints: Iterable[str]) -> list[str]:
        """Those behind these fingerprints that were written to since, even if it was undone."""
        paths = list({path for each in fingerprints for path in self._inputs.get(each, ())})
        return sorted(
            path.rstrip("/") + name
            for path, versions in zip(paths, versions_at(paths, self._workers), strict=True)
            for name, _ in self._versions[path].items() ^ versions.items()
        )

    def _plain(self, value: Any, inputs: dict[str, dict[str, str]]) -> Any:
        """Each input's content is left empty, in `inputs`, so that all are read together."""

        def plain(each: Any) -> Any:
            return self._plain(each, inputs)

        match value:
            case InputPath():
                path, member = split_archive(value)
                return [member, value.encoding, inputs.setdefault(path, {})]
            case str():
                for path in self._inputs.get(value, ()):
                    inputs.setdefault(path, {})
                return value
            case int() | float() | None:
                return value
            case Table():
                rows = value.key or InputPath(value.folder)
                return [plain(rows), value.contract.name, value.selected]
            case pa.ChunkedArray():
                return plain(value.combine_chunks())
            case pa.Array() if pa.types.is_string(value.type):
                lengths = pc.binary_length(value).fill_null(-1).to_numpy()
                text = "".join(value.drop_null().to_pylist())
                return hashlib.sha256(lengths.tobytes() + text.encode()).hexdigest()
            case pa.Array():
                return self.of(value.to_pylist())
            case np.ndarray() if value.dtype.hasobject:
                return self.of(value.tolist())
            case np.ndarray() | np.generic():
                return [value.dtype.str, value.shape, hashlib.sha256(value.tobytes()).hexdigest()]
            case object(key=str(key), path=InputPath() as file):  # the user's own model
                return [key, plain(file)]
            case object(key=str(key)):  # a stage, or a trained parser
                return plain(key)
            case BaseModel():
                return {name: plain(each) for name, each in value}
            case Mapping():
                # As pairs: the order of the sources, for one, decides ties.
                return [[plain(key), plain(each)] for key, each in value.items()]
            case list() | tuple():
                return [plain(each) for each in value]
            case set() | frozenset():
                return plain(sorted(map(self.of, value)))
        if dataclasses.is_dataclass(value):
            return {f.name: plain(getattr(value, f.name)) for f in dataclasses.fields(value)}
        raise TypeError(f"a stage cannot depend on a {type(value).__name__}")

    def _read(self, paths: list[str]) -> None:
        for path in paths:
            if not exists(path):
                raise InputError("no such file", "Check the path.", path)
        for path, versions in zip(paths, versions_at(paths, self._workers), strict=True):
            for name, version in self._versions.setdefault(path, versions).items():
                self.files[path.rstrip("/") + name] = version.checksum
