"""Compiled arithmetic on residues held as tuples of 64-bit words, lowest first. The code is unrolled for each length.

Products are Montgomery's, x y / R with R = 2^(64 words). With n < R / 16 nothing needs a final reduction: a product
of two values below 4n is below 2n.
"""

from __future__ import annotations

from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

from polyff._runtime.llvm import WORD, first_item, full_product, joined, split


def _add_row(builder: Any, total: Any, words: list[Any], scalar: Any) -> Any:
    """total + words * scalar. The even products do not overlap, nor do the odd ones, so this is two additions."""
    products = [full_product(builder, word, scalar) for word in words]
    total = builder.add(total, joined(builder, products[::2], total.type))
    return builder.add(total, joined(builder, products[1::2], total.type, 64))


@intrinsic
def product(context: Any, x: Any, y: Any, n: Any, inverse: Any) -> Any:
    """x y / R modulo n, where ``inverse`` is -1 / n modulo 2^64."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        left, right, modulus = (cgutils.unpack_tuple(builder, value) for value in arguments[:3])
        total = ir.IntType(64 * (len(left) + 1))(0)
        for word in right:
            total = _add_row(builder, total, left, word)
            total = _add_row(builder, total, modulus, builder.mul(builder.trunc(total, WORD), arguments[3]))
            total = builder.lshr(total, total.type(64))
        return split(builder, total, len(left))

    return x(x, y, n, types.uint64), generate


def _row(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """The address of row ``arguments[1]`` of a contiguous table, whose rows are like ``arguments[2]``."""
    table = first_item(context, builder, signature.args[0], arguments[0])
    return builder.gep(builder.bitcast(table, arguments[2].type.as_pointer()), [arguments[1]])


@intrinsic
def load(context: Any, table: Any, index: Any, like: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_row(context, builder, signature, arguments))

    return like(table, types.int64, like), generate


@intrinsic
def store(context: Any, table: Any, index: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _row(context, builder, signature, arguments))
        return context.get_dummy_value()

    return types.none(table, types.int64, value), generate
