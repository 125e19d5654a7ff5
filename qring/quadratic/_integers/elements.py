"""The arithmetic of the elements a + b*w, and their order."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from typing import Any, TypeAlias

import gmpy2
from gmpy2 import mpz

from polyff._runtime.limits import Limit
from qring._arith.moduli import windowed_power
from qring.quadratic._integers import surds

Pair: TypeAlias = tuple[int, int]

# GMP ends the process when a number outgrows the memory.
POWER = Limit("a power of a ring element", 1 << 32, "{} bits", lifts=False)

ZERO: Pair = mpz(0), mpz(0)
ONE: Pair = mpz(1), mpz(0)
OMEGA: Pair = mpz(0), mpz(1)

_ROOTS_OF_UNITY_PERIOD = 12
_QUICK_BITS = 1 << 20  # a power of this length takes some milliseconds


def norm(D: int, z: Pair) -> int:
    a, b = z
    return a * (a + b if D & 1 else a) - (D >> 2) * (b * b)


def trace(D: int, z: Pair) -> int:
    a, b = z
    return a + a + b if D & 1 else a + a


def conjugate(D: int, z: Pair) -> Pair:
    a, b = z
    return a + b if D & 1 else a, -b


def times(n: int, z: Pair) -> Pair:
    return n * z[0], n * z[1]


def subtract(x: Pair, y: Pair) -> Pair:
    return x[0] - y[0], x[1] - y[1]


def multiply(D: int, x: Pair, y: Pair) -> Pair:
    (a, b), (c, e) = x, y
    be = b * e
    cross = a * e + b * c
    return a * c + (D >> 2) * be, cross + be if D & 1 else cross


def power(D: int, z: Pair, exponent: int) -> Pair:
    """For an exponent of 0 or more."""
    if exponent > _ROOTS_OF_UNITY_PERIOD and any(z):
        if (D < 0 or not z[1]) and norm(D, z) == 1:
            exponent %= _ROOTS_OF_UNITY_PERIOD
        else:
            top, bottom = log_size(D, z).as_integer_ratio()
            POWER.check(exponent * top // bottom)
    if not exponent:
        return ONE
    is_quick = exponent * (z[0].bit_length() + z[1].bit_length() + D.bit_length()) < _QUICK_BITS
    raised = quick_power if is_quick else windowed_power
    return raised(z, exponent, lambda x: multiply(D, x, x), functools.partial(multiply, D))


def quick_power(z: Pair, exponent: int, square: Callable[[Pair], Pair], product: Callable[[Pair, Pair], Pair]) -> Pair:
    """``windowed_power`` for work that is too short to repay windows or a progress bar."""
    result = z
    for bit in bin(exponent)[3:]:
        result = product(square(result), z) if bit == "1" else square(result)
    return result


def square_root(D: int, z: Pair) -> Pair | None:
    """A root of norm n has a trace u and a coordinate b with u^2 = Tr(z) + 2n and D b^2 = Tr(z) - 2n."""
    t, size = D & 1, gmpy2.isqrt(abs(norm(D, z)))
    for n in (size, -size):
        u = gmpy2.isqrt(abs(trace(D, z) + 2 * n))
        b = gmpy2.isqrt(abs((trace(D, z) - 2 * n) // D))
        for root in (((u - t * b) // 2, b), ((u + t * b) // 2, -b)):
            if multiply(D, root, root) == z:
                return root
    return None


def log_size(D: int, z: Pair) -> float:
    """The logarithm to base 2 of the larger of |z| and |conj z|, as a guess: it is a float."""
    if D < 0:
        return log2(norm(D, z)) / 2
    return log2((abs(trace(D, z)) << 64) + gmpy2.isqrt(D << 128) * abs(z[1])) - 65


def log2(n: int) -> float:
    shift = max(n.bit_length() - 64, 0)
    return shift + math.log2(int(n >> shift))


def sign(D: int, z: Pair) -> int:
    """That of a real element."""
    return surds.sign((trace(D, z), z[1], 2), D)


def by_value(D: int) -> Callable[[Pair], Any]:
    """The key that sorts real elements by value, and imaginary ones by imaginary and then real part."""
    if D < 0:
        return lambda z: (z[1], z[0])
    return functools.cmp_to_key(lambda x, y: sign(D, subtract(x, y)))  # type: ignore[arg-type]


def by_norm(D: int) -> Callable[[Pair], Any]:
    """The key that sorts by the size of the norm, and then by value."""
    value = by_value(D)
    return lambda z: (abs(norm(D, z)), value(z))
