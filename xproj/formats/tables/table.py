"""A table: a folder of Parquet files that keep a contract, read a row group at a time."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from xproj.base.arrays import Ints
from xproj.base.errors import InputError
from xproj.formats.storage.files import Location, atomic_write, join, list_folder, locate
from xproj.formats.tables.contract import FORMAT_VERSION, VERSION_KEY, Contract
from xproj.trees.corpus import Shard, spread_rows
from xproj.trees.sentences import WORD_COLUMNS, Sentences

Rows: TypeAlias = pa.Table | pa.RecordBatch | Mapping[str, Any]

SHARD_SENTENCES = 5000
_ROW_GROUP_SENTENCES = 1000


@dataclass(frozen=True)
class Table:
    folder: str
    contract: Contract
    key: str = ""  # the fingerprint of the stage that made it
    selected: tuple[str, ...] = ()

    def only(self, *columns: str) -> "Table":
        """The same rows with just these columns and the id, so that no other is read."""
        return replace(self, selected=tuple(dict.fromkeys(("sentence_id", *columns))))

    @property
    def columns(self) -> list[str]:
        return list(self.selected or self.contract.schema.names)

    @property
    def files(self) -> list[str]:
        names = [name for name in list_folder(self.folder) if is_part(name)]
        return [join(self.folder, name) for name in sorted(names, key=lambda n: (len(n), n))]

    def __len__(self) -> int:
        return sum(shard.sentences for shard in self.corpus())

    def __bool__(self) -> bool:
        return True  # or `if table` would count its rows

    def batches(self, columns: Sequence[str] | None = None) -> Iterator[pa.Table]:
        """Each row group in turn."""
        for file in self.files:
            with open_parquet(file) as parquet:
                for group in range(parquet.num_row_groups):
                    yield parquet.read_row_group(group, columns or self.columns, use_threads=False)

    def read(
        self, columns: Sequence[str] | None = None, where: pc.Expression | None = None
    ) -> pa.Table:
        """All the chosen rows, in memory."""
        import pyarrow.dataset

        system, paths = locate(self.folder)[0], [locate(file)[1] for file in self.files]
        rows = pyarrow.dataset.dataset(paths, self.contract.schema, "parquet", system)
        return rows.to_table(list(columns or self.columns), where)

    def rows_of(self, ids: Ints) -> pa.Table:
        """One row for each of a few ids, in their order; null where the table lacks the id."""
        wanted, column = pa.array(ids, pa.int64()), pc.field("sentence_id")
        near = (column >= np.min(ids, initial=2**62)) & (column <= np.max(ids, initial=0))
        found = self.read(where=near & column.isin(wanted))  # the range skips whole row groups
        rows = found.take(pc.index_in(wanted, found["sentence_id"].combine_chunks()))
        return rows.set_column(0, "sentence_id", wanted)

    def spread(self, rows: int) -> Iterator[pa.Table]:
        """About so many rows, in batches from all along the table."""
        groups = self._row_groups()
        for number, places in spread_rows([size for _, _, size in groups], rows):
            file, group, _ = groups[number]
            yield _row_group(file, group, self.columns).take(places)

    def corpus(self) -> list[Shard]:
        columns = [name for name in ("sentence_id", *WORD_COLUMNS) if name in self.columns]
        return [
            Shard(size, partial(_sentences_of, file, group, columns))
            for file, group, size in self._row_groups()
        ]

    def sentences(self) -> Sentences:
        """All the sentences, in memory."""
        return Sentences.concat([shard.load() for shard in self.corpus()])

    def _row_groups(self) -> list[tuple[str, int, int]]:
        """The file, number and size of each that has rows."""
        groups = []
        for file in self.files:
            with open_parquet(file) as parquet:
                for group in range(parquet.num_row_groups):
                    if size := parquet.metadata.row_group(group).num_rows:
                        groups.append((file, group, size))
        return groups


def is_part(name: str) -> bool:
    return name.startswith("part-") and name.endswith(".parquet")


def write_part(folder: Location, number: int, contract: Contract, rows: Rows) -> None:
    """Write one file of a table, all or nothing. The same rows give the same bytes."""
    table = contract.rows(rows).combine_chunks()
    with atomic_write(join(folder, f"part-{number:05}.parquet")) as stream:
        pq.write_table(
            table,
            stream,
            row_group_size=_ROW_GROUP_SENTENCES,
            compression="zstd",
            write_statistics=["sentence_id"],
        )


def write_table(folder: Location, contract: Contract, batches: Iterable[Rows]) -> int:
    """Stream rows into `folder`/<the contract's name>, and return how many there were."""
    folder, waiting, parts = join(folder, contract.name), contract.schema.empty_table(), 0
    for batch in batches:
        waiting = pa.concat_tables([waiting, contract.rows(batch)])
        while len(waiting) >= SHARD_SENTENCES:
            write_part(folder, parts, contract, waiting[:SHARD_SENTENCES])
            waiting, parts = waiting[SHARD_SENTENCES:], parts + 1
    if len(waiting) or not parts:
        write_part(folder, parts, contract, waiting)
    return parts * SHARD_SENTENCES + len(waiting)


@contextmanager
def open_parquet(path: Location) -> Iterator[pq.ParquetFile]:
    system, inside = locate(path)
    try:
        parquet = pq.ParquetFile(inside, filesystem=system)
    except (pa.ArrowInvalid, OSError) as error:
        cause = f"not a whole Parquet file ({str(error).rstrip('.')})"
        raise InputError(cause, "Write or copy it again.", path) from None
    with parquet:
        version = (parquet.metadata.metadata or {}).get(VERSION_KEY, b"1").decode(errors="replace")
        if not version.isdecimal() or int(version) > FORMAT_VERSION:
            cause = (
                f"the table has format version {version}, newer than this xproj's {FORMAT_VERSION}"
            )
            raise InputError(cause, "Upgrade xproj.", path)
        yield parquet


def _row_group(file: str, group: int, columns: list[str]) -> pa.Table:
    with open_parquet(file) as parquet:
        return parquet.read_row_group(group, columns, use_threads=False)


def _sentences_of(file: str, group: int, columns: list[str]) -> Sentences:
    return Sentences.from_arrow(_row_group(file, group, columns))
