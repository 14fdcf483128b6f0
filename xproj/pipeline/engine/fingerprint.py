"""A short digest of whatever a stage depends on: files by content, settings by value."""

import dataclasses
import hashlib
import json
from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pydantic import BaseModel

from xproj.formats.storage.files import open_binary, split_archive
from xproj.formats.storage.folders import visible_files
from xproj.formats.storage.input_path import InputPath
from xproj.formats.tables.table import Table

_DIGITS = 16


class Fingerprints:
    """Reads each file once, and remembers it in `files` for the run's record."""

    def __init__(self) -> None:
        self.files: dict[str, str] = {}

    def of(self, value: Any) -> str:
        text = json.dumps(self._plain(value), sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()[:_DIGITS]

    def _plain(self, value: Any) -> Any:
        match value:
            case InputPath():
                path, member = split_archive(value)
                return [member, value.encoding, *map(self._content, visible_files(path))]
            case str() | int() | float() | None:
                return value
            case Table():
                return [
                    value.key or self._plain(InputPath(value.folder)),
                    value.contract.name,
                    value.selected,
                ]
            case pa.Array() if pa.types.is_string(value.type):
                lengths = pc.binary_length(value).fill_null(-1).to_numpy()
                text = "".join(value.drop_null().to_pylist())
                return hashlib.sha256(lengths.tobytes() + text.encode()).hexdigest()
            case pa.Array():
                return self.of(value.to_pylist())
            case np.ndarray() | np.generic():
                return hashlib.sha256(value.dtype.str.encode() + value.tobytes()).hexdigest()
            case object(key=str(key)):  # a stage, or a trained parser
                return key
            case BaseModel():
                return {name: self._plain(each) for name, each in value}
            case Mapping():
                # As pairs: the order of the sources, for one, decides ties.
                return [[self._plain(key), self._plain(each)] for key, each in value.items()]
            case list() | tuple():
                return [self._plain(each) for each in value]
            case set() | frozenset():
                return sorted(map(self.of, value))
        if dataclasses.is_dataclass(value):
            return {f.name: self._plain(getattr(value, f.name)) for f in dataclasses.fields(value)}
        raise TypeError(f"a stage cannot depend on a {type(value).__name__}")

    def _content(self, path: str) -> str:
        if path not in self.files:
            with open_binary(path) as stream:
                self.files[path] = hashlib.file_digest(stream, "sha256").hexdigest()
        return self.files[path]
