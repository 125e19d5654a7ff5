"""What the kernels share below Python: LLVM instructions, intrinsics on one word, and aligned arrays."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

BYTE, HALF_WORD, WORD, DOUBLE_WORD = map(ir.IntType, (8, 32, 64, 128))

_Item = TypeVar("_Item", bound=np.generic)
_LINE_BYTES = 64


def aligned(shape: tuple[int, ...], kind: type[_Item]) -> NDArray[_Item]:
    """Zeros that begin on a line of the cache: a vector that straddles two lines is slower."""
    size = math.prod(shape) * np.dtype(kind).itemsize
    memory = np.zeros(size + _LINE_BYTES, np.uint8)
    return memory[-memory.ctypes.data % _LINE_BYTES :][:size].view(kind).reshape(shape)


# These write instructions, while a kernel is being compiled.


def call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    """A call of one of LLVM's own functions, whose result has this type."""
    signature = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), arguments)


def shuffle(builder: Any, first: Any, second: Any, lanes: Iterable[int]) -> Any:
    """The vector of these lanes, counted through the first vector and on through the second."""
    order = list(lanes)
    return builder.shuffle_vector(first, second, ir.VectorType(HALF_WORD, len(order))(order))


def broadcast(builder: Any, value: Any, lanes: int) -> Any:
    """The vector with the value in every lane."""
    single = builder.insert_element(ir.VectorType(value.type, lanes)(None), value, HALF_WORD(0))
    return shuffle(builder, single, single, [0] * lanes)


def first_item(context: Any, builder: Any, kind: Any, array: Any) -> Any:
    """The pointer to the data of an array, whose numba type is ``kind``."""
    return context.make_array(kind)(context, builder, array).data


def full_product(builder: Any, left: Any, right: Any) -> Any:
    """The double word that is the product of two words without sign."""
    return builder.mul(builder.zext(left, DOUBLE_WORD), builder.zext(right, DOUBLE_WORD))


def joined(builder: Any, parts: Sequence[Any], wide: Any, offset: int = 0) -> Any:
    """The parts side by side in one integer of the type ``wide``, lowest first, from bit ``offset`` on."""
    total = wide(0)
    for part in parts:
        total = builder.or_(total, builder.shl(builder.zext(part, wide), wide(offset)))
        offset += part.type.width
    return total


def split(builder: Any, value: Any, count: int) -> Any:
    """The lowest words of a wide integer, as a tuple."""
    words = [builder.trunc(builder.lshr(value, value.type(64 * index)), WORD) for index in range(count)]
    return cgutils.pack_array(builder, words)


def emitting(signature: Any, emit: Callable[..., Any]) -> tuple[Any, Callable[..., Any]]:
    """What an intrinsic returns. ``emit`` gets the builder and the arguments, and gives the result, if there is one."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        result = emit(builder, *values)
        return context.get_dummy_value() if result is None else result

    return signature, generate


# These are called from kernels. A word is an int64, or a uint64, of which only the bits count.

_UNARY = types.int64(types.int64)


@intrinsic
def trailing_zeros(_: Any, word: Any) -> Any:
    """It is 64 for 0."""
    return emitting(_UNARY, lambda builder, word: builder.cttz(word, cgutils.false_bit))


@intrinsic
def bit_length(_: Any, word: Any) -> Any:
    """It is 64 for a negative word."""
    return emitting(_UNARY, lambda builder, word: builder.sub(WORD(64), builder.ctlz(word, cgutils.false_bit)))


@intrinsic
def high_product(_: Any, left: Any, right: Any) -> Any:
    """The high word of the product of two words without sign."""

    def emit(builder: Any, left: Any, right: Any) -> Any:
        return builder.trunc(builder.lshr(full_product(builder, left, right), DOUBLE_WORD(64)), WORD)

    return emitting(types.int64(types.int64, types.int64), emit)


@intrinsic
def product_difference(_: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    """ab - cd modulo 2^64, so it is exact when it fits a word. LLVM may assume that numba's own - never wraps."""

    def emit(builder: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
        return builder.sub(builder.mul(a, b), builder.mul(c, d))

    return emitting(types.int64(*[types.int64] * 4), emit)


@intrinsic
def fused(_: Any, x: Any, y: Any, z: Any) -> Any:
    """xy + z in floats, rounded once."""
    return emitting(types.float64(*[types.float64] * 3), ir.IRBuilder.fma)
