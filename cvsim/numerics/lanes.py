"""A numba type that holds one number for each of `WIDTH` replications.

A `Lanes` value is an LLVM vector of float64. Kernels use it as they would a float, and each
operation becomes packed instructions. A comparison gives a mask, which `where` takes in place of
a branch. Lanes never mix, so a replication's result does not depend on its neighbours.
"""

import math
import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import (
    NativeValue,
    intrinsic,
    lower_builtin,
    models,
    register_model,
    type_callable,
    unbox,
)

WIDTH = 16

Lanes: TypeAlias = Any

_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_ALIGNMENT = 64  # bytes: a cache line


class LaneArray:
    """Scratch memory for a kernel: a C-ordered array of `Lanes`, allocated from Python.

    In a kernel, a full index gives a value and a shorter one a view. Indices cannot be negative,
    and are checked only under NUMBA_BOUNDSCHECK=1.
    """

    def __init__(self, *shape: int) -> None:
        self._memory = np.zeros(math.prod(shape) * WIDTH + _ALIGNMENT // 8)
        start = self._memory.ctypes.data
        self._layout = (start + -start % _ALIGNMENT, *map(int, shape))
        self._numba_type_ = _LaneArrayType(len(shape))

    def __getitem__(self, index: int | tuple[int, ...]) -> Any:
        raise TypeError("only a kernel can index a LaneArray")

    def __setitem__(self, index: int | tuple[int, ...], value: Lanes) -> None:
        raise TypeError("only a kernel can index a LaneArray")


class _VectorType(types.Type):  # type: ignore[misc]
    pass


class _LaneArrayType(types.Type):  # type: ignore[misc]
    def __init__(self, ndim: int) -> None:
        self.ndim = ndim
        super().__init__(f"LaneArray({ndim}d)")


_lanes, _mask = _VectorType("Lanes"), _VectorType("LaneMask")


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        native = _VECTOR if kind == _lanes else ir.VectorType(ir.IntType(1), WIDTH)
        super().__init__(manager, kind, native)


@register_model(_LaneArrayType)
class _LaneArrayModel(models.StructModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        members = [
            ("data", types.CPointer(_lanes)),
            ("shape", types.UniTuple(types.intp, kind.ndim)),
        ]
        super().__init__(manager, kind, members)


def _make_array(context: Any, builder: Any, kind: Any, data: Any, shape: list[Any]) -> Any:
    array = cgutils.create_struct_proxy(kind)(context, builder)
    array.data, array.shape = data, cgutils.pack_array(builder, shape)
    return array._getvalue()


@unbox(_LaneArrayType)
def _unbox_array(kind: Any, instance: Any, c: Any) -> Any:
    attribute = c.pyapi.object_getattr_string(instance, "_layout")
    layout = c.unbox(types.UniTuple(types.intp, kind.ndim + 1), attribute)
    c.pyapi.decref(attribute)
    address, *shape = cgutils.unpack_tuple(c.builder, layout.value)
    data = c.builder.inttoptr(address, _VECTOR.as_pointer())
    array = _make_array(c.context, c.builder, kind, data, shape)
    return NativeValue(array, is_error=layout.is_error)


# Indexing


def _locate(context: Any, builder: Any, signature: Any, args: Any) -> tuple[Any, list[Any]]:
    """The address that an index names, and the shape that is left."""
    array_type, index_type = signature.args[:2]
    array = cgutils.create_struct_proxy(array_type)(context, builder, value=args[0])
    shape = cgutils.unpack_tuple(builder, array.shape)
    indices = [(args[1], index_type)]
    if isinstance(index_type, types.BaseTuple):
        indices = list(zip(cgutils.unpack_tuple(builder, args[1]), index_type, strict=True))
    offset = context.get_constant(types.intp, 0)
    for axis, extent in enumerate(shape):
        offset = builder.mul(offset, extent)
        if axis < len(indices):
            position = context.cast(builder, *indices[axis], types.intp)
            if context.enable_boundscheck:
                cgutils.do_boundscheck(context, builder, position, extent, axis)
            offset = builder.add(offset, position)
    return builder.gep(array.data, [offset], inbounds=True), shape[len(indices) :]


def _indexed_type(array: Any, index: Any) -> Any:
    if not isinstance(array, _LaneArrayType):
        return None
    left = array.ndim - (len(index) if isinstance(index, types.BaseTuple) else 1)
    return _LaneArrayType(left) if left else _lanes


def _assigned_type(array: Any, index: Any, value: Any) -> Any:
    return types.none if _indexed_type(array, index) == value == _lanes else None


type_callable(operator.getitem)(lambda context: _indexed_type)
type_callable(operator.setitem)(lambda context: _assigned_type)


@lower_builtin(operator.getitem, _LaneArrayType, types.Any)
def _get(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    address, shape = _locate(context, builder, signature, args)
    if shape:
        return _make_array(context, builder, signature.return_type, address, shape)
    return builder.load(address, align=_ALIGNMENT)


@lower_builtin(operator.setitem, _LaneArrayType, types.Any, _VectorType)
def _set(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    builder.store(args[2], _locate(context, builder, signature, args)[0], align=_ALIGNMENT)
    return context.get_dummy_value()


# Arithmetic


def _vectors(context: Any, builder: Any, signature: Any, args: Any) -> list[Any]:
    """The arguments, with each plain number copied into every lane."""
    vectors = []
    for value, kind in zip(args, signature.args, strict=True):
        if not isinstance(kind, _VectorType):
            number = context.cast(builder, value, kind, types.float64)
            first = builder.insert_element(_VECTOR(None), number, ir.IntType(32)(0))
            zeros = ir.VectorType(ir.IntType(32), WIDTH)(None)
            value = builder.shuffle_vector(first, first, zeros)
        vectors.append(value)
    return vectors


def _define_binary(functions: list[Any], result: Any, emit: Callable[..., Any]) -> None:
    def typer(left: Any, right: Any) -> Any:
        numeric = all(kind == _lanes or isinstance(kind, types.Number) for kind in (left, right))
        return result if numeric and _lanes in (left, right) else None

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return emit(builder, *_vectors(context, builder, signature, args))

    for function in functions:
        type_callable(function)(lambda context: typer)
        lower_builtin(function, _VectorType, _VectorType)(lower)
        lower_builtin(function, _VectorType, types.Number)(lower)
        lower_builtin(function, types.Number, _VectorType)(lower)


def _define_unary(function: Any, emit: Callable[..., Any]) -> None:
    type_callable(function)(lambda context: lambda value: _lanes if value == _lanes else None)
    lower_builtin(function, _VectorType)(lambda _, builder, __, args: emit(builder, *args))


def _instruction(name: str) -> Callable[..., Any]:
    # `contract` lets a * b + c fuse. Nothing may be reordered, and NaN keeps its meaning.
    return lambda builder, *operands: getattr(builder, name)(*operands, flags=["contract"])


def _comparison(symbol: str) -> Callable[..., Any]:
    return lambda builder, left, right: builder.fcmp_ordered(symbol, left, right)


def _llvm_function(name: str) -> Callable[..., Any]:
    def emit(builder: Any, value: Any) -> Any:
        kind = ir.FunctionType(_VECTOR, [_VECTOR])
        function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{WIDTH}f64")
        return builder.call(function, [value])

    return emit


_define_binary([operator.add, operator.iadd], _lanes, _instruction("fadd"))
_define_binary([operator.sub, operator.isub], _lanes, _instruction("fsub"))
_define_binary([operator.mul, operator.imul], _lanes, _instruction("fmul"))
_define_binary([operator.truediv], _lanes, _instruction("fdiv"))
_define_binary([operator.lt], _mask, _comparison("<"))
_define_binary([operator.gt], _mask, _comparison(">"))
_define_binary([operator.eq], _mask, _comparison("=="))
_define_unary(operator.neg, _instruction("fneg"))
_define_unary(abs, _llvm_function("fabs"))
_define_unary(math.sqrt, _llvm_function("sqrt"))
_define_unary(math.exp, _llvm_function("exp"))


@intrinsic
def splat(typing_context: Any, number: Any) -> Any:
    """`number` in every lane."""
    return _lanes(number), lambda *call: _vectors(*call)[0]


@intrinsic
def where(typing_context: Any, mask: Any, chosen: Any, otherwise: Any) -> Any:
    """`chosen` in the lanes where `mask` holds and `otherwise` in the rest."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.select(*_vectors(context, builder, signature, args))

    return _lanes(_mask, chosen, otherwise), emit


@intrinsic
def any_lane(typing_context: Any, mask: Any) -> Any:
    """Whether `mask` holds anywhere. It may only skip work that would change no lane."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        bits = builder.bitcast(args[0], ir.IntType(WIDTH))
        return builder.icmp_unsigned("!=", bits, bits.type(0))

    return types.boolean(_mask), emit


@intrinsic
def lane(typing_context: Any, value: Any, index: Any) -> Any:
    """The float in one lane."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.extract_element(*args)

    return types.float64(_lanes, types.intp), emit


@intrinsic
def set_lane(typing_context: Any, array: Any, index: Any, which: Any, number: Any) -> Any:
    """Write `number` to one lane of `array[index]`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        address = _locate(context, builder, signature, args)[0]
        numbers = builder.bitcast(address, ir.DoubleType().as_pointer())
        builder.store(args[3], builder.gep(numbers, [args[2]]))
        return context.get_dummy_value()

    return types.none(array, index, types.intp, types.float64), emit
