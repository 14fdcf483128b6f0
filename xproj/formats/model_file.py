"""A model as one Arrow IPC file: JSON settings and flat arrays, and no code.

The file has one row. Column `part/name` holds that array's bytes; the schema's metadata holds the
format version, each part's settings, and each array's type and shape. From format 2,
column `checksum` holds the CRC-32 of the whole file, taken with that column's four bytes as zeros.
From format 3, a table of int16 weights is packed: its low bytes and then its high bytes, by
Zstandard. Other arrays are mapped into memory.
"""

import io
import json
import zlib
from collections.abc import Mapping
from math import prod
from typing import IO, Any

import numpy as np
import pyarrow as pa

from xproj.base.arrays import Array, Stored
from xproj.base.errors import InputError
from xproj.formats.storage.files import Location, atomic_write, local_path, open_binary

FORMAT_VERSION = 3

_KEY = b"xproj.model"
_ARROW_MAGIC = b"ARROW1"
_CHECKSUM, _CHECKSUM_BYTES = "checksum", 4
_PACKED_TYPE, _PACKED_SINCE, _CODEC = "<i2", 3, pa.Codec("zstd", compression_level=1)


def write_parts(path: Location, parts: Mapping[str, Stored]) -> None:
    """Write the parts, all or nothing. The same parts give the same bytes."""
    columns, described = {}, {}
    for part, (settings, arrays) in parts.items():
        layouts = {name: [array.dtype.str, array.shape] for name, array in arrays.items()}
        described[part] = {"settings": settings, "arrays": layouts}
        for name, array in arrays.items():
            columns[f"{part}/{name}"] = _column(
                _packed(array) if array.dtype == _PACKED_TYPE else array
            )
    header = json.dumps({"version": FORMAT_VERSION, "parts": described}, default=_plain)

    def write(stream: IO[bytes] | _Summed, checksum: int) -> None:
        row = pa.record_batch({**columns, _CHECKSUM: _column(np.array([checksum], "<u4"))})
        row = row.replace_schema_metadata({_KEY: header})
        with pa.ipc.new_file(stream, row.schema) as writer:
            writer.write_batch(row)

    # Twice, since a pipe or an object store cannot go back to fill the checksum in.
    write(summed := _Summed(), 0)
    with atomic_write(path) as stream:
        write(stream, summed.checksum)


def read_parts(path: Location) -> dict[str, Stored]:
    """The parts of a model. Arrays are writable, and writes stay in memory."""
    content = _content(path)
    begins = _ARROW_MAGIC.startswith(content[: len(_ARROW_MAGIC)].tobytes())
    ends = content[1:][-len(_ARROW_MAGIC) :].tobytes() == _ARROW_MAGIC
    if not content.size:
        raise _damaged(path, "empty")
    if not begins:
        raise _damaged(path, "damaged") if ends else _not_a_model(path)
    if not ends:
        raise _damaged(path, "truncated")
    try:
        reader = pa.ipc.open_file(pa.py_buffer(content))
        if _KEY not in (reader.schema.metadata or {}):
            is_ours = _CHECKSUM in reader.schema.names
            raise _damaged(path, "damaged") if is_ours else _not_a_model(path)
        header = json.loads(reader.schema.metadata[_KEY])
        if header["version"] > FORMAT_VERSION:
            cause = (
                f"the model has format version {header['version']}, "
                f"newer than this xproj's {FORMAT_VERSION}"
            )
            raise InputError(cause, "Upgrade xproj.", path)
        row = reader.get_batch(0)
        row.validate()
        # Either sign will do, so that damage to one cannot pass the file off as format 1.
        has_checksum = header["version"] != 1 or _CHECKSUM in row.schema.names
        if has_checksum and not _is_intact(content, row[_CHECKSUM].values):
            raise _damaged(path, "damaged: its checksum does not match")
        return {
            part: Stored(
                described["settings"],
                {
                    name: _array(content, row[f"{part}/{name}"].values, header["version"], *layout)
                    for name, layout in described["arrays"].items()
                },
            )
            for part, described in header["parts"].items()
        }
    except (pa.ArrowException, OSError, ValueError, LookupError, TypeError, AttributeError):
        raise _damaged(path, "damaged") from None


def _content(path: Location) -> Array:
    with open_binary(path) as stream:
        if local_path(path) is not None and stream.seekable() and stream.peek(1):
            # Copy-on-write, because Numba would compile each kernel again for read-only arrays.
            return np.asarray(np.memmap(stream, np.uint8, mode="c"))
        return np.frombuffer(bytearray(stream.read()), np.uint8)


class _Summed(io.RawIOBase):
    """A stream that keeps only the checksum of what is written to it."""

    checksum = 0

    def writable(self) -> bool:
        return True

    def write(self, content: Any) -> int:
        self.checksum = zlib.crc32(content, self.checksum)
        return len(content)


def _is_intact(content: Array, stored: pa.Array) -> bool:
    start = _start(content, stored)
    end = start + _CHECKSUM_BYTES
    checksum = zlib.crc32(bytes(_CHECKSUM_BYTES), zlib.crc32(content[:start].data))
    checksum = zlib.crc32(content[end:].data, checksum)
    return checksum.to_bytes(_CHECKSUM_BYTES, "little") == content[start:end].tobytes()


def _column(array: Array) -> pa.LargeListArray:
    content = pa.array(np.ascontiguousarray(array).reshape(-1).view(np.uint8))
    return pa.LargeListArray.from_arrays([0, len(content)], content)


def _start(content: Array, values: pa.Array) -> int:
    return int(values.buffers()[1].address - content.ctypes.data) if len(values) else 0


def _array(content: Array, values: pa.Array, version: int, dtype: str, shape: list[int]) -> Array:
    start = _start(content, values)
    stored = content[start : start + len(values)]
    if dtype == _PACKED_TYPE and version >= _PACKED_SINCE:
        return _unpacked(stored, prod(shape)).reshape(shape)
    return stored.view(dtype).reshape(shape)


def _packed(weights: Array) -> Array:
    pairs = np.ascontiguousarray(weights).reshape(-1).view("<u2")
    planes = np.concatenate([pairs.astype(np.uint8), (pairs >> 8).astype(np.uint8)])
    return np.frombuffer(_CODEC.compress(planes.data), np.uint8)


def _unpacked(stored: Array, count: int) -> Array:
    planes = np.frombuffer(_CODEC.decompress(stored.data, 2 * count), np.uint8)
    pairs: Array = np.left_shift(planes[count:], 8, dtype=np.uint16)
    pairs |= planes[:count]
    return pairs.view(np.int16)


def _plain(value: Any) -> Any:
    if isinstance(value, np.generic):
        return value.item()
    raise TypeError(f"a model's settings must be JSON values, not {type(value).__name__}")


def _not_a_model(path: Location) -> InputError:
    cure = "Give a file made by `xproj train`, or the parser.model of `xproj run`."
    return InputError("this is not an xproj model", cure, path)


def _damaged(path: Location, how: str) -> InputError:
    return InputError(f"the model is {how}", "Copy or train it again.", path)
