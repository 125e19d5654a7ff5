"""Euclid's algorithm on words, and Lehmer's on rows of limbs. The twin of both is the plain loop in ``euclid``."""

from __future__ import annotations

from typing import Any

import numpy as np

from polyff._runtime.jit import entry, routine
from polyff._runtime.llvm import bit_length


@entry
def word_steps(a: int, b: int, bits: int) -> tuple[int, int, int, int]:
    """(r0, r1, v0, v1) when r1 is first below 2^bits, for a < 2^62."""
    v0, v1 = 0, 1
    while b >> bits:
        quotient = a // b
        a, b, v0, v1 = b, a - quotient * b, v1, v0 - quotient * v1
    return a, b, v0, v1


@routine
def _sure_steps(x: int, y: int, least: int) -> tuple[int, int, int, int]:
    """The matrix of the first steps on any two numbers with these leading bits, while their divisor is >= ``least``.

    Collins's condition tells which quotients the lower bits cannot change. As x < 2^62, it keeps each entry below 2^31.
    """
    p, q, r, s = 1, 0, 0, 1
    while y - abs(s) >= least:
        quotient = x // y
        remainder, cofactor = x - quotient * y, q - quotient * s
        if remainder < abs(cofactor) or y - remainder < abs(cofactor - s):
            break
        x, y, p, q, r, s = y, remainder, r, s, p - quotient * r, cofactor
    return p, q, r, s


@routine
def _leading(limbs: Any, start: int, shift: int) -> int:
    """The row that begins at ``start``, shifted down. The result must fit 62 bits."""
    place, rest = start + (shift >> 5), shift & 31
    high: Any = np.int64(limbs[place + 2]) << 32 | np.int64(limbs[place + 1])
    return high << 32 - rest | np.int64(limbs[place]) >> rest


@routine
def _combine(limbs: Any, start: int, size: int, used: int, p: int, q: int, r: int, s: int) -> None:
    """Multiply two adjacent rows by a matrix whose rows each have both signs, so that every sum fits a word."""
    first = second = np.int64(0)
    for place in range(start, start + used):
        x, y = np.int64(limbs[place]), np.int64(limbs[place + size])
        first, second = p * x + q * y + (first >> 32), r * x + s * y + (second >> 32)
        limbs[place], limbs[place + size] = first & 0xFFFFFFFF, second & 0xFFFFFFFF


@entry
def lehmer(rows: bytearray, bits: int) -> int:
    """Take the rows r0, r1, v0 and v1 on, until r1 is near 2^bits or a quotient is in doubt.

    r0 is at least 2^bits, and each row has two limbs of 32 bits to spare. It leaves |v0| and |v1|, and returns the
    sign of v1.
    """
    limbs = np.frombuffer(rows, np.uint32)
    size = used = len(limbs) // 4
    while True:
        while limbs[used - 1] == 0:
            used -= 1
        length = 32 * (used - 1) + bit_length(np.int64(limbs[used - 1]))
        shift = max(length - 62, 0)
        least = 1 << max(bits - shift, 0)
        p, q, r, s = _sure_steps(_leading(limbs, 0, shift), _leading(limbs, size, shift), least)
        if q == 0:
            break
        _combine(limbs, 0, size, used, p, q, r, s)
        _combine(limbs, 2 * size, size, size, p, q, r, s)  # in two's complement
    sign = -1 if limbs[-1] else 1
    _combine(limbs, 2 * size, size, size, -sign, np.int64(0), np.int64(0), sign)
    return sign


def warm_up() -> None:
    word_steps(2, 1, 0)
    lehmer(bytearray(b"\1".ljust(48, b"\0")), 0)
