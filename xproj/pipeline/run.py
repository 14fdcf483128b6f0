"""One run: the engine, with the config and the Spark context that its stages use."""

import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any, TypeVar

from xproj.base.errors import InputError
from xproj.config.root import Config
from xproj.formats.storage.files import join
from xproj.perceptron.threads import usable_threads
from xproj.pipeline.engine.stages import Engine

if TYPE_CHECKING:
    from xproj.spark.session import SparkContext

One = TypeVar("One")
Other = TypeVar("Other")

STAGES = "stages"
CORPUS_STAGES = ("import", "ingest", "join", "tokenise", "tag", "parse", "align")

_MOST_ON_THE_DRIVER = 4  # each holds a model in training


class Run(Engine):
    unkeyed = (
        *Engine.unkeyed,
        __name__,
        "xproj.config.root",
        *(f"xproj.spark.{name}" for name in ("executors", "failures", "session")),
    )

    def __init__(self, config: Config, out: str, cache: str, master: str | None) -> None:
        super().__init__(cache, join(out, STAGES, "history.json"))
        self.config, self.out, self.master = config, out, master
        self.threads = config.parser.threads
        # How many stages the driver may work on side by side.
        self.cores = max(usable_threads(_MOST_ON_THE_DRIVER * self.threads) // self.threads, 1)
        self._spark: SparkContext | None = None
        self._failure: InputError | None = None
        self._starting, self._is_warming = threading.Lock(), False

    @property
    def spark(self) -> "SparkContext":
        from xproj.spark.session import spark_context

        with self._starting:
            if self._failure:  # or each thread would try in turn
                raise self._failure
            try:
                self._spark = self._spark or spark_context(self.master)
            except InputError as error:
                self._failure = error
                raise
            return self._spark

    def both(self, one: Callable[[], One], other: Callable[[], Other]) -> tuple[One, Other]:
        """Two pieces of the driver's work, side by side if it has the cores."""
        works: list[Callable[[], Any]] = [one, other]
        results = self.each(lambda work: work(), works, self.cores)
        return results[one], results[other]

    def warm_up_spark(self) -> None:
        """Start it and its workers now, while the driver has other work to do."""
        from xproj.spark.executors import start_workers

        def warm_up() -> None:
            with suppress(Exception):  # the first stage that needs Spark will meet it too
                start_workers(self.spark)

        if not self._is_warming and self.until not in ("import", "ingest"):
            self._is_warming = True
            threading.Thread(target=warm_up, daemon=True).start()

    def stop(self, threads: Sequence[threading.Thread]) -> None:
        super().stop(threads)
        if self._spark:
            from xproj.spark.failures import stop_jobs

            stop_jobs(self._spark, threads)
