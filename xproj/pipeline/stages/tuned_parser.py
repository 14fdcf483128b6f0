"""A parser made from other parsers and a sample of the target."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from xproj.config.root import Config
from xproj.formats.model_file import read_parts, write_parts
from xproj.formats.storage.files import join
from xproj.model.kinds import parser_from_stored
from xproj.parser.settings import ParserSettings
from xproj.pipeline.run import Run
from xproj.trees.protocols import AnyParser


def sample_settings(config: Config) -> ParserSettings:
    return replace(config.parser, epochs=config.sample.epochs)


def parser_stage(run: Run, name: str, learn: Callable[[], AnyParser], **inputs: Any) -> AnyParser:
    """What `learn` gives, kept as a stage."""

    def build(folder: str) -> None:
        write_parts(join(folder, "parser.model"), {"parser": learn().to_stored()})

    stage = run.stage(name, build, **inputs)
    return parser_from_stored(read_parts(stage.path("parser.model"))["parser"])
