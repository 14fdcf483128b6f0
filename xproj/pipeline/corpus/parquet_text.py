"""A column of a Parquet table of any size as a `text` table. A task takes one row group."""

from functools import partial
from math import ceil
from typing import NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.errors import InputError
from xproj.formats.contracts.text import TEXT
from xproj.formats.storage.files import join, stamp_of
from xproj.formats.storage.folders import in_threads
from xproj.formats.storage.input_path import InputPath
from xproj.formats.tables.table import SHARD_SENTENCES, Table, open_parquet, write_part
from xproj.pipeline.corpus.rows import text_rows
from xproj.pipeline.store import Store


class _Group(NamedTuple):
    file: str
    stamp: object  # as the driver sees it
    number: int
    first_id: int
    first_part: int


def column_text(store: Store, files: list[InputPath], column: str, reference: str | None) -> Table:
    """A row's id is its number in the table, from 0."""
    columns = {"text": column, **({"reference": reference} if reference else {})}

    def build(folder: str) -> None:
        groups, rows, parts = list[_Group](), 0, 0
        found = in_threads(lambda file: (stamp_of(file), _sizes(file, columns)), files)
        for file, (stamp, sizes) in zip(files, found, strict=True):
            for number, size in enumerate(sizes):
                groups.append(_Group(file, stamp, number, rows, parts))
                rows, parts = rows + size, parts + ceil(size / SHARD_SENTENCES)
        write = partial(_write_if_visible, join(folder, TEXT.name), columns)
        for group, is_done in zip(groups, store.workers.map(write, groups), strict=True):
            if not (is_done or write(group)):
                raise InputError("this was changed during the run", "Start again.", group.file)

    return store.stage("read-table", build, text=files, columns=columns).table(TEXT)


def given_rows(rows: pa.Table, first_id: int = 0) -> pa.Table:
    """From `text`, and any `sentence_id` and `reference`. A null text is an empty one."""
    texts = [text or "" for text in rows["text"].to_pylist()]
    own = {name: rows[name] for name in rows.schema.names if name != "text"}
    if "reference" in own:
        own["reference"] = own["reference"].cast(pa.string()).fill_null("")
    elif "sentence_id" in own:
        own["reference"] = pc.add(own["sentence_id"], 1).cast(pa.string())
    places = {"file": pa.repeat("", len(rows)), "line": pa.repeat(0, len(rows))}
    return text_rows(first_id, texts, False, **places, **own)


def _sizes(file: str, columns: dict[str, str]) -> list[int]:
    with open_parquet(file) as parquet:
        schema = parquet.schema_arrow
        for role, name in columns.items():
            if name not in schema.names:
                cure = f"Choose from {', '.join(schema.names)}."
                raise InputError(f"there is no column `{name}`", cure, file)
            kind = schema.field(name).type
            kind = kind.value_type if pa.types.is_dictionary(kind) else kind
            is_text = kind in (pa.string(), pa.large_string(), pa.string_view(), pa.null())
            if not (is_text or (role == "reference" and pa.types.is_integer(kind))):
                raise InputError(f"column `{name}` has type {kind}", "Name one of text.", file)
        return [parquet.metadata.row_group(n).num_rows for n in range(parquet.num_row_groups)]


def _write_if_visible(folder: str, columns: dict[str, str], group: _Group) -> bool:
    if stamp_of(group.file) != group.stamp:
        return False
    with open_parquet(group.file) as parquet:
        try:
            read = parquet.read_row_group(group.number, list({*columns.values()}), False)
            read.validate(full=True)
        except (pa.ArrowInvalid, OSError) as error:
            cause = f"the Parquet file is damaged ({error})"
            raise InputError(cause, "Write or copy it again.", group.file) from None
    rows = pa.table({role: read[name] for role, name in columns.items()})
    for part, first in enumerate(range(0, len(rows), SHARD_SENTENCES), group.first_part):
        text = given_rows(rows.slice(first, SHARD_SENTENCES), group.first_id + first)
        write_part(folder, part, TEXT, text)
    return True
