"""Spark's executors as workers. Spark is imported and started when it is first needed."""

import os
import threading
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from importlib import import_module
from typing import Any

from xproj.base.errors import InputError
from xproj.base.notices import Notice
from xproj.base.progress import collected_warnings, warn
from xproj.formats.tables.table import Table
from xproj.shards.row_groups import Sharding
from xproj.shards.tasks import Work
from xproj.shards.workers import Item, Result, Workers
from xproj.spark.backend import Backend
from xproj.spark.connect import ConnectBackend, remote_of
from xproj.spark.failures import explained_failures, stop_jobs
from xproj.spark.java import require_java

# A task takes a tenth of a second to start, but a cluster may yet grow.
_TASKS_A_CORE, _ITEMS_A_TASK, _MOST_TASKS = 32, 8, 2000
_FEWEST_JOBS_ON_A_CLUSTER = 256


class SparkWorkers(Workers):
    def __init__(self, master: str | None = None) -> None:
        self._master, self._remote = master, remote_of(master)
        self._backend: Backend | None = None
        self._failure: InputError | None = None
        self._starting, self._is_warming = threading.Lock(), False
        # In cluster mode YARN ends a driver that has not started Spark within 100 seconds.
        if {"CONTAINER_ID", "PYSPARK_GATEWAY_PORT"} <= set(os.environ):
            _ = self.backend

    @property
    def backend(self) -> Backend:
        with self._starting:
            if self._failure:  # or each thread would try in turn
                raise self._failure
            try:
                self._backend = self._backend or self._started()
            except InputError as error:
                self._failure = error
                raise
            return self._backend

    @property
    def jobs_at_once(self) -> int:
        """How many jobs of one task keep every core busy. A cluster grows by those that wait."""
        return max(
            2 * self.backend.cores, 0 if self.backend.is_local else _FEWEST_JOBS_ON_A_CLUSTER
        )

    @property
    def is_running(self) -> bool:
        """False if Spark has stopped, which is no one task's fault."""
        try:
            return self.backend.is_running
        except Exception:
            return False

    def check(self) -> None:
        if self._remote:
            _ = self.backend
        else:
            require_java()

    def map(self, function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
        """The tasks' warnings, and the first of the user's faults, come back to the driver."""
        if not items:
            return []
        with explained_failures(spark := self.backend):
            tasks = max(_TASKS_A_CORE * spark.cores, len(items) // _ITEMS_A_TASK)
            call = partial(_result_or_fault, function)
            outcomes = spark.map(call, items, min(len(items), tasks, _MOST_TASKS))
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

        return map_shuffled(self.backend, folder, work, tables, sharding)

    def warm_up(self) -> None:
        """One machine's Python workers take seconds over their imports."""

        def start() -> None:
            with suppress(Exception):  # the first stage that needs Spark will meet it too
                if self.backend.is_local:
                    self.map(_load, ["xproj.pipeline.run"] * self.backend.cores)

        if not self._is_warming:
            self._is_warming = True
            threading.Thread(target=start, daemon=True).start()

    def stop(self, threads: Sequence[threading.Thread]) -> None:
        if self._backend:
            stop_jobs(self._backend, threads)

    def _started(self) -> Backend:
        if self._remote:
            return ConnectBackend(self._remote)
        from xproj.spark.classic import ClassicBackend
        from xproj.spark.session import spark_context

        return ClassicBackend(spark_context(self._master))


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
