"""Vectors of eight float32 for kernels, whose rows are too short for the compiler's own loops.

`+`, `-`, `*` and `/` take a vector on the left, and a vector or a float32 on the right. Sums are
taken in a fixed order, so they are the same on every machine. Nothing checks an array's ends.
"""

import operator
from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from xproj.base.arrays import Array, Floats

LANES = 8

_INT32, _MACHINE_VECTOR = ir.IntType(32), ir.VectorType(ir.FloatType(), LANES)
_PLACES = ir.VectorType(_INT32, LANES)


class _Vector(types.Type):  # type: ignore[misc]
    pass


_VECTOR = _Vector("lanes")
register_model(_Vector)(lambda kinds, kind: models.PrimitiveModel(kinds, kind, _MACHINE_VECTOR))


def _load(_: Any, array: Any, place: Any) -> Any:
    """`array.flat[place : place + LANES]`, of float32 or int16."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        values = builder.load(_address(context, builder, signature, arguments), align=2)
        return builder.sitofp(values, _MACHINE_VECTOR) if array.dtype == types.int16 else values

    return _VECTOR(array, types.int64), generate


def _store(_: Any, array: Any, place: Any, vector: Any) -> Any:
    """`array.flat[place : place + LANES] = vector`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=4)

    return types.void(array, types.int64, _VECTOR), generate


def _filled(_: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _as_vector(builder, arguments[0])

    return _VECTOR(types.float32), generate


def _total(_: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        sums = arguments[0]
        for gap in (4, 2, 1):
            partners = _PLACES([lane ^ gap for lane in range(LANES)])
            sums = builder.fadd(sums, builder.shuffle_vector(sums, sums, partners))
        return builder.extract_element(sums, _INT32(0))

    return types.float32(_VECTOR), generate


load = cast(Callable[[Array, int], Any], intrinsic(_load))
store = cast(Callable[[Floats, int, Any], None], intrinsic(_store))
filled = cast(Callable[[Any], Any], intrinsic(_filled))
total = cast(Callable[[Any], Any], intrinsic(_total))


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind = signature.args[0]
    assert kind.dtype in (types.float32, types.int16) and kind.layout == "C"
    array = context.make_array(kind)(context, builder, arguments[0])
    vector = ir.VectorType(context.get_data_type(kind.dtype), LANES)
    return builder.bitcast(builder.gep(array.data, [arguments[1]]), vector.as_pointer())


def _as_vector(builder: Any, value: Any) -> Any:
    if value.type == _MACHINE_VECTOR:
        return value
    first = builder.insert_element(_MACHINE_VECTOR(None), value, _INT32(0))
    return builder.shuffle_vector(first, first, _PLACES(None))


def _define(operation: Callable[[Any, Any], Any], instruction: str) -> None:
    operands = _VECTOR, types.float32

    def result(left: Any, right: Any) -> Any:
        return _VECTOR if left == _VECTOR and right in operands else None

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return getattr(builder, instruction)(arguments[0], _as_vector(builder, arguments[1]))

    type_callable(operation)(lambda _: result)
    for right in operands:
        lower_builtin(operation, _VECTOR, right)(generate)


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")
