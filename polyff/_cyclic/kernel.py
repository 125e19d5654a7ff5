"""The AKS congruence for an odd modulus of one word and an odd degree, for many bases in one call.

Coefficients are in Montgomery's form with the radix 2^128, so that a whole sum of products is reduced only once.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types, uint64
from numba.core import cgutils
from numba.extending import intrinsic

from polyff._runtime import llvm
from polyff._runtime.jit import kernel


@intrinsic
def _multiply_add(typing_context: Any, total: Any, left: Any, right: Any) -> Any:
    """total + left*right, for a total of three words, the lowest first. LLVM has this on every processor."""
    triple = types.UniTuple(types.uint64, 3)

    def emit(builder: Any, total: Any, left: Any, right: Any) -> Any:
        wide = ir.IntType(192)
        so_far = llvm.joined(builder, cgutils.unpack_tuple(builder, total), wide)
        return llvm.split(builder, builder.add(so_far, builder.zext(llvm.full_product(builder, left, right), wide)), 3)

    return llvm.emitting(triple(triple, types.uint64, types.uint64), emit)


@kernel
def _reduce(total: Any, n: Any, inverse: Any) -> Any:
    """total / 2^128 modulo n, for inverse = -1/n modulo 2^64."""
    _, middle, high = _multiply_add(total, total[0] * inverse, n)
    _, result, carry = _multiply_add((middle, high, uint64(0)), middle * inverse, n)
    return result - n if (carry != 0) | (result >= n) else result


@kernel
def _square(power: Any, twice: Any, r: int, n: Any, inverse: Any) -> None:
    """The coefficient of x^(2m) is f[m]^2 + 2 f[m + 1] f[m - 1] + 2 f[m + 2] f[m - 2] + ..., as r is odd."""
    for place in range(r):
        twice[place] = twice[place + r] = power[place]
    for middle in range(r):
        total = (uint64(0), uint64(0), uint64(0))
        for offset in range(1, r // 2 + 1):
            total = _multiply_add(total, twice[uint64(middle + offset)], twice[uint64(middle + r - offset)])
        low, high, top = total
        one, back = uint64(1), uint64(63)
        total = (low << one, high << one | low >> back, top << one | high >> back)
        total = _multiply_add(total, twice[middle], twice[middle])
        power[2 * middle if 2 * middle < r else 2 * middle - r] = _reduce(total, n, inverse)


@kernel(error_model="numpy")
def _first_failure(words: Any, r: int, space: Any) -> int:
    """``words`` holds n, -1/n modulo 2^64, 2^256 modulo n, and then -a modulo n for each base."""
    n, inverse, radix_squared = words[0], words[1], words[2]
    power, twice = space[:r], space[r:]
    zero = (uint64(0), uint64(0), uint64(0))
    one = _reduce((radix_squared, uint64(0), uint64(0)), n, inverse)
    top_bit = uint64(1) << uint64(63)
    while top_bit > n:
        top_bit >>= uint64(1)
    for index in range(3, len(words)):
        constant = _reduce(_multiply_add(zero, words[index], radix_squared), n, inverse)
        for place in range(r):
            power[place] = 0
        power[0], power[1] = constant, one
        bit = top_bit >> uint64(1)
        while bit:
            _square(power, twice, r, n, inverse)
            if n & bit:
                lower = power[r - 1]
                for place in range(r):
                    total = _multiply_add(_multiply_add(zero, lower, one), power[place], constant)
                    lower = power[place]
                    power[place] = _reduce(total, n, inverse)
            bit >>= uint64(1)
        leading = n % uint64(r)
        power[leading] += (n if power[leading] < one else uint64(0)) - one
        for place in range(r):
            if power[place] != (constant if place == 0 else uint64(0)):
                return index - 3
    return -1


def first_failure(n: int, r: int, bases: list[int]) -> int | None:
    """The first base a with (x - a)^n != x^n - a modulo (n, x^r - 1), for odd n and r from 3 up and n < 2^64."""
    words = np.array([n, pow(-n, -1, 1 << 64), (1 << 256) % n, *[-a % n for a in bases]], dtype=np.uint64)
    index = _first_failure(words, r, np.empty(3 * r, dtype=np.uint64))
    return None if index < 0 else bases[index]


def warm_up() -> None:
    first_failure(7, 3, [1])
