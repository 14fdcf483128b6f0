"""Parquet that another tool wrote: checked against a contract, and cast to its types."""

from collections.abc import Iterator, Sequence

import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.errors import InputError
from xproj.formats.storage.files import Location, is_folder, open_binary, split_archive
from xproj.formats.storage.folders import visible_files
from xproj.formats.tables.contract import Column, Contract
from xproj.formats.tables.table import open_parquet

_BATCH_ROWS = 2000


def is_parquet(path: Location) -> bool:
    """Whether a path is a Parquet file, or a folder, which can only be a table."""
    if is_folder(path):
        return True
    with open_binary(split_archive(path)[0]) as stream:
        return stream.read(4) == b"PAR1"


def read_foreign(
    path: Location, contract: Contract, unread: Sequence[str] = ()
) -> Iterator[pa.Table]:
    """The rows of a file or folder, in batches. The `unread` columns come out null."""
    files = visible_files(path)
    if not files:
        raise InputError("the folder is empty", "Give a Parquet table, or a text file.", path)
    for file in files:
        with open_parquet(file) as parquet:
            wanted = [column for column in contract.columns if column.name not in unread]
            present = [c for c in wanted if _is_present(c, parquet.schema_arrow, contract, file)]
            try:
                for batch in parquet.iter_batches(_BATCH_ROWS, columns=[c.name for c in present]):
                    values = {c.name: _cast(c, batch[c.name], contract, file) for c in present}
                    _check_lengths(values, contract, file)
                    yield contract.rows(values)
            except (pa.ArrowInvalid, OSError) as error:
                cause = f"the Parquet file is damaged ({error})"
                raise InputError(cause, "Write or copy it again.", file) from None


def _is_present(column: Column, schema: pa.Schema, contract: Contract, file: str) -> bool:
    if column.name not in schema.names:
        if column.required:
            raise _fault(
                column.name, f"is missing (there are {', '.join(schema.names)})", contract, file
            )
        return False
    given = schema.field(column.name).type
    if not _fits(given, column.type):
        raise _fault(column.name, f"has type {given}, not {column.type}", contract, file)
    return True


def _fits(given: pa.DataType, wanted: pa.DataType) -> bool:
    """Widths may differ, since pandas, Polars and DuckDB each have their own."""
    kinds = pa.types
    if kinds.is_null(given):
        return True
    if kinds.is_dictionary(given):
        return _fits(given.value_type, wanted)
    if kinds.is_list(wanted):
        is_list = (
            kinds.is_list(given) or kinds.is_large_list(given) or kinds.is_fixed_size_list(given)
        )
        return is_list and _fits(given.value_type, wanted.value_type)
    if kinds.is_string(wanted):
        return given in (pa.string(), pa.large_string(), pa.string_view())
    # pandas makes floats of integers when some are missing; the cast refuses fractions.
    return bool(kinds.is_integer(given) or kinds.is_floating(given))


def _cast(column: Column, values: pa.Array, contract: Contract, file: str) -> pa.Array:
    try:
        values = values.cast(column.type)
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError) as error:
        raise _fault(column.name, f"does not fit {column.type} ({error})", contract, file) from None
    if column.required and values.null_count:
        raise _fault(column.name, "is null in some rows", contract, file)
    if column.name == "sentence_id" and len(values) and pc.min(values).as_py() < 0:
        raise _fault(column.name, "is negative in some rows", contract, file)
    if not column.gaps and pa.types.is_list(column.type) and values.flatten().null_count:
        raise _fault(column.name, "has a null inside a list", contract, file)
    return values


def _check_lengths(values: dict[str, pa.Array], contract: Contract, file: str) -> None:
    for column in contract.columns:
        if column.as_long_as and column.name in values:
            lengths = pc.list_value_length(values[column.name])
            others = values.get(column.as_long_as, pa.nulls(len(lengths), column.type))
            unequal = pc.not_equal(lengths, pc.list_value_length(others).fill_null(0))
            for wrong in values["sentence_id"].filter(unequal)[:1].to_pylist():
                cause = f"is not as long as `{column.as_long_as}` where sentence_id is {wrong}"
                raise _fault(column.name, cause, contract, file)


def _fault(name: str, cause: str, contract: Contract, file: str) -> InputError:
    return InputError(f"column `{name}` {cause}", f"See schemas/{contract.name}.json.", file)
