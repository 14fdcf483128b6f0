"""Where a table's rows are, from its files' footers or from the one file that sums them up."""

import gzip
import json
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from xproj.base.arrays import Array, Ints
from xproj.base.errors import InputError
from xproj.formats.storage.files import (
    Location,
    atomic_write,
    entries,
    join,
    locate,
    open_binary,
)
from xproj.formats.tables.contract import FORMAT_VERSION, VERSION_KEY

MANIFEST = "_manifest.json.gz"  # Spark, Arrow and pandas pass over names that begin so
FEW_FILES = 16  # their footers are read at once, so they need no manifest

Groups = Mapping[str, Sequence[int]]  # the numbers of some row groups, by file
Footer = list[tuple[int, ...]]  # for each row group, the fields below but for the first

_FIELDS = np.dtype(
    [(name, np.int64) for name in ("file", "number", "rows", "first", "last", "start", "size")]
)


class RowGroup(NamedTuple):
    file: str
    number: int
    rows: int
    ids: tuple[int, int]  # the least and the greatest
    start: int  # its first row's place in the file
    size: int  # in bytes, before compression


@dataclass(frozen=True)
class Manifest:
    """The row groups that have rows. They are one array, since a large table has 100,000."""

    folder: str
    names: Sequence[str]
    groups: Array

    @classmethod
    def of(cls, folder: str, footers: Mapping[str, Footer]) -> "Manifest":
        rows = [(n, *group) for n, groups in enumerate(footers.values()) for group in groups]
        return cls(folder, list(footers), np.array(rows, _FIELDS))

    @cached_property
    def files(self) -> list[str]:
        return [join(self.folder, name) for name in self.names]

    @cached_property
    def size(self) -> int:
        return int(self.groups["size"].sum())

    def row_groups(self) -> list[RowGroup]:
        return [
            RowGroup(self.files[file], number, rows, (first, last), start, size)
            for file, number, rows, first, last, start, size in self.groups.tolist()
        ]

    def footers(self) -> dict[str, Footer]:
        """Of the files that have rows."""
        found: dict[str, Footer] = {}
        for group in self.groups.tolist():
            found.setdefault(self.files[group[0]], []).append(group[1:])
        return found

    def by_file(self, chosen: Array | slice) -> Groups:
        found: dict[str, list[int]] = {}
        for file, number, *_ in self.groups[chosen].tolist():
            found.setdefault(self.files[file], []).append(number)
        return found

    def near(self, ids: Ints) -> Groups:
        """Those that may hold any of these ids."""
        wanted, groups = np.sort(ids), self.groups
        before = wanted.searchsorted(groups["first"])
        return self.by_file(before < wanted.searchsorted(groups["last"], "right"))


def is_part(name: str) -> bool:
    return name.startswith("part-") and name.endswith(".parquet")


def parts_in(folder: str) -> dict[str, int]:
    """The size of each of a table's files, by name and in order."""
    sizes = {each.base_name: each.size for each in entries(folder) if is_part(each.base_name)}
    return {name: sizes[name] for name in sorted(sizes, key=lambda name: (len(name), name))}


def write_manifest(folder: str, parts: Mapping[str, int], footers: Iterable[Footer]) -> None:
    groups = Manifest.of(folder, dict(zip(parts, footers, strict=True))).groups
    content = {"files": parts, "row_groups": {n: groups[n].tolist() for n in _FIELDS.names or ()}}
    with atomic_write(join(folder, MANIFEST)) as stream:
        stream.write(gzip.compress(json.dumps(content).encode(), 1, mtime=0))


def read_manifest(folder: str, parts: Mapping[str, int] | None = None) -> Manifest | None:
    """None if it is missing, damaged, or not of these `parts`; the footers then say the same."""
    with suppress(InputError, OSError, EOFError, zlib.error, ValueError, KeyError, TypeError):
        with open_binary(join(folder, MANIFEST)) as stream:
            content = json.loads(gzip.decompress(stream.read()))
        if parts is None or parts == content["files"]:
            groups = np.zeros(len(content["row_groups"]["file"]), _FIELDS)
            for name in _FIELDS.names or ():
                groups[name] = content["row_groups"][name]
            return Manifest(folder, list(content["files"]), groups)
    return None


def footer_of(file: str) -> Footer:
    with open_parquet(file) as parquet:
        place = [column.path for column in parquet.schema].index("sentence_id")
        groups, start = Footer(), 0
        for number in range(parquet.num_row_groups):
            group = parquet.metadata.row_group(number)
            known = group.column(place).statistics
            ids = (known.min, known.max) if known and known.has_min_max else (0, 2**62)
            if group.num_rows:
                groups.append((number, group.num_rows, *ids, start, group.total_byte_size))
            start += group.num_rows
        return groups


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
