"""The machine operations of the hot loops that Numba does not find by itself."""

from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from xproj.base.arrays import Array, Ints

_INT16, _INT32, _INT64 = ir.IntType(16), ir.IntType(32), ir.IntType(64)


def row_summer(lanes: int) -> Callable[[Ints, Ints, int, Ints], None]:
    """A kernel helper `(weights, rows, first, scores)`, on int16, uint32 and int32 arrays:

    scores[first : first + lanes] = sum(weights[row + first :][:lanes] for row in rows)
    """
    narrow, wide = ir.VectorType(_INT16, lanes), ir.VectorType(_INT32, lanes)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        weights, rows, first, scores = _unpack(context, builder, signature, arguments)
        total = cgutils.alloca_once_value(builder, wide(None))
        with cgutils.for_range(builder, rows.nitems) as loop:
            row = builder.zext(builder.load(builder.gep(rows.data, [loop.index])), _INT64)
            part = builder.load(_at(builder, weights, builder.add(row, first), narrow), align=2)
            builder.store(builder.add(builder.load(total), builder.sext(part, wide)), total)
        builder.store(builder.load(total), _at(builder, scores, first, wide), align=4)

    def sum_rows(_: Any, weights: Any, rows: Any, first: Any, scores: Any) -> Any:
        assert (weights.dtype, rows.dtype, scores.dtype) == (types.int16, types.uint32, types.int32)
        return types.void(weights, rows, types.int64, scores), generate

    return cast(Callable[[Ints, Ints, int, Ints], None], intrinsic(sum_rows))


def _copy_four(_: Any, source: Any, start: Any, target: Any, place: Any) -> Any:
    """`target[place : place + 4] = source.flat[start : start + 4]`, on uint32 arrays."""
    assert (source.dtype, source.layout, target.dtype) == (types.uint32, "C", types.uint32)
    four = ir.VectorType(_INT32, 4)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        source, start, target, place = _unpack(context, builder, signature, arguments)
        values = builder.load(_at(builder, source, start, four), align=4)
        builder.store(values, _at(builder, target, place, four), align=4)

    return types.void(source, types.int64, target, types.int64), generate


copy_four = cast(Callable[[Ints, int, Ints, int], None], intrinsic(_copy_four))


def _prefetcher(to_write: bool) -> Callable[[Array, int], None]:
    """A kernel helper that starts to fetch `array[place]`, which may lie past the end."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        array, place = _unpack(context, builder, signature, arguments)
        address = _at(builder, array, place, ir.IntType(8))
        kind = ir.FunctionType(ir.VoidType(), [address.type, _INT32, _INT32, _INT32])
        function = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
        in_every_cache, as_data = _INT32(3), _INT32(1)
        builder.call(function, [address, _INT32(int(to_write)), in_every_cache, as_data])

    def fetch(_: Any, array: Any, place: Any) -> Any:
        return types.void(array, types.int64), generate

    return cast(Callable[[Array, int], None], intrinsic(fetch))


prefetch, prefetch_to_read = _prefetcher(to_write=True), _prefetcher(to_write=False)


def _unpack(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    return [
        context.make_array(kind)(context, builder, value)
        if isinstance(kind, types.Array)
        else value
        for kind, value in zip(signature.args, arguments, strict=True)
    ]


def _at(builder: Any, array: Any, place: Any, vector: Any) -> Any:
    return builder.bitcast(builder.gep(array.data, [place]), vector.as_pointer())
