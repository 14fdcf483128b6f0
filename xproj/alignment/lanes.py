"""A vector operation for rows too short for the compiler's loops, which take 32 numbers a step."""

from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from xproj.base.arrays import Floats

LANES = 8


def _add_lanes(_: Any, total: Any, place: Any, values: Any, start: Any, factor: Any) -> Any:
    """`total[place:][:LANES] += values[start:][:LANES] * factor`, with no check of the ends."""
    assert (total.dtype, values.dtype, factor) == (types.float32,) * 3
    lanes = ir.VectorType(ir.FloatType(), LANES)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        def address(of: int) -> Any:
            array = context.make_array(signature.args[of])(context, builder, arguments[of])
            return builder.bitcast(builder.gep(array.data, [arguments[of + 1]]), lanes.as_pointer())

        factors = lanes(None)
        for lane in range(LANES):
            factors = builder.insert_element(factors, arguments[4], ir.IntType(32)(lane))
        sums, products = address(0), builder.fmul(builder.load(address(2), align=4), factors)
        builder.store(builder.fadd(builder.load(sums, align=4), products), sums, align=4)

    return types.void(total, types.int64, values, types.int64, factor), generate


add_lanes = cast(Callable[[Floats, int, Floats, int, float], None], intrinsic(_add_lanes))
