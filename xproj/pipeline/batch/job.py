"""The driver's side of a job with many targets.

Each target is a Spark job of one task, so a process that dies takes no other target with it. The
driver holds a config for each task that is running, and a small row for each that has ended.
"""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta
from typing import TypeVar

import pyarrow as pa

from xproj.base.errors import InputError
from xproj.base.progress import log, say
from xproj.config.root import Config
from xproj.formats.storage.files import exists, join
from xproj.formats.storage.folders import write_json
from xproj.pipeline.batch.summary import FAILED, Row, failed_row, write_summary
from xproj.pipeline.batch.tasks import TargetTasks, Wants
from xproj.pipeline.methods import checked_sources
from xproj.pipeline.output.folder import METRICS, RunFolder
from xproj.pipeline.output.metrics import record
from xproj.pipeline.output.report import private_paths
from xproj.pipeline.sources.parsing import parse_sources
from xproj.pipeline.sources.prepared import Books
from xproj.pipeline.store import FEW_SENTENCES, Store
from xproj.spark.workers import SparkWorkers

Result = TypeVar("Result")

JOB = "job.json"


def run_batch(config: Config, store: Store, spark: SparkWorkers, out: str) -> pa.Table:
    """Learn every one of `targets`, and return the summary."""
    _refuse_own_gold(config)
    spark.check()
    spark.warm_up()
    started, private = time.monotonic(), {out, store.cache, *private_paths(config)}
    tasks = TargetTasks(checked_sources(store, config), store.cache, out)
    rows, sizes, books = dict[str, Row](), dict[str, int](), Books()

    def attempt(code: str, work: Callable[[Config], Result]) -> Result | None:
        try:
            own = config.of_target(code)
            private.update(path.rpartition("/")[0] + "/-" for path in private_paths(own))
            return work(own)
        except Exception as error:
            if not spark.is_running:
                raise
            kept = exists(join(RunFolder.of_language(out, code).out, METRICS))
            rows[code] = failed_row(code, _cause(error) + " Its earlier results are kept." * kept)
            say(f"{code}: failed: {rows[code]['error']}")
            return None

    def check(code: str) -> None:
        match attempt(code, lambda own: spark.map(tasks.check, [own])[0]):
            case Wants(wanted, sentences):
                sizes[code] = sentences
                books.update(wanted)
            case dict(row):
                rows[code] = row

    def learn(code: str) -> None:
        is_large = sizes[code] > FEW_SENTENCES  # so its shards are shared out, as if it were alone
        row = attempt(
            code,
            lambda own: tasks.learn(own, spark) if is_large else spark.map(tasks.learn, [own])[0],
        )
        rows[code] = row or rows[code]
        progress.ended(rows[code])

    log(f"reading the targets: {len(config.targets):,} in all")
    store.each(check, config.targets, spark.jobs_at_once)
    if finished := sum(row["status"] != FAILED for row in rows.values()):
        log(f"{finished:,} of them are finished already")
    if sizes:
        tasks = replace(tasks, sources=parse_sources(store, config, tasks.sources, books))
    progress, largest_first = _Progress(len(sizes)), sorted(sizes, key=lambda c: (-sizes[c], c))
    store.each(
        learn, [code for code in largest_first if sizes[code] <= FEW_SENTENCES], spark.jobs_at_once
    )
    store.each(learn, [code for code in largest_first if sizes[code] > FEW_SENTENCES], 1)

    job = record(store, config) | {"seconds": round(time.monotonic() - started, 1)}
    write_json(join(out, JOB), job)
    return write_summary(out, [rows[code] for code in config.targets], job, list(private))


class _Progress:
    """A line for each target as it ends. Each counts alike in the time left, since training has a
    budget: a whole Bible takes little longer than a Testament."""

    def __init__(self, count: int) -> None:
        self._count, self._ended = count, 0
        self._started, self._lock = time.monotonic(), threading.Lock()

    def ended(self, row: Row) -> None:
        with self._lock:
            self._ended += 1
            left = (time.monotonic() - self._started) * (self._count / self._ended - 1)
            for warning in row.get("warnings", ()):
                say(f"{row['language']}: warning: {warning}")
            how = (
                FAILED
                if row["status"] == FAILED
                else f"{row['verdict']}, in {row['seconds']:.0f} s"
            )
            count, time_left = f"{self._ended}/{self._count}", timedelta(seconds=round(left))
            log(f"[{count}] {row['language']}: {how}; {time_left} left")


def _cause(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    # Spark wraps a task's Python traceback in a Java one.
    lines = str(error).partition("\n\tat ")[0].strip().splitlines() or [""]
    if isinstance(error, MemoryError) or "MemoryError" in lines[-1]:
        return "it ran out of memory. Use fewer cores at once, or give each more."
    places = [line.strip() for line in lines if line.startswith("  File ")]
    last = lines[-1] if places else repr(error)
    return f"xproj met a fault of its own: {last}" + (f" ({places[-1]})." if places else ".")


def _refuse_own_gold(config: Config) -> None:
    """One head teaches every source, and has learnt from all their treebanks."""
    if config.encoder.source_words:
        for code in config.targets:
            if set(config.of_target(code).sources) != set(config.sources):
                cause = f"with `source_words`, the treebank of {code} would teach its own sources"
                raise InputError(cause, f"Leave that key out, or run {code} alone.")
