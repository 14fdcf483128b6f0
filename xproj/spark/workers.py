"""Spark's executors as workers. Spark is imported and started when it is first needed."""

import threading
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Any

from xproj.base.errors import InputError
from xproj.base.notices import Notice
from xproj.base.progress import collected_warnings, warn
from xproj.formats.tables.table import Table
from xproj.shards.row_groups import Sharding
from xproj.shards.tasks import Work
from xproj.shards.workers import Item, Result, Workers
from xproj.spark.connect import refuse_connect
from xproj.spark.java import require_java

if TYPE_CHECKING:
    from pyspark import SparkContext

# A task takes a tenth of a second to start, but a cluster may yet grow.
_TASKS_A_CORE, _ITEMS_A_TASK, _MOST_TASKS = 32, 8, 2000
_FEWEST_JOBS_ON_A_CLUSTER = 256


class SparkWorkers(Workers):
    def __init__(self, master: str | None = None) -> None:
        self._master = master
        self._context: SparkContext | None = None
        self._failure: InputError | None = None
        self._starting, self._is_warming = threading.Lock(), False

    @property
    def context(self) -> "SparkContext":
        from xproj.spark.session import spark_context

        with self._starting:
            if self._failure:  # or each thread would try in turn
                raise self._failure
            try:
                self._context = self._context or spark_context(self._master)
            except InputError as error:
                self._failure = error
                raise
            return self._context

    @property
    def jobs_at_once(self) -> int:
        """How many jobs of one task keep every core busy. A cluster grows by those that wait."""
        return max(
            2 * self.context.defaultParallelism, _FEWEST_JOBS_ON_A_CLUSTER * self._is_cluster
        )

    @property
    def is_running(self) -> bool:
        """False if Spark has stopped, which is no one task's fault."""
        try:
            return not self.context._jsc.sc().isStopped()
        except Exception:
            return False

    def check(self) -> None:
        refuse_connect(self._master)
        require_java()

    def map(self, function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
        """The tasks' warnings, and the first of the user's faults, come back to the driver."""
        from xproj.spark.failures import explained_failures
        from xproj.spark.session import borrowed

        if not items:
            return []
        with explained_failures(spark := self.context):
            tasks = max(_TASKS_A_CORE * spark.defaultParallelism, len(items) // _ITEMS_A_TASK)
            with borrowed(spark):
                shared = spark.parallelize(items, min(len(items), tasks, _MOST_TASKS))
                calls = shared.map(partial(_result_or_fault, function))
                calls.id()  # which fixes the workers' Python
            outcomes = calls.collect()
        results = []
        for outcome, notices in outcomes:
            for notice in notices:
                warn(notice)
            if isinstance(outcome, InputError):
                raise outcome
            results.append(outcome)
        return results

    def map_shuffled(
        self, folder: str, work: Work, tables: Mapping[str, Table], sharding: Sharding
    ) -> Counter[Any]:
        from xproj.spark.shuffle import map_shuffled

        return map_shuffled(self.context, folder, work, tables, sharding)

    def warm_up(self) -> None:
        """One machine's Python workers take seconds over their imports."""

        def start() -> None:
            with suppress(Exception):  # the first stage that needs Spark will meet it too
                if not self._is_cluster:
                    self.map(_load, ["xproj.pipeline.run"] * self.context.defaultParallelism)

        if not self._is_warming:
            self._is_warming = True
            threading.Thread(target=start, daemon=True).start()

    def stop(self, threads: Sequence[threading.Thread]) -> None:
        if self._context:
            from xproj.spark.failures import stop_jobs

            stop_jobs(self._context, threads)

    @property
    def _is_cluster(self) -> bool:
        return not str(self.context.master).startswith("local")


def _load(module: str) -> None:
    import_module(module)


def _result_or_fault(
    function: Callable[[Item], Result], item: Item
) -> tuple[Result | InputError, list[Notice]]:
    with collected_warnings() as notices:
        try:
            return function(item), notices
        except InputError as error:
            return error, notices
