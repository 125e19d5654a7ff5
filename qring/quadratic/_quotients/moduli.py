"""Arithmetic modulo an ideal, in the form that the probable-prime tests and the residue rings ask for."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from gmpy2 import mpz

from qring._arith.moduli import IntegerModulus
from qring.modular._structure import Factoring
from qring.quadratic._integers import elements, jacobi, lattices, powers, prime_ideals
from qring.quadratic._integers.elements import Pair
from qring.quadratic._integers.lattices import Lattice

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._ideals import Ideal
    from qring.quadratic._ring import QuadraticRing

# Rabin's 1/4 fails in these rings: half the units modulo 7 in Z[sqrt(2)] are strong liars.
_STRONG_LIAR_SHARE = Fraction(1, 2)

_ZERO = mpz(0)


def quotient(ring: QuadraticRing, lattice: Lattice) -> CyclicModulus | PairModulus:
    """The quotient by a non-zero ideal."""
    return CyclicModulus(ring, lattice) if lattice[0] == 1 else PairModulus(ring, lattice)


def modulus_of(ideal: Ideal) -> CyclicModulus | PairModulus:
    return quotient(ideal.ring, ideal._lattice)


class CyclicModulus(IntegerModulus):
    """The quotient by an ideal that no integer divides is Z/norm, so a power is one call of GMP."""

    strong_liar_share = _STRONG_LIAR_SHARE

    def __init__(self, ring: QuadraticRing, lattice: Lattice) -> None:
        super().__init__(lattice[1])
        self._ring, self._offset = ring, lattice[2]

    def from_pair(self, z: Pair) -> Any:
        return (z[0] - z[1] * self._offset) % self.size

    def to_pair(self, residue: Any) -> Pair:
        return residue, _ZERO

    def reduce(self, value: Any) -> Any:
        return self.from_pair(self._ring(value)._pair)

    def lift(self, residue: Any) -> QuadraticInteger:
        return self._ring._element((mpz(residue), _ZERO))

    def search_order(self) -> Iterator[Any]:
        return map(mpz, range(self.size))


class PairModulus:
    """The quotient by any non-zero ideal g*(n, r + w). A residue is (a, b), with 0 <= a < g*n and 0 <= b < g."""

    strong_liar_share = _STRONG_LIAR_SHARE
    zero: Any = elements.ZERO
    one: Any = elements.ONE

    def __init__(self, ring: QuadraticRing, lattice: Lattice) -> None:
        self._ring, self._discriminant, self._lattice = ring, ring._discriminant, lattice
        self._width = lattice[0] * lattice[1]
        self.size: Any = lattice[0] * self._width
        self.minus_one: Any = self._width - 1, _ZERO

    def from_pair(self, z: Pair) -> Any:
        return lattices.reduce(self._lattice, z)

    def to_pair(self, residue: Any) -> Pair:
        return residue

    def reduce(self, value: Any) -> Pair:
        return lattices.reduce(self._lattice, self._ring(value)._pair)

    def residue(self, index: int) -> Pair:
        b, a = divmod(index, self._width)
        return a, b

    def search_order(self) -> Iterator[Pair]:
        """For a generator. The rational units are a proper subgroup, so they come last."""
        return map(self.residue, itertools.chain(range(self._width, self.size), range(self._width)))

    def lift(self, residue: Pair) -> QuadraticInteger:
        return self._ring._element(residue)

    def add(self, left: Pair, right: Pair) -> Pair:
        return lattices.reduce(self._lattice, (left[0] + right[0], left[1] + right[1]))

    def subtract(self, left: Pair, right: Pair) -> Pair:
        return lattices.reduce(self._lattice, elements.subtract(left, right))

    def multiply(self, left: Pair, right: Pair) -> Pair:
        return lattices.reduce(self._lattice, elements.multiply(self._discriminant, left, right))

    def inverse(self, residue: Pair) -> Pair | None:
        return lattices.inverse(self._discriminant, residue, self._lattice)

    def power(self, residue: Pair, exponent: Any) -> Pair:
        return powers.power_modulo(self._discriminant, residue, exponent, self._lattice)

    def symbol(self, residue: Pair) -> int:
        return jacobi.symbol(self._discriminant, residue, self._lattice)

    def even_zero_divisor(self) -> Any:
        # The primes above 2 are (2), or among (2, w) and (2, 1 + w).
        for a, b in ((2, 0), (0, 1), (1, 1)):
            residue = self.from_pair((mpz(a), mpz(b)))
            if residue != self.zero and self.inverse(residue) is None:
                return residue
        return None


def composite_ideals(ring: QuadraticRing, norm: int) -> Iterator[Ideal]:
    """The invertible ideals of a norm above 1 that are not prime."""
    bases = map(lattices.basis, prime_ideals.of_norm(ring.discriminant, Factoring().primes_of(norm)))
    ideals = (ring.ideal(*map(ring._element, basis)) for basis in bases)
    return (ideal for ideal in ideals if not ideal.is_prime())


def composite_elements(ring: QuadraticRing, norm: int) -> Iterator[QuadraticInteger]:
    """The canonical elements of an absolute norm above 1 that are not prime."""
    return filter(None, (ideal._generator() for ideal in composite_ideals(ring, norm)))
