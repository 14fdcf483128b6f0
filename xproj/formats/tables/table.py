"""A table: a folder of Parquet files that keep a contract, read a row group at a time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from xproj.base.arrays import Ints
from xproj.base.errors import InputError
from xproj.formats.storage.files import (
    Location,
    atomic_write,
    join,
    list_folder,
    local_path,
    locate,
)
from xproj.formats.tables.contract import FORMAT_VERSION, VERSION_KEY, Contract
from xproj.formats.tables.decoded import decoded
from xproj.trees.corpus import Shard, spread_rows
from xproj.trees.sentences import WORD_COLUMNS, Sentences

Rows: TypeAlias = pa.Table | pa.RecordBatch | Mapping[str, Any]

SHARD_SENTENCES = 5000
_ROW_GROUP_SENTENCES = 1000
_SMALL_TABLE = 16 << 20  # bytes, before compression; such a table's files are decoded whole
_FOOTERS_AT_ONCE = 16  # an object store takes long to answer


class RowGroup(NamedTuple):
    file: str
    number: int
    rows: int
    ids: tuple[int, int]  # the least and the greatest
    start: int  # its first row's place in the file
    size: int  # in bytes, before compression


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
        return sum(group.rows for group in self.row_groups())

    def __bool__(self) -> bool:
        return True  # or `if table` would count its rows

    def row_groups(self) -> Sequence[RowGroup]:
        """Those that have rows. A stage's table never changes, so its footers are read once."""
        whole = replace(self, selected=())
        return _kept_row_groups(whole) if self.key else _row_groups(whole)

    def read_groups(self, groups: Mapping[str, Sequence[int]]) -> pa.Table:
        """These row groups of these files. A column that is newer than a file is null."""
        schema = pa.schema(map(self.contract.schema.field, self.columns))
        is_small = self.key and sum(group.size for group in self.row_groups()) <= _SMALL_TABLE
        parts = [
            self._from_memory(file, numbers, schema) if is_small else _read(file, numbers, schema)
            for file, numbers in groups.items()
        ]
        return pa.concat_tables(parts) if parts else schema.empty_table()

    def batches(self, columns: Sequence[str] | None = None) -> Iterator[pa.Table]:
        """Each row group in turn."""
        return map((self.only(*columns) if columns else self)._group, self.row_groups())

    def read(
        self, columns: Sequence[str] | None = None, where: pc.Expression | None = None
    ) -> pa.Table:
        """All the chosen rows, in memory."""
        import pyarrow.dataset

        system, paths = locate(self.folder)[0], [locate(file)[1] for file in self.files]
        rows = pyarrow.dataset.dataset(paths, self.contract.schema, "parquet", system)
        return rows.to_table(list(columns or self.columns), where)

    def rows_near(self, ids: Ints) -> pa.Table:
        """The row groups that may hold any of these ids."""
        wanted, groups = np.unique(ids), defaultdict[str, list[int]](list)
        for group in self.row_groups():
            if wanted.searchsorted(group.ids[0]) < wanted.searchsorted(group.ids[1], "right"):
                groups[group.file].append(group.number)
        return self.read_groups(groups)

    def rows_of(self, ids: Ints) -> pa.Table:
        """One row for each of a few ids, in their order; null where the table lacks the id."""
        return rows_at(self.rows_near(ids), ids)

    def spread(self, rows: int) -> Iterator[pa.Table]:
        """About so many rows, in batches from all along the table."""
        groups = self.row_groups()
        for number, places in spread_rows([group.rows for group in groups], rows):
            yield taken(self._group(groups[number]), places)

    def corpus(self) -> list[Shard]:
        words = self.only(*(name for name in WORD_COLUMNS if name in self.columns))
        return [Shard(group.rows, partial(words._sentences, group)) for group in self.row_groups()]

    def sentences(self) -> Sentences:
        """All the sentences, in memory."""
        return Sentences.concat([shard.load() for shard in self.corpus()])

    def _from_memory(self, file: str, numbers: Sequence[int], schema: pa.Schema) -> pa.Table:
        own = {group.number: group for group in self.row_groups() if group.file == file}

        def column(field: pa.Field) -> pa.ChunkedArray:
            return _read(file, list(own), pa.schema([field])).column(0)

        columns = [decoded((self.key, file, each.name), partial(column, each)) for each in schema]
        rows, chosen = pa.table(columns, schema=schema), [own[n] for n in numbers if n in own]
        if chosen == list(own.values()):
            return rows
        return pa.concat_tables([rows[:0], *(rows.slice(each.start, each.rows) for each in chosen)])

    def _group(self, group: RowGroup) -> pa.Table:
        return self.read_groups({group.file: [group.number]})

    def _sentences(self, group: RowGroup) -> Sentences:
        return Sentences.from_arrow(self._group(group))


def rows_at(rows: pa.Table, ids: Ints) -> pa.Table:
    """The first row with each id; null where there is none."""
    wanted, place = pa.array(ids, pa.int64()), rows.schema.get_field_index("sentence_id")
    places = pc.index_in(wanted, rows["sentence_id"].combine_chunks())
    found = taken(rows, np.asarray(places)) if not places.null_count else rows.take(places)
    return found.set_column(place, "sentence_id", wanted)


def taken(rows: pa.Table, places: Ints) -> pa.Table:
    """As `rows.take`, but consecutive rows are not copied one by one."""
    if len(places) and (np.diff(places) == 1).all():
        return rows.slice(places[0], len(places))
    return rows.take(places)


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


def _read(file: str, numbers: Sequence[int], schema: pa.Schema) -> pa.Table:
    with open_parquet(file) as parquet:
        rows = parquet.read_row_groups(numbers, schema.names, use_threads=False)
        count = sum(parquet.metadata.row_group(number).num_rows for number in numbers)
    columns = (
        rows[name] if name in rows.schema.names else pa.nulls(count) for name in schema.names
    )
    return pa.table(list(columns), schema.names).cast(schema)


def _row_groups(table: Table) -> list[RowGroup]:
    with ThreadPoolExecutor(_FOOTERS_AT_ONCE) as pool:
        read = map if local_path(table.folder) else pool.map
        return [group for groups in read(_groups_of_file, table.files) for group in groups]


_kept_row_groups = lru_cache(maxsize=512)(_row_groups)


def _groups_of_file(file: str) -> list[RowGroup]:
    with open_parquet(file) as parquet:
        place, groups = [column.path for column in parquet.schema].index("sentence_id"), []
        start = 0
        for number in range(parquet.num_row_groups):
            group = parquet.metadata.row_group(number)
            known = group.column(place).statistics
            ids = (known.min, known.max) if known and known.has_min_max else (0, 2**62)
            if group.num_rows:
                groups.append(
                    RowGroup(file, number, group.num_rows, ids, start, group.total_byte_size)
                )
            start += group.num_rows
        return groups
