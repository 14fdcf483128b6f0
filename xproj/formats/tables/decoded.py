"""The columns of small tables that were read last, since a target's steps read them many times."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable

import pyarrow as pa

_ROOM = 256 << 20  # bytes: a New Testament's tables, with those of a dozen sources

_columns = OrderedDict[Hashable, pa.ChunkedArray]()
_lock, _bytes = threading.Lock(), 0


def decoded(key: Hashable, read: Callable[[], pa.ChunkedArray]) -> pa.ChunkedArray:
    global _bytes
    with _lock:
        if key in _columns:
            _columns.move_to_end(key)
            return _columns[key]
    column = read()
    with _lock:
        if _columns.setdefault(key, column) is column:
            _bytes += column.get_total_buffer_size()
        while _bytes > _ROOM:
            _bytes -= _columns.popitem(last=False)[1].get_total_buffer_size()
    return column
