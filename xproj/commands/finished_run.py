"""A run's folder, as the commands that come after the run read it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.errors import InputError
from xproj.base.progress import say
from xproj.formats.contracts.parsed import PARSED
from xproj.formats.contracts.treebank import DROPPED, REVISED, TREEBANK
from xproj.formats.storage.files import absolute, exists, join
from xproj.formats.storage.folders import read_json
from xproj.formats.storage.input_path import InputPath
from xproj.formats.tables.table import SHARD_SENTENCES, Table
from xproj.model.model import Model, load_model
from xproj.pipeline.output.folder import ENCODER_MODEL, LANGUAGES, METRICS, MODEL, REPORT, RunFolder

_VERSE = ("reference", "text", "forms")


@dataclass(frozen=True)
class FinishedRun:
    folder: str
    metrics: dict[str, Any]

    @classmethod
    def at(cls, folder: str) -> "FinishedRun":
        if not exists(file := join(folder, METRICS)):
            cure = "Give the --out of `xproj run`."
            if exists(join(folder, LANGUAGES)):
                cure = f"Give one language's folder: {join(folder, LANGUAGES, 'CODE')}."
            raise InputError("there is no finished run here", cure, folder)
        metrics = read_json(file)
        if not isinstance(metrics, dict) or not {"config", "dropped"} <= metrics.keys():
            raise InputError("the file is damaged", "Run again to remake it.", file)
        return cls(folder, metrics)

    @property
    def own_files(self) -> list[str]:
        """Its results and its inputs, which no command's output may replace."""
        results = [join(self.folder, name) for name in (MODEL, ENCODER_MODEL, METRICS, REPORT)]
        tables = (Table(join(self.folder, each.name), each) for each in (TREEBANK, REVISED))
        return [
            *results,
            *(f for table in tables for f in table.files),
            *self.metrics.get("inputs", ()),
        ]

    def treebank(self, revised: bool = False) -> Table:
        if not (treebank := Table(join(self.folder, TREEBANK.name), TREEBANK)).files:
            raise InputError("this run has no treebank", "Use a recipe that projects.", self.folder)
        if revised and not (treebank := Table(join(self.folder, REVISED.name), REVISED)).files:
            cure = "Only the default recipe revises its trees. Leave --revised out."
            raise InputError("this run has no revised treebank", cure, self.folder)
        return treebank

    def parsed(self) -> Table:
        """In a job with many targets, it is beside `languages/`."""
        out, code = absolute(self.folder), self.metrics["config"]["target"]
        root = out.removesuffix(f"/{LANGUAGES}/{code}")
        own = Table(RunFolder(out, out).parsed(code), PARSED)
        return own if own.files else Table(RunFolder(out, root).parsed(code), PARSED)

    def verses(self) -> Iterator[pa.Table]:
        """The corpus's ids, references and text, in order. A run of 0.2.0 has only the words."""
        parts = [
            rows.select(["sentence_id", "reference"]).append_column(
                "text", pc.coalesce(rows["text"], pc.binary_join(rows["forms"], " "))
            )
            for each in (TREEBANK, DROPPED)
            for rows in Table(join(self.folder, each.name), each).batches(_VERSE)
        ]
        if not parts:
            return
        rows = pa.concat_tables(parts).filter(pc.field("text") != "")
        rows = rows.take(np.unique(rows["sentence_id"], return_index=True)[1])
        yield from (rows[n : n + SHARD_SENTENCES] for n in range(0, len(rows), SHARD_SENTENCES))

    def model(self) -> Model:
        model = load_model(join(self.folder, MODEL))
        if model.tagger is None:
            cure = "Run from raw text under [[bitext]], or give tagged text under [tagger]."
            raise InputError("this run's model has no tagger", cure, self.folder)
        return model

    def annotated_files(self, *keys: str) -> Iterator[InputPath]:
        """Those that these dotted keys name, as they are now."""
        config = self.metrics["config"]
        for section, name in (key.split(".") for key in keys):
            for file in config.get(section, {}).get(name, ()):
                if exists(file):
                    yield InputPath(file).read_as(config.get("encoding"))
                else:
                    say(f"warning: {file} is gone, so its annotation is not taken into account")
