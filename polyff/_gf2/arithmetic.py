"""GF(2) polynomial arithmetic on integers. Each call goes to the kernels or to Python's integers, by its size."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeAlias

from polyff._gf2 import plain
from polyff._gf2.paths import SHORT_BITS, SHORT_DEGREE, choose_path, choose_short

if TYPE_CHECKING:
    from polyff._gf2.packed import PackedModulus

Modulus: TypeAlias = "plain.PlainModulus | PackedModulus"

# A factor with at most this many terms is shifted and added, which beats Karatsuba's method at any length.
_SPARSE_TERMS = 8
# Python's squaring modulo a few low terms takes as long as this many shifts and additions.
_SPARSE_STEPS = 100
_SHORT_STEPS = 12  # and modulo a short polynomial. It is a low figure, so that a loop turns to the short kernels first


def _plain_seconds(steps: int, bits: int) -> float:
    """The time of so many shifts and additions of Python integers."""
    return steps * (1e-7 + 7e-11 * bits)


def multiply(a: int, b: int) -> int:
    terms = min(a.bit_count(), b.bit_count())
    path = choose_path(_plain_seconds(terms, a.bit_length() + b.bit_length())) if terms > _SPARSE_TERMS else None
    if path is None:
        return plain.multiply(a, b)
    from polyff._gf2 import packed

    return packed.multiply(path, a, b)


def divide(a: int, b: int) -> tuple[int, int]:
    if b == 0:
        raise ZeroDivisionError("division by the zero polynomial")
    seconds = _plain_seconds((a.bit_length() - b.bit_length()) // 2, a.bit_length())
    if (a | b).bit_length() <= SHORT_BITS:
        return (choose_short(seconds) or plain).divide(a, b)
    path = choose_path(seconds)
    if path is None:
        return plain.divide(a, b)
    from polyff._gf2 import packed

    return packed.divide(path, a, b)


def gcd(a: int, b: int) -> int:
    bits = max(a, b).bit_length()
    seconds = _plain_seconds(bits, bits)
    if bits <= SHORT_BITS:
        return (choose_short(seconds) or plain).gcd(a, b)
    path = choose_path(seconds)
    if path is None:
        return plain.gcd(a, b)
    from polyff._gf2 import packed

    return packed.gcd(path, a, b)


def modulus(f: int, operations: int, terms: list[int] | None = None) -> Modulus:
    """The arithmetic modulo f, of positive degree, that suits about so many squarings or products."""
    bits, is_short = f.bit_length(), plain.degree(f) <= SHORT_DEGREE
    if is_short:
        steps = _SHORT_STEPS
    elif plain.sparse_terms(f):
        steps = _SPARSE_STEPS
    else:
        steps = bits
    path = choose_path(_plain_seconds(operations * steps, bits))
    if path is None:
        return plain.SpreadModulus(f) if is_short else plain.PlainModulus(f)
    from polyff._gf2.packed import PackedModulus

    return PackedModulus(path, f, terms)


def power_modulo(base: int, exponent: int, f: int) -> int:
    base = divide(base, f)[1]
    if f == 1:
        return 0
    r, steps = plain.degree(f), exponent.bit_length()
    if r <= SHORT_DEGREE and steps <= SHORT_BITS and (kernels := choose_short(_plain_seconds(steps * r, r))):
        return kernels.power_modulo(base, exponent, f)
    return modulus(f, steps).power(base, exponent)


def power(base: int, exponent: int) -> int:
    if base <= 1:
        return base if exponent else 1
    plain.check_degree(plain.degree(base) * exponent)
    result = 1
    for bit in f"{exponent:b}":
        result = plain.square(result)
        if bit == "1":
            result = multiply(result, base)
    return result
