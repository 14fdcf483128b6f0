"""What a Parquet table promises: its columns, their types and meanings, and a format version."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import pyarrow as pa

FORMAT_VERSION = 1
NAME_KEY, VERSION_KEY = b"xproj.table", b"xproj.format_version"


class Column(NamedTuple):
    name: str
    type: pa.DataType
    description: str
    required: bool = True  # an optional column may be left out, or be null in a row
    gaps: bool = False  # whether a list may have null items
    as_long_as: str | None = None  # the list column whose length this one has in each row


SENTENCE_ID = Column("sentence_id", pa.int64(), "The same sentence has the same id in every table.")


@dataclass(frozen=True)
class Contract:
    name: str
    description: str
    columns: tuple[Column, ...]

    @cached_property
    def schema(self) -> pa.Schema:
        fields = [pa.field(column.name, column.type) for column in self.columns]
        return pa.schema(fields, {NAME_KEY: self.name, VERSION_KEY: str(FORMAT_VERSION)})

    def rows(self, columns: pa.Table | pa.RecordBatch | Mapping[str, Any]) -> pa.Table:
        """These columns in the contract's order and types, with nulls for optional ones."""
        given = pa.table(columns)
        arrays = [
            given[column.name].cast(column.type)
            if column.required or column.name in given.schema.names
            else pa.nulls(len(given), column.type)
            for column in self.columns
        ]
        return pa.Table.from_arrays(arrays, schema=self.schema)

    def as_json(self) -> dict[str, Any]:
        """What schemas/ holds."""
        columns = [
            {**column._asdict(), "type": str(column.type).replace("item: ", "")}
            for column in self.columns
        ]
        about = {"table": self.name, "format_version": FORMAT_VERSION}
        return {**about, "description": self.description, "columns": columns}
