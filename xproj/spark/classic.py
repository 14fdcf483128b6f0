"""A SparkContext as the backend. Its RDDs start sooner than SQL does."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager

from pyspark import SparkContext
from pyspark.sql import SparkSession

from xproj.shards.workers import Item, Result
from xproj.spark.session import STARTED_HERE, borrowed, sql_session


class ClassicBackend:
    def __init__(self, context: SparkContext) -> None:
        self._context = context

    @property
    def session(self) -> SparkSession:
        return sql_session(self._context)

    @property
    def cores(self) -> int:
        return self._context.defaultParallelism

    @property
    def is_local(self) -> bool:
        return str(self._context.master).startswith("local")

    @property
    def is_running(self) -> bool:
        return not self._context._jsc.sc().isStopped()

    def map(
        self, function: Callable[[Item], Result], items: Sequence[Item], tasks: int
    ) -> list[Result]:
        with borrowed(self._context):
            calls = self._context.parallelize(items, tasks).map(function)
            calls.id()  # which fixes the workers' Python
        return calls.collect()

    def borrowed(self, sql_settings: Mapping[str, str]) -> AbstractContextManager[None]:
        return borrowed(self._context, sql_settings)

    @contextmanager
    def tagged(self, tag: str) -> Iterator[None]:
        self._context.addJobTag(tag)
        try:
            yield
        finally:
            self._context.removeJobTag(tag)

    def cancel(self, tag: str) -> None:
        if self._context in STARTED_HERE:
            self._context.stop()
        else:
            self._context.cancelJobsWithTag(tag)
