"""What threads need to signal to each other inside a kernel, which Numba lacks on a CPU."""

from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from xproj.base.arrays import Ints

_INT32 = ir.IntType(32)
_NAP_MICROSECONDS = 30


def _read(_: Any, cells: Any, place: Any) -> Any:
    """`cells[place]`, and with it all that its writer had written before."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load_atomic(_cell(context, builder, signature, arguments), "acquire", 8)

    return types.int64(cells, types.int64), generate


def _write(_: Any, cells: Any, place: Any, value: Any) -> Any:
    """`cells[place] = value`, after all earlier writes."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        cell = _cell(context, builder, signature, arguments)
        builder.store_atomic(arguments[2], cell, "release", 8)

    return types.void(cells, types.int64, types.int64), generate


def _draw(_: Any, cells: Any, place: Any) -> Any:
    """`cells[place]`, which then goes up by one. No two threads draw the same number."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        cell = _cell(context, builder, signature, arguments)
        return builder.atomic_rmw("add", cell, context.get_constant(types.int64, 1), "acq_rel")

    return types.int64(cells, types.int64), generate


def _nap(_: Any) -> Any:
    """Give up the core for a moment."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        kind = ir.FunctionType(_INT32, [_INT32])
        usleep = cgutils.get_or_insert_function(builder.module, kind, "usleep")
        builder.call(usleep, [_INT32(_NAP_MICROSECONDS)])

    return types.void(), generate


read = cast(Callable[[Ints, int], int], intrinsic(_read))
write = cast(Callable[[Ints, int, int], None], intrinsic(_write))
draw = cast(Callable[[Ints, int], int], intrinsic(_draw))
nap = cast(Callable[[], None], intrinsic(_nap))


def _cell(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind = signature.args[0]
    assert (kind.dtype, kind.ndim, kind.layout) == (types.int64, 1, "C")
    cells = context.make_array(kind)(context, builder, arguments[0])
    return builder.gep(cells.data, [arguments[1]])
