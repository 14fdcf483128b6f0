"""What a worker does with a shard: line its tables up, work, write."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from xproj.base.arrays import Ints
from xproj.base.errors import InputError
from xproj.formats.storage.files import join
from xproj.formats.tables.contract import Contract
from xproj.formats.tables.table import Rows, rows_at, write_part


class Output(NamedTuple):
    tables: Mapping[Contract, Rows]
    counts: Mapping[Any, int] = {}  # by a name, or by a tuple of names


Work = Callable[[dict[str, pa.Table]], Output]


def work_on_shard(
    work: Work, folder: str, number: int, tables: Mapping[str, pa.Table]
) -> dict[Any, int]:
    """The tables are sorted by id. Counts are returned: accumulators count a retried task twice."""
    if not len(next(iter(tables.values()))):
        return {}
    output = work(_lined_up(tables))
    for contract, rows in output.tables.items():
        if len(table := contract.rows(rows)):
            write_part(join(folder, contract.name), number, contract, table)
    return {name: int(count) for name, count in output.counts.items()}


def summed(results: Iterable[Mapping[Any, int]]) -> Counter[Any]:
    counts: Counter[Any] = Counter()
    for result in results:
        counts.update(result)
    return Counter({name: counts[name] for name in sorted(counts, key=str)})


def require_distinct(sorted_ids: Ints, table: str) -> None:
    for twice in sorted_ids[1:][np.diff(sorted_ids) == 0][:1]:
        cause = f"column `sentence_id` has {twice} twice in the table of {table}"
        raise InputError(cause, "Give each sentence its own id.")


def _lined_up(tables: Mapping[str, pa.Table]) -> dict[str, pa.Table]:
    """Each table's rows for the first table's ids, in order; null where a table lacks one."""
    (first, leading), *others = tables.items()
    ids, lined_up = leading["sentence_id"], {first: leading}
    for name, rows in others:
        own = rows["sentence_id"]
        require_distinct(own.to_numpy(), name)
        lined_up[name] = rows if own.equals(ids) else rows_at(rows, ids.to_numpy())
    return lined_up
