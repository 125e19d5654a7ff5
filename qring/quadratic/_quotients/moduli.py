"""Arithmetic modulo an ideal, in the form that the probable-prime tests and the residue rings ask for."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from fractions import Fraction
from math import prod
from typing import TYPE_CHECKING, Any

import gmpy2
from gmpy2 import mpz

from qring._arith.moduli import IntegerModulus, Modulus, power_mod, windowed_power
from qring.factoring import factor
from qring.quadratic._ideals import ideals_of_norm

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._ideals import Ideal
    from qring.quadratic._ring import QuadraticRing

Pair = tuple[Any, Any]

# Rabin's 1/4 fails in these rings: half the units modulo 7 in Z[sqrt(2)] are strong liars.
_STRONG_LIAR_SHARE = Fraction(1, 2)


def modulus_of(ideal: Ideal) -> Modulus:
    """The quotient by a non-zero ideal."""
    return CyclicModulus(ideal) if ideal._content == 1 else PairModulus(ideal)


class CyclicModulus(IntegerModulus):
    """The quotient by an ideal that no integer divides is Z/norm, so a power is one call of GMP."""

    strong_liar_share = _STRONG_LIAR_SHARE

    def __init__(self, ideal: Ideal) -> None:
        super().__init__(ideal._index)
        self._ring, self._offset = ideal._ring, ideal._offset

    def reduce(self, value: Any) -> Any:
        element = self._ring(value)
        return (element._a - element._b * self._offset) % self.size

    def lift(self, residue: Any) -> QuadraticInteger:
        return self._ring(residue)


class PairModulus:
    """The quotient by any non-zero ideal g*(n, r + w). A residue is (a, b), with 0 <= a < g*n and 0 <= b < g."""

    strong_liar_share = _STRONG_LIAR_SHARE

    def __init__(self, ideal: Ideal) -> None:
        self._ideal, self._ring = ideal, ideal._ring
        self._height, self._width = ideal._content, ideal._content * ideal._index
        self.size = self._height * self._width
        self.zero: Any = (mpz(0), mpz(0))
        self.one: Any = (mpz(1), mpz(0))
        self.minus_one: Any = (self._width - 1, mpz(0))

    def reduce(self, value: Any) -> Pair:
        element = self._ring(value)
        return self._ideal._reduce(element._a, element._b)

    def residue(self, index: int) -> Pair:
        b, a = divmod(index, self._width)
        return a, b

    def lift(self, residue: Pair) -> QuadraticInteger:
        return self._ring.one._like(*residue)

    def multiply(self, left: Pair, right: Pair) -> Pair:
        (a, b), (c, e) = left, right
        be = b * e
        return self._ideal._reduce(a * c + self._ring._m * be, a * e + b * c + self._ring._t * be)

    def power(self, residue: Pair, exponent: Any) -> Pair:
        """Modulo an inert prime n, every (n + 1)-th power is rational, and GMP can raise it further.

        Whether it is rational is looked at, not assumed, so the result is right for every modulus.
        """
        n = self._width
        twos = gmpy2.bit_scan1(n + 1)
        odd = (n + 1) >> twos
        if self._height != n or exponent % odd:
            return self._plain_power(residue, exponent)
        high, low = divmod(exponent // odd, 1 << twos)
        first = self._plain_power(residue, odd)
        rest = self._plain_power(first, low)
        if not high:
            return rest
        return self.multiply(self._plain_power(self._plain_power(first, 1 << twos), high), rest)

    def _plain_power(self, residue: Pair, exponent: Any) -> Pair:
        n, m, t = self._width, self._ring._m, self._ring._t
        if not residue[1] or not exponent:
            return power_mod(residue[0], exponent, n), mpz(0)

        def square(x: Pair) -> Pair:
            a, b = x
            ab = a * b
            if t:
                bb = b * b
                return (a * a + m * bb) % n, (ab + ab + bb) % n
            return ((a + b) * (a + m * b) - (m + 1) * ab) % n, (ab + ab) % n

        return self._ideal._reduce(*windowed_power(residue, exponent, square, self.multiply))

    def symbol(self, residue: Pair) -> int:
        a, b = residue
        rational_part = gmpy2.jacobi(self._ring._norm(a, b), self._height)
        return rational_part * gmpy2.jacobi(a - b * self._ideal._offset, self._ideal._index)

    def even_zero_divisor(self) -> Pair | None:
        # The primes above 2 are (2), or among (2, w) and (2, 1 + w).
        for a, b in ((2, 0), (0, 1), (1, 1)):
            residue = self._ideal._reduce(mpz(a), mpz(b))
            if residue != self.zero and (self._ideal + self._ring.ideal(self.lift(residue))).norm() > 1:
                return residue
        return None


def composite_ideals(ring: QuadraticRing, norm: int) -> Iterator[Ideal]:
    """The invertible ideals of a norm above 1 that are not prime."""
    choices = [ideals_of_norm(ring, p, exponent) for p, exponent in factor(norm).items()]
    ideals = (prod(others, start=first) for first, *others in itertools.product(*choices))
    return (ideal for ideal in ideals if not ideal.is_prime())


def composite_elements(ring: QuadraticRing, norm: int) -> Iterator[QuadraticInteger]:
    """The canonical elements of an absolute norm above 1 that are not prime."""
    return filter(None, (ideal._generator() for ideal in composite_ideals(ring, norm)))
