"""Tests, factors and arithmetic of GF(2) polynomials of a word or two.

A modulus has a degree from 1 to 128. Arguments and results lie in buffers: see ``polyff._gf2.wide``.
"""

from __future__ import annotations

from typing import Any, NamedTuple, TypeAlias

from numba import int64  # a bare literal as an argument would compile the callee once more

from polyff._gf2.wide import BYTES, degree, get, low_word, product_64, product_128, put, weight, wide
from polyff._runtime.jit import entry, routine
from polyff._runtime.llvm import bit_length

Path: TypeAlias = tuple[int, ...]
Wide: TypeAlias = Any


class _Modulus(NamedTuple):
    """For f, the multiple F = x^shift f of degree ``bits``. Residues are kept modulo F, so all shifts are by words."""

    bits: int  # 64 or 128
    shift: int
    multiple: Wide
    reciprocal: Wide  # x^(2 bits) // F, without its top term


@routine
def _modulus(path: Path, f: Wide) -> _Modulus:
    """With F = x^bits (1 + u), 1/(1 + u) = (1 + u)(1 + u^2)(1 + u^4)..., as series in 1/x to 128 places."""
    bits = 64 if degree(f) <= 64 else 128
    shift = bits - degree(f)
    u = (f << (256 - degree(f))) >> 128
    series = wide(0)
    while degree(u) >= 0:
        series ^= u ^ (product_128(path, series, u) >> 128)
        u = product_128(path, u, u) >> 128
    return _Modulus(bits, shift, f << shift, series >> (128 - bits))


@routine
def _times(path: Path, m: _Modulus, a: Wide, b: Wide) -> Wide:
    """ab modulo F, by Barrett's method, which is exact over GF(2)."""
    if m.bits == 64:
        whole = product_64(path, a, b)
        quotient = (whole ^ product_64(path, whole >> 64, m.reciprocal)) >> 64
        return whole ^ product_64(path, quotient, m.multiple) ^ (quotient << 64)
    whole = product_128(path, a, b)
    quotient = (whole ^ product_128(path, whole >> 128, m.reciprocal)) >> 128
    return whole ^ product_128(path, quotient, m.multiple) ^ (quotient << 128)


@routine
def _reduced(path: Path, m: _Modulus, a: Wide) -> Wide:
    """The remainder modulo f itself."""
    return _times(path, m, a, wide(1) << m.shift) >> m.shift


@routine
def _power(path: Path, m: _Modulus, base: Wide, exponent: Wide) -> Wide:
    """It is reduced modulo f."""
    power = wide(1)
    for _ in range(degree(exponent) + 1):
        if low_word(exponent) & 1:
            power = _times(path, m, power, base)
        base, exponent = _times(path, m, base, base), exponent >> 1
    return _reduced(path, m, power)


@routine
def _divide(a: Wide, b: Wide) -> tuple[Wide, Wide]:
    quotient = wide(0)
    while degree(a) >= degree(b):
        gap = degree(a) - degree(b)
        quotient ^= wide(1) << gap
        a ^= b << gap
    return quotient, a


@routine
def _gcd(a: Wide, b: Wide) -> Wide:
    while degree(a) >= 63 or degree(b) >= 63:
        if degree(b) < 0:
            return a
        a, b = b, _divide(a, b)[1]
    larger, smaller = max(low_word(a), low_word(b)), min(low_word(a), low_word(b))
    while smaller:  # on single words a step needs no branch, and is several times faster
        larger ^= smaller << (bit_length(larger) - bit_length(smaller))
        larger, smaller = max(larger, smaller), min(larger, smaller)
    return wide(larger)


@routine
def _is_irreducible(path: Path, f: Wide) -> bool:
    """Rabin's test, without a gcd.

    If f of degree r divides x^(2^r) + x, its factors are distinct, and their degrees divide r. It is then reducible
    exactly if it divides the product of the x^(2^d) + x over the proper divisors d of r.
    """
    m, r, x = _modulus(path, f), degree(f), wide(2)
    power = x
    for _ in range(r):
        power = _times(path, m, power, power)
    if degree(_reduced(path, m, power ^ x)) >= 0:
        return False
    product = wide(1)
    for d in range(1, r // 2 + 1):
        power = _times(path, m, power, power)
        if r % d == 0:
            product = _times(path, m, product, power ^ x)
    return degree(_reduced(path, m, product)) >= 0


@routine
def _one_factor(path: Path, m: _Modulus, common: Wide, size: int) -> Wide:
    """A factor of a product of distinct irreducible divisors of f, which have this degree.

    A trace is 0 or 1 modulo each. For any two, it differs at one of the x^k with 0 < k < 2 size, as these and 1 span
    the residues of their product.
    """
    element = wide(1)
    while degree(common) > size:
        element = trace = element << 1
        for _ in range(size - 1):
            trace = element ^ _times(path, m, trace, trace)
        divisor = _gcd(common, trace)
        if degree(divisor) > 0:
            common = divisor
    return common


@entry
def is_irreducible(path: Path, given: bytes) -> bool:
    return _is_irreducible(path, get(given, 0))


@routine
def _first_that_gives_one(path: Path, f: Wide, exponents: bytes) -> int:
    m = _modulus(path, f)
    for index in range(len(exponents) // BYTES):
        if degree(_power(path, m, wide(2), get(exponents, index))) == 0:
            return index
    return -1


@entry
def first_that_gives_one(path: Path, given: bytes, exponents: bytes) -> int:
    """The first place that holds an exponent e with x^e = 1 modulo f, or -1."""
    return _first_that_gives_one(path, get(given, 0), exponents)


@entry
def sift(path: Path, given: bytes, exponents: bytes, flags: bytearray) -> None:
    """Flag each i for which f + 2i is irreducible, and x^e is not 1 modulo it for any of the exponents e.

    f has degree 2 or more, and no term in common with any 2i.
    """
    for index in range(len(flags)):
        f = get(given, 0) ^ wide(2 * index)
        if weight(f) % 2 and _is_irreducible(path, f):  # x + 1 divides whatever has even weight
            flags[index] = _first_that_gives_one(path, f, exponents) < 0


@entry
def factor(path: Path, given: bytes, results: bytearray) -> int:
    """Write each irreducible factor of f as often as it divides, and return how many were written."""
    rest, x = get(given, 0), wide(2)
    m = _modulus(path, rest)
    power, size, count = wide(4), int64(1), 0  # power is x^(2^size), and no factor of the rest has a lower degree
    while not _is_irreducible(path, rest):
        while True:
            common = _gcd(rest, _reduced(path, m, power ^ x))
            if degree(common) > 0:
                break
            power, size = _times(path, m, power, power), size + 1
        found = _one_factor(path, m, common, size)
        put(results, count, found)
        rest, count = _divide(rest, found)[0], count + 1
    put(results, count, rest)
    return count + 1


@entry
def divide(given: bytes, results: bytearray) -> None:
    quotient, remainder = _divide(get(given, 0), get(given, 1))
    put(results, 0, quotient)
    put(results, 1, remainder)


@entry
def gcd(given: bytes, results: bytearray) -> None:
    put(results, 0, _gcd(get(given, 0), get(given, 1)))


@entry
def power_modulo(path: Path, given: bytes, results: bytearray) -> None:
    """A power of a residue. The arguments are the base, the exponent and the modulus."""
    put(results, 0, _power(path, _modulus(path, get(given, 2)), get(given, 0), get(given, 1)))
