"""Exact arithmetic for the parser, in Q(i, sqrt(|d|)), with a limit on size.

That field is wider than the ring's, because people and SymPy write sqrt(-7) as sqrt(7)*I.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Mapping

import gmpy2
from gmpy2 import mpq, mpz

from polyff._runtime import huge
from polyff._runtime.limits import Limit
from qring.errors import LimitError, ParseError

MAX_BITS = 1 << 28
TYPED_NUMBER = Limit("a typed number", MAX_BITS, "{} bits", lifts=False)

# A term's key says which of these two factors it has.
IMAGINARY, RADICAL = 1, 2
_ROOT_OF_UNITY_ORDER = 24  # a multiple of the order of every root of unity in such a field


def too_large(hint: str = "") -> LimitError:
    """For a number that is never built, so that its size is not known."""
    return LimitError(TYPED_NUMBER.refusal(instead=hint))


def _ratio(numerator: mpz, denominator: mpz) -> mpq:
    return huge.compute(denominator.bit_length(), operator.truediv, mpq(numerator), mpq(denominator))


class Surd:
    """A sum of rational multiples of 1, i, sqrt(radicand) and i*sqrt(radicand). No term is zero."""

    __slots__ = ("_bits", "radicand", "terms")

    def __init__(self, radicand: int, terms: dict[int, mpq]) -> None:
        self.radicand, self.terms, self._bits = radicand, terms, 0
        for value in terms.values():
            self._bits = max(self._bits, value.numerator.bit_length(), value.denominator.bit_length())
        TYPED_NUMBER.check(self._bits)

    def like(self, terms: Mapping[int, int | mpz | mpq]) -> Surd:
        return Surd(self.radicand, {key: mpq(value) for key, value in terms.items() if value})

    def bits(self) -> int:
        return self._bits

    def integer(self) -> mpz | None:
        """The value if it is a rational integer, and otherwise None."""
        value = self.terms.get(0, mpq(0))
        return value.numerator if self.terms.keys() <= {0} and value.denominator == 1 else None

    def rational_root(self) -> mpq | None:
        """The square root of a rational value that is not negative, if that is rational."""
        value = self.terms.get(0, mpq(0))
        roots = [huge.square_root(part) for part in (value.numerator, value.denominator)]
        if [huge.multiply(root, root) for root in roots] != [value.numerator, value.denominator]:
            return None
        return _ratio(*roots)

    def __neg__(self) -> Surd:
        return self.like({key: -value for key, value in self.terms.items()})

    def __add__(self, other: Surd) -> Surd:
        return huge.compute(min(self._bits, other._bits), self._plus, other)

    def _plus(self, other: Surd) -> Surd:
        return self.like({key: self.terms.get(key, 0) + other.terms.get(key, 0) for key in self.terms | other.terms})

    def __mul__(self, other: Surd) -> Surd:
        bits = self._bits + other._bits
        TYPED_NUMBER.check(bits - 1)
        return huge.compute(bits, self._times, other)

    def _times(self, other: Surd) -> Surd:
        terms: dict[int, mpq] = {}
        for left, x in self.terms.items():
            for right, y in other.terms.items():
                scale = (-1 if left & right & IMAGINARY else 1) * (self.radicand if left & right & RADICAL else 1)
                terms[left ^ right] = terms.get(left ^ right, 0) + x * y * scale
        return self.like(terms)

    def inverse(self) -> Surd:
        if not self.terms:
            raise ParseError("division by zero")
        for factor in (IMAGINARY, RADICAL):
            if any(key & factor for key in self.terms):
                conjugate = self.like({key: -value if key & factor else value for key, value in self.terms.items()})
                return conjugate * (self * conjugate).inverse()
        return self.like({0: 1 / self.terms[0]})

    def power(self, exponent: int | mpz) -> Surd:
        if exponent < 0:
            return self.inverse().power(-exponent)
        if exponent > _ROOT_OF_UNITY_ORDER:
            if not self.terms:
                return self
            if self.bits() <= 2 and self.power(_ROOT_OF_UNITY_ORDER).integer() == 1:
                return self.power(exponent % _ROOT_OF_UNITY_ORDER)
        if exponent > 1 and self.terms and int(min(exponent, 1 << 64)) * self._growth() >= MAX_BITS:
            raise too_large()
        if self.terms.keys() == {0}:
            parts = self.terms[0].numerator, self.terms[0].denominator
            return self.like({0: _ratio(*(huge.power(part, int(exponent)) for part in parts))})
        result = self.like({0: 1})
        for bit in gmpy2.mpz(exponent).digits(2):
            result *= result
            if bit == "1":
                result *= self
        return result

    def _growth(self) -> float:
        """An upper estimate of the bits that each further factor adds to a power."""
        denominator = gmpy2.lcm(*(value.denominator for value in self.terms.values()))
        unit, root = 1 << 64, gmpy2.isqrt(self.radicand << 128) + 1
        size = sum(abs(value) * denominator * (root if key & RADICAL else unit) for key, value in self.terms.items())
        return math.log2(int(max(size, denominator * unit))) - 64
