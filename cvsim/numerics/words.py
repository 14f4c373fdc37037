"""The bits of `Lanes`, and their way to and from plain arrays.

`Words` hold an unsigned 64-bit integer in each lane: random bits, or the fields of a float.
"""

import operator
from typing import Any, TypeAlias

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from cvsim.numerics.lanes import _VECTOR, WIDTH, _lanes

Words: TypeAlias = Any

_INTEGERS = ir.VectorType(ir.IntType(64), WIDTH)


class _WordsType(types.Type):  # type: ignore[misc]
    pass


_words = _WordsType("Words")


@register_model(_WordsType)
class _WordsModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _INTEGERS)


def _define(function: Any, instruction: str) -> None:
    def typer(left: Any, right: Any) -> Any:
        suits = left == _words and (right == _words or isinstance(right, types.Integer))
        return _words if suits else None

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        left, right = args
        if signature.args[1] != _words:
            number = context.cast(builder, right, signature.args[1], types.int64)
            first = builder.insert_element(_INTEGERS(None), number, ir.IntType(32)(0))
            zeros = ir.VectorType(ir.IntType(32), WIDTH)(None)
            right = builder.shuffle_vector(first, first, zeros)
        return getattr(builder, instruction)(left, right)

    type_callable(function)(lambda context: typer)
    lower_builtin(function, _WordsType, _WordsType)(lower)
    lower_builtin(function, _WordsType, types.Integer)(lower)


_define(operator.add, "add")
_define(operator.and_, "and_")
_define(operator.or_, "or_")
_define(operator.xor, "xor")
_define(operator.lshift, "shl")
_define(operator.rshift, "lshr")


@intrinsic
def bits_of(typing_context: Any, value: Any) -> Any:
    return _words(_lanes), lambda _, builder, __, args: builder.bitcast(args[0], _INTEGERS)


@intrinsic
def float_of(typing_context: Any, bits: Any) -> Any:
    return _lanes(_words), lambda _, builder, __, args: builder.bitcast(args[0], _VECTOR)


def _run_at(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    array_type = signature.args[0]
    array = context.make_array(array_type)(context, builder, args[0])
    if context.enable_boundscheck:
        cgutils.do_boundscheck(context, builder, args[1], array.nitems)
        last = builder.add(args[1], args[1].type(WIDTH - 1))
        cgutils.do_boundscheck(context, builder, last, array.nitems)
    vector = _VECTOR if array_type.dtype == types.float64 else _INTEGERS
    return builder.bitcast(builder.gep(array.data, [args[1]]), vector.as_pointer())


@intrinsic
def load_run(typing_context: Any, array: Any, start: Any) -> Any:
    """`WIDTH` neighbours in a C-ordered array of float64 or uint64, from the flat index `start`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_run_at(context, builder, signature, args), align=8)

    kind = _lanes if array.dtype == types.float64 else _words
    return (kind(array, types.intp), emit) if array.layout == "C" else None


@intrinsic
def store_run(typing_context: Any, array: Any, start: Any, value: Any) -> Any:
    """The inverse of `load_run`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(args[2], _run_at(context, builder, signature, args), align=8)
        return context.get_dummy_value()

    return (types.none(array, types.intp, value), emit) if array.layout == "C" else None


@intrinsic
def load_tile(typing_context: Any, array: Any, start: Any, stride: Any, lanes: Any, at: Any) -> Any:
    """Transpose `WIDTH` runs, `stride` apart from `start`, into `lanes` from index `at`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        flat, first, apart, target, position = args
        starts = (builder.add(first, builder.mul(apart, apart.type(i))) for i in range(WIDTH))
        runs = [_run_at(context, builder, signature, (flat, each)) for each in starts]
        rows = [builder.load(run, align=8) for run in runs]
        # Each round swaps one bit of the row's number with that bit of the lane's.
        for bit in (1 << power for power in range(WIDTH.bit_length() - 1)):
            low = [WIDTH + i - bit if i & bit else i for i in range(WIDTH)]
            masks = [ir.VectorType(ir.IntType(32), WIDTH)([i + by for i in low]) for by in (0, bit)]
            rows = [
                builder.shuffle_vector(rows[i & ~bit], rows[i | bit], masks[bool(i & bit)])
                for i in range(WIDTH)
            ]
        store = context.get_function(operator.setitem, types.none(lanes, types.intp, _lanes))
        for i, row in enumerate(rows):
            store(builder, (target, builder.add(position, position.type(i)), row))
        return context.get_dummy_value()

    signature = types.none(array, types.intp, types.intp, lanes, types.intp)
    return (signature, emit) if array.layout == "C" else None
