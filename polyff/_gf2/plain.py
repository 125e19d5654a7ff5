"""GF(2) polynomials as Python integers, bit i being the coefficient of x^i. This is the kernels' slow, simple twin."""

from __future__ import annotations

from collections.abc import Iterable
from typing import SupportsIndex

import gmpy2

from polyff._runtime.arguments import as_integer, brief
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.limits import Limit

DEGREE = Limit("the degree of a polynomial over GF(2)", 1 << 28, lifts=False)
X = 2

_REVERSED_BYTES = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))
_FOLDED_TERMS = 16
# Between these sizes, one product of integers with a byte for each coefficient beats shifting and adding.
_SPREAD_TERMS = 4
_SPREAD_SQUARINGS = 3
_SPREAD_BITS = 256  # a byte holds the sum of 255 products
_SPREAD = bytes.maketrans(b"01", b"\0\1")
_PARITY = b"01" * 128


def check_degree(value: int) -> int:
    DEGREE.check(value)
    return value


def as_degree(r: SupportsIndex, minimum: int = 2) -> int:
    return check_degree(as_integer(r, "r", minimum=minimum))


def as_trinomial(r: SupportsIndex, s: SupportsIndex) -> tuple[int, int]:
    r, s = as_degree(r), as_integer(s, "s")
    if not 0 < s < r:
        raise ValueError(f"s must satisfy 0 < s < r = {r}, not {brief(s)}")
    return r, s


def trinomial(r: int, s: int) -> int:
    return 1 << r | 1 << s | 1


def degree(a: int) -> int:
    """The degree; that of zero is -1."""
    return a.bit_length() - 1


def degrees(a: int) -> list[int]:
    """The degrees of the terms, falling."""
    bits, found = gmpy2.mpz(a), []
    position = bits.bit_scan1(0)
    while position is not None:
        found.append(position)
        position = bits.bit_scan1(position + 1)
    return found[::-1]


def from_degrees(terms: Iterable[int]) -> int:
    """The sum of the x^d. A degree that comes twice cancels."""
    bits = gmpy2.xmpz(0)
    for term in terms:
        bits[check_degree(term)] ^= 1
    return int(bits)


def reverse(a: int, bits: int | None = None) -> int:
    """The low ``bits`` bits (by default, all) in the opposite order."""
    bits = a.bit_length() if bits is None else bits
    return int.from_bytes(a.to_bytes((bits + 7) // 8, "little").translate(_REVERSED_BYTES), "big") >> (-bits % 8)


def square(a: int) -> int:
    return int(f"{a:b}", 4)


def square_root(a: int) -> int:
    """The polynomial made of the even coefficients."""
    return int(f"{a:b}"[::-2][::-1], 2)


def derivative(a: int) -> int:
    return (a >> 1) & int.from_bytes(b"\x55" * (a.bit_length() // 8 + 1), "little")


def _spread(a: int) -> int:
    """The number with a byte for each coefficient."""
    return int.from_bytes(f"{a:b}".encode().translate(_SPREAD))


def _gathered(sums: int) -> int:
    """The polynomial whose coefficients are the bytes of this number, modulo 2."""
    return int(sums.to_bytes(sums.bit_length() // 8 + 1).translate(_PARITY), 2)


def multiply(a: int, b: int) -> int:
    if a.bit_count() < b.bit_count():
        a, b = b, a
    if b.bit_count() >= _SPREAD_TERMS and (a | b).bit_length() < _SPREAD_BITS:
        return _gathered(_spread(a) * _spread(b))
    product = 0
    for term in degrees(b):
        product ^= a << term
    return product


def divide(a: int, b: int) -> tuple[int, int]:
    quotient, length = 0, b.bit_length()
    while (gap := a.bit_length() - length) >= 0:
        quotient |= 1 << gap
        a ^= b << gap
    return quotient, a


def remainder(a: int, b: int) -> int:
    length = b.bit_length()
    while (gap := a.bit_length() - length) >= 0:
        a ^= b << gap
    return a


def gcd(a: int, b: int) -> int:
    while b:
        a, b = b, remainder(a, b)
    return a


def sparse_terms(f: int) -> list[int] | None:
    """The degrees of f, if they are so few and so low that two folds reduce a product modulo f."""
    if not 1 < f.bit_count() <= _FOLDED_TERMS:
        return None
    terms = degrees(f)
    return terms if 2 * terms[1] <= terms[0] else None


class PlainModulus:
    """Arithmetic on the residues of a polynomial of positive degree. ``PackedModulus`` has the same methods."""

    def __init__(self, f: int) -> None:
        self.polynomial, self._terms = f, sparse_terms(f)

    def _reduce(self, a: int) -> int:
        if self._terms is None:
            return remainder(a, self.polynomial)
        top = degree(self.polynomial)
        while high := a >> top:
            for term in self._terms:
                a ^= high << term
        return a

    def multiply(self, a: int, b: int) -> int:
        return self._reduce(multiply(a, b))

    def square(self, a: int, times: int = 1) -> int:
        """a^(2^times)."""
        for _ in range(times):
            checkpoint()
            a = self._reduce(square(a))
        return a

    def power(self, base: int, exponent: int) -> int:
        result = 1
        for bit in f"{exponent:b}":
            result = self.square(result)
            if bit == "1":
                result = self.multiply(result, base)
        return result

    def scan(self, done: int, singly: bool) -> PlainScan:
        return PlainScan(self, done)


class SpreadModulus(PlainModulus):
    """For a degree below 255. A chain of products keeps a byte for each coefficient, and reduces as Barrett does."""

    def __init__(self, f: int) -> None:
        super().__init__(f)
        r = degree(f)
        self._f, self._reciprocal = _spread(f), _spread(divide(1 << 2 * r, f)[0])
        self._ones, self._shift = _spread((1 << r) - 1), 8 * r

    def _times(self, a: int, b: int) -> int:
        whole, ones, shift = a * b, self._ones, self._shift
        quotient = (whole >> shift & ones) * self._reciprocal >> shift & ones
        return (whole ^ quotient * self._f) & ones

    def square(self, a: int, times: int = 1) -> int:
        if times < _SPREAD_SQUARINGS:
            return super().square(a, times)
        power = _spread(a)
        for _ in range(times):
            power = self._times(power, power)
        return _gathered(power)

    def power(self, base: int, exponent: int) -> int:
        power, factor = 1, _spread(base)
        for bit in f"{exponent:b}":
            checkpoint()
            power = self._times(power, power)
            if bit == "1":
                power = self._times(power, factor)
        return _gathered(power)


class PlainScan:
    """A walk through the degrees above ``done``, in search of factors of a modulus of degree 2 or more."""

    def __init__(self, modulus: PlainModulus, done: int) -> None:
        self._modulus = modulus
        self._power = modulus.square(X, done)
        self.done = done

    def advance(self, target: int) -> int:
        """The gcd of the modulus and the product of the x^(2^d) + x, over the degrees d that this call passes.

        It stops at ``target`` or a little above, or sooner if it has found a factor, and updates ``done``.
        """
        common = 1
        while common == 1 and self.done < target:
            self._power = self._modulus.square(self._power)
            self.done += 1
            common = gcd(self._modulus.polynomial, self._power ^ X)
        return common
