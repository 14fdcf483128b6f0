"""One run: the engine, with the config and the Spark session that its stages use."""

from functools import cached_property
from typing import TYPE_CHECKING

from xproj.config.root import Config
from xproj.formats.files import join
from xproj.pipeline.engine.stages import Engine

if TYPE_CHECKING:
    from xproj.spark.session import SparkSession

STAGES = "stages"
CORPUS_STAGES = ("import", "ingest", "join", "tokenise", "tag", "parse", "align")


class Run(Engine):
    unkeyed = (*Engine.unkeyed, __name__, "xproj.config.root", "xproj.spark.session")

    def __init__(self, config: Config, out: str, cache: str, master: str | None) -> None:
        super().__init__(cache, join(out, STAGES, "history.json"))
        self.config, self.out, self.master = config, out, master
        self.threads = config.parser.threads

    @cached_property
    def spark(self) -> "SparkSession":
        from xproj.spark.session import spark_session

        return spark_session(self.master)
