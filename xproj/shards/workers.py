"""Where work is done. These workers are the calling thread; `xproj.spark` has a cluster's."""

import threading
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from math import ceil
from typing import Any, TypeVar

import numpy as np

from xproj.formats.storage.folders import in_threads
from xproj.formats.tables.table import Table
from xproj.shards.row_groups import Sharding
from xproj.shards.tasks import Work, summed, work_on_shard

Item = TypeVar("Item")
Result = TypeVar("Result")

# Less is done before a job would have started.
_FILES_FOR_A_JOB, _BYTES_FOR_A_JOB = 500, 256 << 20
_MOST_TASKS_FOR_FILES = 200


class Workers:
    unkeyed = True  # they decide nothing of what a stage writes

    def map(self, function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
        """The results in order. The function may be called twice for an item."""
        return list(map(function, items))

    def map_files(
        self, function: Callable[[Item], Result], files: Sequence[Item], size: int = 0
    ) -> list[Result]:
        """`map` for light work on files of this total size: here, unless there is much of it."""
        if not files or (len(files) <= _FILES_FOR_A_JOB and size <= _BYTES_FOR_A_JOB):
            return in_threads(function, files)
        step = ceil(len(files) / _MOST_TASKS_FOR_FILES)
        runs = [files[first : first + step] for first in range(0, len(files), step)]
        return [each for run in self.map(partial(in_threads, function), runs) for each in run]

    def map_shuffled(
        self, folder: str, work: Work, tables: Mapping[str, Table], sharding: Sharding
    ) -> Counter[Any]:
        """`map_shards` for tables whose ids are out of order."""
        rows = {name: table.read().sort_by("sentence_id") for name, table in tables.items()}
        shards = {name: sharding.of(np.asarray(each["sentence_id"])) for name, each in rows.items()}
        return summed(
            work_on_shard(work, folder, n, {k: v.filter(shards[k] == n) for k, v in rows.items()})
            for n in np.unique(next(iter(shards.values()))).tolist()
        )

    def check(self) -> None:
        """Fail now, and not after long work, if they cannot start."""

    def warm_up(self) -> None:
        """Get ready for work that is to come."""

    def stop(self, threads: Sequence[threading.Thread]) -> None:
        """End the work that these threads wait for."""


IN_PROCESS = Workers()
