"""`xproj.run`, `train` and `apply`. Like the commands, they only call `xproj.commands`."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import pyarrow as pa

from xproj.commands.train import parser_settings, train_model
from xproj.commands.training_data import Treebanks
from xproj.config.loader import config_of
from xproj.formats.contracts.treebank import REVISED, TREEBANK
from xproj.formats.storage.files import Location, absolute, exists, join
from xproj.formats.storage.folders import read_json
from xproj.formats.tables.contract import Contract
from xproj.formats.tables.table import Table
from xproj.model.model import Model, load_model
from xproj.pipeline.output.folder import ENCODER_MODEL, METRICS, MODEL, RunFolder
from xproj.trees.sentences import Sentence

if TYPE_CHECKING:
    from xproj.spark.frames import Frame


class StoredTreebank(os.PathLike[str]):
    """A table of trees. It streams its `Sentence`s, and serves wherever a path does."""

    def __init__(self, table: Table) -> None:
        self._table = table

    def __fspath__(self) -> str:
        return self._table.folder

    def __str__(self) -> str:
        return self._table.folder

    def __len__(self) -> int:
        return len(self._table)

    def __iter__(self) -> Iterator[Sentence]:
        return (sentence for shard in self._table.corpus() for sentence in shard.load())

    def to_arrow(self) -> pa.Table:
        """Every row and column, provenance included, in memory."""
        return self._table.read()


@dataclass(frozen=True)
class RunResult:
    """What a run left in its folder."""

    folder: str
    metrics: dict[str, Any]
    model: Model
    treebank: StoredTreebank | None  # as projected; None if the recipe projects nothing
    revised: StoredTreebank | None  # as the default recipe's parser learnt it
    encoder_model: Model | None = None  # where it is the better parser


@dataclass(frozen=True)
class JobResult(Mapping[str, RunResult]):
    """What a run with `targets` left. It maps those with a parser to their results."""

    folder: str
    summary: pa.Table  # a row for each target, failed or not

    @property
    def errors(self) -> dict[str, str]:
        return {row["language"]: row["error"] for row in self.summary.to_pylist() if row["error"]}

    def __getitem__(self, language: str) -> RunResult:
        if language not in list(self):
            raise KeyError(language)
        folder = RunFolder.of_language(self.folder, language).out
        return _result(folder, read_json(join(folder, METRICS)))

    def __iter__(self) -> Iterator[str]:
        return (row["language"] for row in self.summary.to_pylist() if row["error"] is None)

    def __len__(self) -> int:
        return int(self.summary["error"].null_count)


def run(
    config: Location | Mapping[str, Any],
    out: Location,
    *,
    cache: Location | None = None,
    master: str | None = None,
) -> Any:
    """Make a parser as `xproj run` does, from a config file or a dict of its keys.

    It returns a `RunResult`, or with `targets` a `JobResult`. A Spark session that is running is
    used, and left running.
    """
    from xproj.commands.run import run_config, run_targets  # training alone needs no Spark

    settings, folder = config_of(config), absolute(out)
    if settings.targets:
        return JobResult(folder, run_targets(settings, out, cache, master))
    return _result(folder, run_config(settings, out, cache, master))


def _result(folder: str, metrics: dict[str, Any]) -> RunResult:
    def published(contract: Contract) -> StoredTreebank | None:
        table = Table(join(folder, contract.name), contract)
        return StoredTreebank(table) if table.files else None

    model = load_model(join(folder, MODEL))
    better = load_model(file) if exists(file := join(folder, ENCODER_MODEL)) else None
    return RunResult(folder, metrics, model, published(TREEBANK), published(REVISED), better)


def train(
    treebanks: Treebanks,
    *,
    dev: Treebanks = (),
    language: str | None = None,
    encoding: str | None = None,
    tagger: bool = True,
    **settings: Any,
) -> Model:
    """Train a parser, tagger and tokeniser as `xproj train` does, on one node and without Spark.

    `treebanks` is a path, several, or sentences. `settings` are keys of a config's [parser].
    """
    return train_model(
        treebanks,
        parser_settings(settings),
        dev=dev,
        language=language,
        encoding=encoding,
        with_tagger=tagger,
    )


def apply(
    model: Location,
    frame: "Frame",
    column: str = "text",
    *,
    reference: str | None = None,
    confidence: bool = False,
) -> "Frame":
    """Parse a column of a Spark DataFrame, lazily, into one with the columns of `parsed`.

    `model` is a path that the executors can read. `reference` is the column that names a row.
    """
    from xproj.commands.apply import apply_to_frame

    return apply_to_frame(model, frame, column, reference, confidence)
