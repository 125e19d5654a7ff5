"""A GF(2) polynomial of 256 bits as a type of numba's, so that a kernel reads as it would on Python's integers.

It has ``^``, and ``<<`` and ``>>`` by 0 to 255 places. A buffer of bytes holds one in each 32, lowest byte first.
Nothing here checks bounds. For the argument ``path``, see ``polyff._gf2.vectors``.
"""

from __future__ import annotations

import itertools
import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from polyff._gf2.vectors import Emitter
from polyff._runtime import llvm
from polyff._runtime.llvm import DOUBLE_WORD, WORD

BYTES = 32

_BITS = ir.IntType(8 * BYTES)


class _WideType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="WidePolynomial")


@register_model(_WideType)
class _WideModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _WideType) -> None:
        super().__init__(manager, kind, _BITS)


_WIDE = _WideType()


def _define(operation: Callable[..., Any], right_kind: type, emit: Callable[..., Any]) -> None:
    """Give numba an operator with a wide polynomial on its left."""

    @type_callable(operation)
    def result_type(_: Any) -> Any:
        return lambda left, right: _WIDE if left == _WIDE and isinstance(right, right_kind) else None

    @lower_builtin(operation, _WideType, right_kind)
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, values[0], builder.zext(values[1], _BITS))


_define(operator.xor, _WideType, ir.IRBuilder.xor)
_define(operator.ixor, _WideType, ir.IRBuilder.xor)
_define(operator.lshift, types.Integer, ir.IRBuilder.shl)
_define(operator.rshift, types.Integer, ir.IRBuilder.lshr)


@intrinsic
def wide(_: Any, word: Any) -> Any:
    return llvm.emitting(_WIDE(types.int64), lambda builder, word: builder.zext(word, _BITS))


@intrinsic
def low_word(_: Any, a: Any) -> Any:
    return llvm.emitting(types.int64(_WIDE), lambda builder, a: builder.trunc(a, WORD))


@intrinsic
def degree(_: Any, a: Any) -> Any:
    """That of zero is -1."""

    def emit(builder: Any, a: Any) -> Any:
        return builder.sub(WORD(_BITS.width - 1), builder.trunc(builder.ctlz(a, cgutils.false_bit), WORD))

    return llvm.emitting(types.int64(_WIDE), emit)


@intrinsic
def weight(_: Any, a: Any) -> Any:
    """The number of terms."""
    return llvm.emitting(types.int64(_WIDE), lambda builder, a: builder.trunc(builder.ctpop(a), WORD))


def _place(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data = llvm.first_item(context, builder, signature.args[0], values[0])
    return builder.gep(builder.bitcast(data, _BITS.as_pointer()), [values[1]])


@intrinsic
def get(_: Any, buffer: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_place(context, builder, signature, values), align=1)

    return _WIDE(buffer, types.int64), generate


@intrinsic
def put(_: Any, buffer: Any, index: Any, a: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store(values[2], _place(context, builder, signature, values), align=1)
        return context.get_dummy_value()

    return types.void(buffer, types.int64, _WIDE), generate


def _product(builder: Any, path: Any, a: Any, b: Any, bits: int) -> Any:
    """Of the low bits of a and b. Each pair of their words takes one lane of a vector."""
    code, total = Emitter(builder, path), _BITS(0)
    pairs = list(itertools.product(range(0, bits, 64), repeat=2))

    def lanes(value: Any, starts: list[int]) -> Any:
        vector = code.zero
        for lane, start in enumerate(starts):
            vector = builder.insert_element(vector, builder.trunc(builder.lshr(value, _BITS(start)), WORD), WORD(lane))
        return vector

    for first in range(0, len(pairs), code.words):
        chunk = pairs[first : first + code.words]
        left, right = lanes(a, [start for start, _ in chunk]), lanes(b, [start for _, start in chunk])
        halves = [code.carryless(left, right, half) for half in (0, 1)]
        for lane, starts in enumerate(chunk):
            part = code.shuffle(halves[lane % 2], code.zero, (lane & -2, lane | 1))
            part = builder.zext(builder.bitcast(part, DOUBLE_WORD), _BITS)
            total = builder.xor(total, builder.shl(part, _BITS(sum(starts))))
    return total


def _portable_product(module: Any) -> Any:
    """That of 128 bits is long, so it is one function. Written out at each use, it compiles far more slowly."""
    function = cgutils.get_or_insert_function(module, ir.FunctionType(_BITS, [_BITS, _BITS]), "polyff_product_128")
    if function.is_declaration:
        function.linkage = "linkonce_odr"
        function.attributes.add("noinline")
        builder = ir.IRBuilder(function.append_basic_block())
        a, b = function.args
        builder.ret(_product(builder, (), a, b, 128))
    return function


def _multiplication(path: Any, bits: int) -> Any:
    def emit(builder: Any, _: Any, a: Any, b: Any) -> Any:
        if len(path):
            return _product(builder, path, a, b, bits)
        operands = [builder.and_(value, _BITS((1 << bits) - 1)) for value in (a, b)]
        return builder.call(_portable_product(builder.module), operands)

    return llvm.emitting(_WIDE(path, _WIDE, _WIDE), emit)


@intrinsic
def product_64(_: Any, path: Any, a: Any, b: Any) -> Any:
    """The product of the low 64 bits of a and of b."""
    return _multiplication(path, 64)


@intrinsic
def product_128(_: Any, path: Any, a: Any, b: Any) -> Any:
    """The product of the low 128 bits of a and of b."""
    return _multiplication(path, 128)
