"""The kinds of tagger and parser that a model file may hold. A file names a kind, never code."""

from collections.abc import Callable, Mapping
from importlib import import_module
from typing import TypeVar, cast

from xproj.base.arrays import Stored
from xproj.base.errors import InputError
from xproj.ensembles.combined import combination_from_stored
from xproj.parser.parser import Parser
from xproj.tagger.crf.tagger import CrfTagger
from xproj.tagger.tagger import Tagger
from xproj.trees.protocols import AnyParser, AnyTagger

Part = TypeVar("Part")

TAGGERS: dict[str, Callable[[Stored], AnyTagger]] = {
    "perceptron": Tagger.from_stored,
    "crf": CrfTagger.from_stored,
}
PARSERS: dict[str, Callable[[Stored], AnyParser]] = {
    "perceptron": Parser.from_stored,
    "combination": lambda stored: combination_from_stored(stored, parser_from_stored),
    # By name, so that the stages of a run with no encoder do not depend on its code or on torch.
    "encoder": lambda stored: import_module("xproj.encoder.parser").EncoderParser(stored),
}
# The tagger's part of a model whose parser also tags.
THE_PARSER = Stored({"kind": "parser"}, {})


def tagger_from_parts(parts: Mapping[str, Stored], parser: AnyParser | None = None) -> AnyTagger:
    """`parser` is that of the same parts, if it is loaded already."""
    if parts["tagger"].settings == THE_PARSER.settings:
        return cast(AnyTagger, parser or parser_from_stored(parts["parser"]))
    return _loaded(TAGGERS, parts["tagger"])


def parser_from_stored(stored: Stored) -> AnyParser:
    return _loaded(PARSERS, stored)


def _loaded(loaders: Mapping[str, Callable[[Stored], Part]], stored: Stored) -> Part:
    of_format_1 = "combination" if "combination" in stored.settings else "perceptron"
    kind = stored.settings.get("kind", of_format_1)
    if kind not in loaders:
        raise InputError(f"the model has a part of the unknown kind {kind!r}", "Upgrade xproj.")
    return loaders[kind](stored)
