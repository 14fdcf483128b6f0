"""Training the target's parser, with what the config adds to the projected trees."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from xproj.config.root import Config
from xproj.config.usage import learns_from_sample
from xproj.parser.settings import ParserSettings
from xproj.pipeline.corpus.parallel import Parallel
from xproj.pipeline.inputs.annotation import sample_trees
from xproj.pipeline.models.files import ModelFile, learnt_part, parser_in
from xproj.pipeline.models.parser import Data, train
from xproj.pipeline.store import Store
from xproj.pipeline.target.clusters import parser_clusters
from xproj.trees.protocols import AnyParser


def train_target(
    store: Store, config: Config, parallel: Parallel, *data: Data, name: str = "train"
) -> ModelFile:
    gold = [sample_trees(config)] if learns_from_sample(config) else []
    clusters = parser_clusters(store, config.clusters, parallel.texts)
    return train(store, name, [*data, *gold], config.parser, clusters, config.evaluate.dev)


def sample_settings(config: Config) -> ParserSettings:
    return replace(config.parser, epochs=config.sample.epochs)


def combined_parser(
    store: Store, name: str, learn: Callable[[], AnyParser], **inputs: Any
) -> AnyParser:
    """One that is made from other parsers and a sample of the target."""
    return parser_in(
        learnt_part(store, "parser", name, lambda: learn().to_stored(), "train", **inputs)
    )
