"""`Lanes`: a Numba type of `WIDTH` single-precision floats, with ordinary arithmetic.

It is LLVM's generic vector type, which becomes one AVX register, two SSE or NEON registers, or plain
floats, as the processor allows. Only the permutations name instructions, and they have a form for any processor.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils, codegen, types
from numba.extending import lower_builtin, models, register_model, type_callable
from numpy.typing import NDArray

_CHOSEN = numba.config.CPU_FEATURES  # type: ignore[attr-defined]
_FEATURES = (codegen.get_host_cpu_features() if _CHOSEN is None else _CHOSEN).split(",")
WIDTH = 16 if "+avx512f" in _FEATURES else 8

# For annotations: a vector, and an array of vectors as `view` gives it. Both exist only in compiled code.
Lanes = Any
LaneArray = Any

# Nothing in the kernel allocates, so it needs no reference counts, which the threads would contend for.
OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_INLINED: dict[str, Any] = OPTIONS | {"no_cpython_wrapper": True, "forceinline": True}

# Decorators: of a compiled function that is inlined into its caller, and of one written in LLVM's terms.
piece: Callable[[Callable], Any] = numba.njit(**_INLINED)
intrinsic: Callable[[Callable], Any] = numba.extending.intrinsic

_FLOATS = ir.VectorType(ir.FloatType(), WIDTH)
_INTEGERS = ir.VectorType(ir.IntType(32), WIDTH)
_FLAGS = ir.VectorType(ir.IntType(1), WIDTH)


class _Vector(types.Type):
    def __init__(self, name: str, layout: ir.VectorType) -> None:
        self.layout = layout
        super().__init__(name)

    @property
    def key(self) -> str:
        return self.name


@register_model(_Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: _Vector) -> None:
        super().__init__(manager, vector, vector.layout)


_lanes, _mask = _Vector("Lanes", _FLOATS), _Vector("LaneMask", _FLAGS)


def zeros(*shape: int) -> NDArray[np.float32]:
    """An array of `shape` vectors, aligned so that none straddles two cache lines."""
    size = math.prod(shape) * WIDTH
    spare = np.zeros(size + 16, np.float32)
    start = -spare.ctypes.data % 64 // 4
    return spare[start : start + size].reshape(*shape, WIDTH)


def _operands(context: Any, builder: Any, signature: Any, values: Any) -> list[Any]:
    """The arguments of a call, with each plain number copied to all lanes."""

    def widen(kind: Any, value: Any) -> Any:
        if isinstance(kind, _Vector):
            return value
        number = context.cast(builder, value, kind, types.float32)
        first = builder.insert_element(_FLOATS(None), number, ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, _INTEGERS(None))

    return [widen(kind, value) for kind, value in zip(signature.args, values, strict=True)]


def _define_operator(symbol: Callable, result: _Vector, emit: Callable) -> None:
    @type_callable(symbol)
    def typing(context: Any) -> Callable:
        def typer(left: Any, right: Any) -> Any:
            numeric = all(kind == _lanes or isinstance(kind, types.Number) for kind in (left, right))
            return result if numeric and _lanes in (left, right) else None

        return typer

    @lower_builtin(symbol, _Vector, _Vector)
    @lower_builtin(symbol, _Vector, types.Number)
    @lower_builtin(symbol, types.Number, _Vector)
    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *_operands(context, builder, signature, values))


# "contract" allows fused multiply-adds and nothing else: sums keep their order.
for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    for _symbol in (getattr(operator, _name), getattr(operator, "i" + _name)):
        _define_operator(
            _symbol, _lanes, lambda b, x, y, i=_instruction: getattr(b, i)(x, y, flags=["contract"])
        )
_define_operator(operator.lt, _mask, lambda b, x, y: b.fcmp_ordered("<", x, y))
_define_operator(operator.gt, _mask, lambda b, x, y: b.fcmp_ordered(">", x, y))


def _lowering(emit: Callable) -> Callable:
    return lambda context, builder, *call: emit(builder, *_operands(context, builder, *call))


def _call(builder: Any, name: str, result: Any, *values: Any) -> Any:
    kind = ir.FunctionType(result, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), values)


@intrinsic
def splat(typing: Any, number: Any) -> Any:
    """The same number in every lane."""
    return _lanes(number), _lowering(lambda b, x: x)


@intrinsic
def where(typing: Any, mask: Any, chosen: Any, other: Any) -> Any:
    return _lanes(mask, chosen, other), _lowering(lambda b, *operands: b.select(*operands))


@intrinsic
def maximum(typing: Any, left: Any, right: Any) -> Any:
    return _lanes(left, right), _lowering(lambda b, x, y: b.select(b.fcmp_ordered(">", x, y), x, y))


@intrinsic
def minimum(typing: Any, left: Any, right: Any) -> Any:
    return _lanes(left, right), _lowering(lambda b, x, y: b.select(b.fcmp_ordered("<", x, y), x, y))


@intrinsic
def sqrt(typing: Any, value: Any) -> Any:
    return _lanes(value), _lowering(lambda b, x: _call(b, f"llvm.sqrt.v{WIDTH}f32", _FLOATS, x))


@intrinsic
def anywhere(typing: Any, mask: Any) -> Any:
    """Whether a comparison holds in any lane."""
    name = f"llvm.vector.reduce.or.v{WIDTH}i1"
    return types.boolean(mask), _lowering(lambda b, x: _call(b, name, ir.IntType(1), x))


def _permute(b: Any, value: Any, order: Any) -> Any:
    if "+avx2" in _FEATURES:
        name = "llvm.x86.avx512.permvar.sf.512" if WIDTH == 16 else "llvm.x86.avx2.permps"
        return _call(b, name, _FLOATS, value, order)
    result, order = _FLOATS(None), b.and_(order, _INTEGERS([WIDTH - 1] * WIDTH))
    for lane in map(ir.IntType(32), range(WIDTH)):
        result = b.insert_element(result, b.extract_element(value, b.extract_element(order, lane)), lane)
    return result


@intrinsic
def _permuted(typing: Any, value: Any, order: Any) -> Any:
    """Lane i shows the lane of `value` whose number is in the lowest bits of lane i of `order`."""
    return _lanes(value, order), _lowering(lambda b, x, i: _permute(b, x, b.bitcast(i, _INTEGERS)))


@intrinsic
def _permuted_pair(typing: Any, first: Any, second: Any, order: Any) -> Any:
    """As `_permuted`, from two vectors. The lanes of `second` are numbered from `WIDTH` up."""

    def emit(b: Any, first: Any, second: Any, order: Any) -> Any:
        order = b.bitcast(order, _INTEGERS)
        if WIDTH == 16:
            return _call(b, "llvm.x86.avx512.vpermi2var.ps.512", _FLOATS, first, order, second)
        in_first = b.icmp_signed("<", order, _INTEGERS([WIDTH] * WIDTH))
        return b.select(in_first, _permute(b, first, order), _permute(b, second, order))

    return _lanes(first, second, order), _lowering(emit)


@intrinsic
def _scale(typing: Any, value: Any, power: Any) -> Any:
    """value × 2ⁿ, where n is the integer in the lowest bits of `power`."""

    def emit(b: Any, value: Any, power: Any) -> Any:
        exponent = b.shl(b.bitcast(power, _INTEGERS), _INTEGERS([23] * WIDTH))
        return b.bitcast(b.add(b.bitcast(value, _INTEGERS), exponent), _FLOATS)

    return _lanes(value, power), _lowering(emit)


@intrinsic
def _bits(typing: Any, value: Any) -> Any:
    """The bits of a float, read as an integer."""
    return _lanes(value), _lowering(lambda b, x: b.sitofp(b.bitcast(x, _INTEGERS), _FLOATS))


_ROUND = 1.5 * 2**23  # adding this to a single-precision float rounds it to an integer, in its lowest bits
_LOG2_E, _LN_2 = 1 / math.log(2), math.log(2)
_POWER = tuple(
    np.polynomial.Chebyshev.interpolate(np.exp2, 5, (-0.5, 0.5)).convert(kind=np.polynomial.Polynomial)
)


@piece
def exp(x: Lanes) -> Lanes:
    """eˣ for |x| < 80, to about 1e-6: a whole power of two times a polynomial in the remainder."""
    power = x * _LOG2_E + _ROUND
    r = x * _LOG2_E - (power - _ROUND)
    c = _POWER
    return _scale(c[0] + r * (c[1] + r * (c[2] + r * (c[3] + r * (c[4] + r * c[5])))), power)


@piece
def rough_log(x: Lanes) -> Lanes:
    """ln x for x > 0, to within 0.03: the bits of a float are nearly its logarithm."""
    return _bits(x) * (_LN_2 / 2**23) - 126.957 * _LN_2


@piece
def log(x: Lanes) -> Lanes:
    """ln x for x > 0, to about 3e-6: one step of Halley's method from the rough value."""
    guess = rough_log(x)
    near = exp(guess)
    return guess + 2 * (x - near) / (x + near)


@intrinsic
def view(typing: Any, array: Any) -> Any:
    """A contiguous float32 array of shape (..., WIDTH), seen as an array of vectors."""
    if array.dtype != types.float32 or array.layout != "C":
        return None
    result = types.Array(_lanes, array.ndim - 1, "C", aligned=False)

    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        floats = context.make_array(array)(context, builder, values[0])
        vectors = context.make_array(result)(context, builder)
        shape, strides = (cgutils.unpack_tuple(builder, part)[:-1] for part in (floats.shape, floats.strides))
        data = builder.bitcast(floats.data, vectors.data.type)
        context.populate_array(
            vectors, data=data, shape=shape, strides=strides, itemsize=4 * WIDTH, meminfo=None
        )
        return vectors._getvalue()

    return result(array), lowering


@intrinsic
def _pointer(typing: Any, array: Any, count: Any) -> Any:
    """An aligned array of vectors as a bare pointer, `count` vectors in. Indexing it takes no arithmetic."""

    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.gep(context.make_array(array)(context, builder, values[0]).data, [values[1]])

    return types.CPointer(_lanes)(array, types.intp), lowering


@intrinsic
def _prefetch(typing: Any, pointer: Any, count: Any, level: Any) -> Any:
    """Ask for the vector `count` on from a pointer to be brought into cache `level` 1 or 2. Any address will do."""
    if not isinstance(level, types.IntegerLiteral):
        return None

    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = builder.bitcast(builder.gep(values[0], [values[1]]), cgutils.voidptr_t)
        _call(
            builder,
            "llvm.prefetch.p0",
            ir.VoidType(),
            address,
            *map(ir.IntType(32), (0, 4 - level.literal_value, 1)),
        )

    return types.void(pointer, types.intp, level), lowering


@intrinsic
def shifted(typing: Any, array: Any, count: Any) -> Any:
    """An array of vectors moved along its memory, so that lane i shows what was in lane i + `count`.

    Lanes that run off the end show the adjoining vector, so the array must have a margin.
    """

    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vectors = context.make_array(array)(context, builder, values[0])
        floats = builder.bitcast(vectors.data, ir.FloatType().as_pointer())
        vectors.data = builder.bitcast(builder.gep(floats, [values[1]]), vectors.data.type)
        return vectors._getvalue()

    return array(array, types.intp), lowering
