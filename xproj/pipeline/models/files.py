"""A model by its file: cheap to send to executors, and mapped once by each Python process.

Each part has a function of its own, so that a stage's key covers only the code of the parts that
it loads.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeVar

from xproj.base.arrays import Stored
from xproj.formats.model_file import read_parts, write_parts
from xproj.formats.storage.files import join
from xproj.model.kinds import parser_from_stored, tagger_from_parts
from xproj.morphology.analyser import Analyser
from xproj.parser.parser import Parser
from xproj.pipeline.store import Store
from xproj.tokeniser.tokeniser import Tokeniser
from xproj.trees.protocols import AnyParser, AnyTagger

Part = TypeVar("Part")


@dataclass(frozen=True)
class ModelFile:
    path: str
    key: str  # its fingerprint, since a worker may outlive the file at that path


def learnt_part(
    store: Store,
    part: str,
    name: str,
    learn: Callable[[], Stored],
    kind: str = "",
    /,
    **inputs: Any,
) -> ModelFile:
    """One part of a model, learnt in this process and kept as a stage of that `kind`."""

    def build(folder: str) -> None:
        write_parts(join(folder, f"{part}.model"), {part: learn()})

    stage = store.stage(f"{kind or part}-{name}", build, **inputs)
    return ModelFile(stage.path(f"{part}.model"), stage.key)


def tokeniser_in(file: ModelFile) -> Tokeniser:
    return _part(file, "tokeniser", Tokeniser.from_stored)


def tagger_in(file: ModelFile) -> AnyTagger:
    return _mapped(file, None, tagger_from_parts)  # type: ignore[return-value]


def parser_in(file: ModelFile) -> AnyParser:
    return _part(file, "parser", parser_from_stored)


def perceptron_in(file: ModelFile) -> Parser:
    """For the stages that need the beam itself: its k best trees, or a revision."""
    return _part(file, "parser", Parser.from_stored)


def analyser_in(file: ModelFile) -> Analyser:
    parts = read_parts(file.path)
    return Analyser.from_stored(parts["analyser"]) if "analyser" in parts else Analyser()


def _part(file: ModelFile, part: str, from_stored: Callable[[Stored], Part]) -> Part:
    return _mapped(file, part, from_stored)  # type: ignore[return-value]


@lru_cache(maxsize=6)
def _mapped(file: ModelFile, part: str | None, load: Callable[[Any], object]) -> object:
    parts = read_parts(file.path)
    return load(parts if part is None else parts[part])
