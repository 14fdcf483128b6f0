"""A model by its file: cheap to send to executors, and mapped once by each Python process."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

from xproj.arrays import Stored
from xproj.formats.model_file import read_parts
from xproj.parser.parser import Parser

Part = TypeVar("Part")


@dataclass(frozen=True)
class ModelFile:
    path: str
    key: str  # its fingerprint, since a worker may outlive the file at that path

    @property
    def parser(self) -> Parser:
        return self.load("parser", Parser.from_stored)

    def load(self, part: str, from_stored: Callable[[Stored], Part]) -> Part:
        return _load(self, part, from_stored)  # type: ignore[return-value]


@lru_cache(maxsize=2)
def _load(file: ModelFile, part: str, from_stored: Callable[[Stored], object]) -> object:
    return from_stored(read_parts(file.path)[part])
