"""The real number (p + q*sqrt(d))/n, for n > 0: its sign, floor and digits, from exact integers alone."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

import gmpy2
from gmpy2 import mpz

Triple: TypeAlias = tuple[mpz, mpz, mpz]  # (p, q, n). In this module, q is zero unless d is positive.

_GUARD_BITS = 66  # more than a float's 53, so that only the last rounding counts


def sign(surd: Triple, d: int) -> int:
    p, q, _ = surd
    if gmpy2.sign(p) * gmpy2.sign(q) >= 0:
        return gmpy2.sign(p or q)
    return gmpy2.sign(p if p * p > d * q * q else q)


def difference(left: Triple, right: Triple) -> Triple:
    (p, q, n), (r, s, m) = left, right
    return p * m - r * n, q * m - s * n, n * m


def scaled(surd: Triple, base: int, exponent: int) -> Triple:
    p, q, n = surd
    power = mpz(base) ** abs(exponent)
    return (p * power, q * power, n) if exponent >= 0 else (p, q, n * power)


def floor(surd: Triple, d: int) -> int:
    p, q, n = surd
    root = gmpy2.isqrt(d * q * q)
    return int((p + (root if q >= 0 else -root - 1)) // n)


def nearest(surd: Triple, d: int) -> int:
    """Ties, which only a rational number has, go to the even side."""
    p, q, n = surd
    return floor((2 * p + n, 2 * q, 2 * n), d) if q else round(Fraction(int(p), int(n)))


def smallness(surd: Triple, d: int) -> int:
    """A k with |x| > 2^-k unless x is 0, because p^2 - d*q^2 is then at least 1 in size."""
    p, q, n = surd
    return int(n.bit_length() + (abs(p) + abs(q) * (gmpy2.isqrt(abs(d)) + 1)).bit_length())


def to_fraction(surd: Triple, d: int, bits: int) -> tuple[int, int]:
    """A numerator and a denominator that are right to more than so many significant bits."""
    p, q, n = surd
    if not q:
        return int(p), int(n)
    shift = smallness(surd, d) + bits
    return 2 * floor(scaled(surd, 2, shift), d) + 1, 2 << shift


def to_float(surd: Triple, d: int) -> float:
    """The nearest float. As for an ``int``, past the range of floats it is an ``OverflowError``."""
    numerator, denominator = to_fraction(surd, d, _GUARD_BITS)
    return numerator / denominator


def to_complex(surd: Triple, d: int) -> complex:
    """Here d may be negative."""
    if d > 0:
        return complex(to_float(surd, d))
    p, _, n = surd
    return complex(int(p) / int(n), to_float(imaginary_part(surd, d), -d))


def imaginary_part(surd: Triple, d: int) -> Triple:
    """For a negative d: the real number q*sqrt(-d)/n, with the radicand -d."""
    _, q, n = surd
    return (q, 0, n) if d == -1 else (0, q, n)


def to_places(surd: Triple, d: int, places: int) -> Decimal:
    """Rounded to so many decimal places. The caller's decimal context has no part in it."""
    digits = gmpy2.digits(abs(nearest(scaled(surd, 10, places), d)))
    return Decimal(f"{'-' if sign(surd, d) < 0 else ''}{digits}e{-places}")


def to_digits(surd: Triple, d: int, count: int) -> Decimal:
    """Rounded to so many significant digits."""
    p, q, n = surd
    side, shift = sign(surd, d), smallness(surd, d) // 3 + 1
    digits = gmpy2.digits(floor(scaled((side * p, side * q, n), 10, shift), d))
    exponent = len(digits) - 1 - shift if side else 0
    return to_places(surd, d, count - 1 - exponent)
