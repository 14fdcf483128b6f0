"""A Spark Connect session as the backend. It has no RDDs, so `mapInArrow` calls the functions."""

import os
import pickle
import socket
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property, partial
from itertools import pairwise
from typing import TYPE_CHECKING, Any
from urllib.parse import urlsplit

import pyarrow as pa

from xproj.base.errors import InputError
from xproj.shards.workers import Item, Result

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

_PORT, _PATIENCE_SECONDS = 15002, 20
_BYTES_A_JOB = 32 << 20  # of items, which go in the plan. A server takes messages of 128 MB


def remote_of(master: str | None) -> "SparkSession | str | None":
    """The caller's Connect session, or the URL of a server; None for classic Spark.

    It does not import pyspark. Call it on the caller's thread, whose session it finds.
    """
    if module := sys.modules.get("pyspark.sql.connect.session"):
        with suppress(Exception):  # there is none
            session: SparkSession = module.SparkSession.active()
            return session
    if (master or "").startswith("sc://"):
        return master
    return os.environ.get("SPARK_REMOTE") or None


class ConnectBackend:
    is_local = False

    def __init__(self, remote: "SparkSession | str") -> None:
        self.session = _connected(remote) if isinstance(remote, str) else remote

    @cached_property
    def cores(self) -> int:
        """A range has a partition for each."""
        numbers = self.session.range(1 << 16).selectExpr("spark_partition_id() AS task")
        return int(numbers.selectExpr("max(task)").collect()[0][0]) + 1

    @property
    def is_running(self) -> bool:
        return bool(self.session.range(1).collect())

    def map(
        self, function: Callable[[Item], Result], items: Sequence[Item], tasks: int
    ) -> list[Result]:
        from pyspark import cloudpickle

        ends = [len(items) * task // tasks for task in range(tasks + 1)]
        runs = (zlib.compress(cloudpickle.dumps(items[a:b]), 1) for a, b in pairwise(ends))  # type: ignore[no-untyped-call]
        results: list[Result] = []
        for job in _jobs(runs):
            numbers = self.session.range(0, len(job), 1, len(job))
            rows = numbers.mapInArrow(partial(_task, function, job), "id long, results binary")
            for _, pickled in sorted(rows.collect()):
                results += pickle.loads(pickled)
        return results

    @contextmanager
    def borrowed(self, sql_settings: Mapping[str, str]) -> Iterator[None]:
        """They only save time, so a serverless platform may refuse them."""
        settings, before = self.session.conf, dict[str, str | None]()
        with suppress(Exception):
            for key, value in sql_settings.items():
                earlier = settings.get(key, None)
                settings.set(key, value)
                before[key] = earlier
        try:
            yield
        finally:
            for key, earlier in before.items():
                settings.unset(key) if earlier is None else settings.set(key, earlier)

    @contextmanager
    def tagged(self, tag: str) -> Iterator[None]:
        self.session.addTag(tag)
        try:
            yield
        finally:
            self.session.removeTag(tag)

    def cancel(self, tag: str) -> None:
        self.session.interruptTag(tag)


def _connected(url: str) -> "SparkSession":
    shown = url.partition(";")[0]  # a token may follow
    try:
        # The client would try a dead server for ten minutes.
        if url.startswith("sc://") and not {"grpc_proxy", "https_proxy"} & set(os.environ):
            address = urlsplit(shown)
            socket.create_connection(
                (address.hostname, address.port or _PORT), _PATIENCE_SECONDS
            ).close()
    except (OSError, ValueError) as error:
        cause = f"Spark Connect does not answer ({error})"
        raise InputError(cause, "Check --master or SPARK_REMOTE.", shown) from None
    try:
        from pyspark.sql import SparkSession

        return SparkSession.builder.remote(url).getOrCreate()
    except Exception as error:
        cause = f"Spark Connect did not start ({str(error).partition(chr(10))[0]})"
        lacks_client = isinstance(error, ImportError)
        cure = "Install the extra xproj[connect]." if lacks_client else "Check its URL."
        raise InputError(cause.replace(url, shown), cure, shown) from None


def _jobs(runs: Iterable[bytes]) -> Iterator[list[bytes]]:
    job, size = list[bytes](), 0
    for run in runs:
        if job and size + len(run) > _BYTES_A_JOB:
            yield job
            job, size = [], 0
        job.append(run)
        size += len(run)
    yield job


def _task(
    function: Callable[[Any], Any], runs: Sequence[bytes], numbers: Iterable[pa.RecordBatch]
) -> Iterator[pa.RecordBatch]:
    from pyspark import cloudpickle

    for number in (number for batch in numbers for number in batch["id"].to_pylist()):
        results = list(map(function, pickle.loads(zlib.decompress(runs[number]))))
        yield pa.record_batch({"id": [number], "results": [cloudpickle.dumps(results)]})  # type: ignore[no-untyped-call]
