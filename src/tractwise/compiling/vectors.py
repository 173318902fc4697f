"""Vector instructions for compiled loops, where the compiler would not find them itself.

A `Lanes` value is eight single-precision numbers, or sixteen with AVX-512. LLVM lowers it to
whatever the processor has.
"""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import binding, ir
from numba.core import cgutils, types
from numba.extending import intrinsic, models, register_model

LANES = 16 if binding.get_host_cpu_features().get("avx512f") else 8
_VECTOR = ir.VectorType(ir.FloatType(), LANES)
_INT = ir.IntType(32)


class Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__("Lanes")


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Lanes) -> None:
        super().__init__(manager, kind, _VECTOR)


_LANES = Lanes()


def _address(context: Any, builder: Any, kind: Any, array: Any, at: Any) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    return builder.bitcast(builder.gep(data, [at]), _VECTOR.as_pointer())


@intrinsic
def load(_typing: Any, array: Any, _at: Any) -> Any:
    """From a position in the array's memory. Bounds are not checked."""

    def code(context: Any, builder: Any, _signature: Any, given: Any) -> Any:
        return builder.load(_address(context, builder, array, *given), align=4)

    return _LANES(array, types.intp), code


@intrinsic
def store(_typing: Any, array: Any, _at: Any, _value: Any) -> Any:
    def code(context: Any, builder: Any, _signature: Any, given: Any) -> None:
        builder.store(given[2], _address(context, builder, array, *given[:2]), align=4)

    return types.none(array, types.intp, _LANES), code


@intrinsic
def repeat(_typing: Any, _value: Any) -> Any:
    def code(_context: Any, builder: Any, _signature: Any, given: Any) -> Any:
        first = builder.insert_element(_VECTOR(ir.Undefined), given[0], _INT(0))
        return builder.shuffle_vector(first, first, ir.VectorType(_INT, LANES)(None))

    return _LANES(types.float32), code


@intrinsic
def add_product(_typing: Any, _total: Any, _one: Any, _other: Any) -> Any:
    def code(_context: Any, builder: Any, _signature: Any, given: Any) -> Any:
        kind = ir.FunctionType(_VECTOR, [_VECTOR] * 3)
        fused = cgutils.get_or_insert_function(builder.module, kind, f"llvm.fmuladd.v{LANES}f32")
        return builder.call(fused, [*given[1:], given[0]])

    return _LANES(_LANES, _LANES, _LANES), code


def _reinterpreting(given: Any, wanted: Any) -> Callable[..., Any]:
    def typed(_typing: Any, _value: Any) -> Any:
        def code(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
            return builder.bitcast(values[0], context.get_value_type(wanted))

        return wanted(given), code

    return intrinsic(typed)


_bits = _reinterpreting(types.float64, types.int64)
_double = _reinterpreting(types.int64, types.float64)
_ROOT_HALF = int(np.sqrt(0.5).view(np.int64))


@numba.njit(inline="always", error_model="numpy")
def log_of(value: float) -> float:
    """The logarithm of a finite number of at least 1, to 1e-13. A loop over the C library's would
    take one number at a time."""
    power = (_bits(value) - _ROOT_HALF) >> 52
    rest = _double(_bits(value) - (power << 52))
    s = (rest - 1) / (rest + 1)
    t = s * s
    series = 1 / 3 + t * (1 / 5 + t * (1 / 7 + t * (1 / 9 + t * (1 / 11 + t * (1 / 13 + t / 15)))))
    return np.float64(np.int32(power)) * 0.6931471805599453 + 2 * s * (1 + t * series)
