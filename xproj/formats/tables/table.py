"""A table: a folder of Parquet files that keep a contract, read a row group at a time."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from xproj.base.arrays import Ints
from xproj.formats.storage.files import Location, atomic_write, join, local_path, locate, stamp_of
from xproj.formats.storage.folders import in_threads
from xproj.formats.tables.contract import Contract
from xproj.formats.tables.decoded import decoded
from xproj.formats.tables.manifest import (
    MANIFEST,
    Groups,
    Manifest,
    footer_of,
    parts_in,
    read_manifest,
)
from xproj.formats.tables.manifest import RowGroup as RowGroup
from xproj.formats.tables.manifest import open_parquet as open_parquet
from xproj.trees.corpus import Shard, spread_rows
from xproj.trees.sentences import WORD_COLUMNS, Sentences

Rows: TypeAlias = pa.Table | pa.RecordBatch | Mapping[str, Any]

SHARD_SENTENCES = 5000
_ROW_GROUP_SENTENCES = 1000
_WORDS = pa.list_(pa.string())
_LONG_RUN = 50  # rows, which are sliced in less time than they are copied
_SMALL_TABLE = 16 << 20  # bytes, before compression; such a table's files are decoded whole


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
        return [join(self.folder, name) for name in parts_in(self.folder)]

    @property
    def manifest(self) -> Manifest:
        """A stage's table never changes. Any other may be written again, or edited."""
        if self.key:
            return _kept_manifest(self.folder, self.key)
        if stamp := stamp_of(join(self.folder, MANIFEST)):
            listed = stamp_of(self.folder) if local_path(self.folder) else None
            return _kept_manifest(self.folder, None, (stamp, listed))
        return _from_footers(self.folder, parts_in(self.folder))

    def __len__(self) -> int:
        return int(self.manifest.groups["rows"].sum())

    def __bool__(self) -> bool:
        return True  # or `if table` would count its rows

    def row_groups(self) -> Sequence[RowGroup]:
        """Those that have rows."""
        return self.manifest.row_groups()

    def pieces(self, groups: int) -> list[Groups]:
        """So many row groups at a time, for `read_groups`."""
        found = self.manifest
        return [found.by_file(slice(n, n + groups)) for n in range(0, len(found.groups), groups)]

    def read_groups(self, groups: Groups) -> pa.Table:
        """These row groups of these files. A column that is newer than a file is null."""
        schema = pa.schema(map(self.contract.schema.field, self.columns))
        is_small = self.key and self.manifest.size <= _SMALL_TABLE
        parts = [
            self._from_memory(file, numbers, schema) if is_small else _read(file, numbers, schema)
            for file, numbers in groups.items()
        ]
        return pa.concat_tables(parts) if parts else schema.empty_table()

    def batches(
        self, columns: Sequence[str] | None = None, first_id: int = 0
    ) -> Iterator[pa.Table]:
        """Each row group in turn, but for those that end before `first_id`."""
        groups = (group for group in self.row_groups() if group.ids[1] >= first_id)
        return map((self.only(*columns) if columns else self)._group, groups)

    def read(
        self, columns: Sequence[str] | None = None, where: pc.Expression | None = None
    ) -> pa.Table:
        """All the chosen rows, in memory."""
        import pyarrow.dataset

        system, inside = locate(self.folder)
        names = self.manifest.names if self.key else parts_in(self.folder)
        paths = [join(inside, name) for name in names]
        rows = pyarrow.dataset.dataset(paths, self.contract.schema, "parquet", system)
        return rows.to_table(list(columns or self.columns), where)

    def rows_near(self, ids: Ints) -> pa.Table:
        """The row groups that may hold any of these ids."""
        return self.read_groups(self.manifest.near(ids))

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
    return taken(rows, np.asarray(places.fill_null(-1))).set_column(place, "sentence_id", wanted)


def taken(rows: pa.Table, places: Ints) -> pa.Table:
    """As `rows.take`, with nulls for -1. Long runs of rows are not copied one by one."""
    starts = np.flatnonzero((np.diff(places, prepend=-3) != 1) | (np.roll(places, 1) < 0))
    if not len(places) or len(starts) > 1 + len(places) // _LONG_RUN:
        return rows.take(pa.array(places, mask=places < 0))
    nulls = rows[:0].take(pa.nulls(1, pa.int64()))
    runs = zip(places[starts], np.diff(starts, append=len(places)), strict=True)
    return pa.concat_tables(nulls if at < 0 else rows.slice(at, count) for at, count in runs)


def part_name(number: int) -> str:
    return f"part-{number:05}.parquet"


def write_part(folder: Location, number: int, contract: Contract, rows: Rows) -> None:
    """Write one file of a table, all or nothing. The same rows give the same bytes."""
    table = contract.rows(rows).combine_chunks()
    # Numbers take longer to write with a dictionary, and no less room.
    words = [f"{each.name}.list.element" for each in table.schema if each.type == _WORDS]
    with atomic_write(join(folder, part_name(number)), is_repeatable=True) as stream:
        pq.write_table(
            table,
            stream,
            row_group_size=_ROW_GROUP_SENTENCES,
            compression="zstd",
            use_dictionary=words,
            write_statistics=["sentence_id"],
        )


def write_table(folder: Location, contract: Contract, batches: Iterable[Rows]) -> int:
    """Stream rows into `folder`/<the contract's name>, and return how many there were."""
    folder, waiting, parts = join(folder, contract.name), contract.schema.empty_table(), 0
    for batch in batches:
        waiting = pa.concat_tables([waiting, contract.rows(batch)])
        while len(waiting) >= SHARD_SENTENCES:
            write_part(folder, parts, contract, waiting[:SHARD_SENTENCES])
            # Not a slice: Arrow cannot join an empty one that starts far into its array.
            waiting, parts = waiting.take(np.arange(SHARD_SENTENCES, len(waiting))), parts + 1
    if len(waiting) or not parts:
        write_part(folder, parts, contract, waiting)
    return parts * SHARD_SENTENCES + len(waiting)


def _read(file: str, numbers: Sequence[int], schema: pa.Schema) -> pa.Table:
    with open_parquet(file) as parquet:
        rows = parquet.read_row_groups(numbers, schema.names, use_threads=False)
        count = sum(parquet.metadata.row_group(number).num_rows for number in numbers)
    columns = (
        rows[name] if name in rows.schema.names else pa.nulls(count) for name in schema.names
    )
    return pa.table(list(columns), schema.names).cast(schema)


@lru_cache(maxsize=512)
def _kept_manifest(folder: str, key: str | None, version: object = None) -> Manifest:
    """A stage has been checked for damage. Any other table's manifest must fit its files."""
    if key and (found := read_manifest(folder)):
        return found
    parts = parts_in(folder)
    return (None if key else read_manifest(folder, parts)) or _from_footers(folder, parts)


def _from_footers(folder: str, names: Iterable[str]) -> Manifest:
    files = [join(folder, name) for name in names]
    footers = map(footer_of, files) if local_path(folder) else in_threads(footer_of, files)
    return Manifest.of(folder, dict(zip(names, footers, strict=True)))
