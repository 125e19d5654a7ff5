"""An element as a unit times powers of others."""

from __future__ import annotations

from math import gcd, prod
from typing import TYPE_CHECKING, NamedTuple

from gmpy2 import mpz

from polyff._arith.words import WORD, factor_word
from polyff._runtime.arguments import brief
from qring.errors import NotPrincipalError
from qring.quadratic._ideals import Ideal, primes_above
from qring.quadratic._integers.division import exact_quotient
from qring.quadratic._integers.generators import primitive_generator
from qring.quadratic._integers.units import canonical

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._ring import QuadraticRing

_REMEMBERED_BELOW = 1 << 10  # a ring keeps its prime elements above these rational primes


class Factorization(NamedTuple):
    """A unit, and canonical primes or irreducibles with their exponents, by ascending norm."""

    unit: QuadraticInteger
    factors: dict[QuadraticInteger, int]

    def expand(self) -> QuadraticInteger:
        """The product.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1)(7, 4).factor().expand()
        7 + 4*I
        """
        return self.unit * prod(prime**exponent for prime, exponent in self.factors.items())

    def _parts(self) -> list[tuple[QuadraticInteger, int]]:
        return ([] if self.unit == 1 and self.factors else [(self.unit, 1)]) + list(self.factors.items())

    def __str__(self) -> str:
        return " * ".join(
            (f"({z})" if z._b else str(z)) + (f"^{exponent}" if exponent > 1 else "") for z, exponent in self._parts()
        )

    def _repr_latex_(self) -> str:
        parts = (
            (rf"\left({z._latex()}\right)" if z._b else z._latex()) + (f"^{{{exponent}}}" if exponent > 1 else "")
            for z, exponent in self._parts()
        )
        return "$" + r" \cdot ".join(parts) + "$"


def from_prime_ideals(z: QuadraticInteger, ideals: dict[Ideal, int]) -> Factorization:
    factors = {}
    for ideal, exponent in ideals.items():
        prime = ideal._generator()
        if prime is None:
            cause = f"its prime ideal {brief(ideal)} is not principal. K.ideal(z).factor() gives the prime ideals"
            raise _no_product_of_primes(z, cause)
        factors[prime] = exponent
    return with_unit(z, factors)


def by_division(z: QuadraticInteger) -> Factorization | None:
    """The same as ``from_prime_ideals``, but quicker, if the norm is a word and the primes are elements; or None."""
    ring, a, b = z._ring, int(z._a), int(z._b)
    t, m = ring._t, int(ring._m)
    norm = abs(a * (a + t * b) - m * b * b)
    if not 0 < norm < WORD:
        return None
    found: list[tuple[int, int, QuadraticInteger, int]] = []
    for p, left in factor_word(norm).items():
        for prime in _primes_that_may_divide(ring, p, a, b):
            if prime is None:
                return None
            c, e, count = int(prime._a), int(prime._b), 0
            n = c * (c + t * e) - m * e * e
            while count < left and not ((x := a * (c + t * e) - m * b * e) % n or (y := b * c - a * e) % n):
                a, b, count = x // n, y // n, count + 1
            if count:
                found.append((abs(n), len(found), prime, count))
    return Factorization(z._like(mpz(a), mpz(b)), {prime: count for _, _, prime, count in sorted(found)})


def _primes_that_may_divide(ring: QuadraticRing, p: int, a: int, b: int) -> list[QuadraticInteger | None]:
    """Generators of the prime ideals above p that may hold a + b*w, whose norm p divides."""
    if p in ring._small_primes:
        return ring._small_primes[p]
    if p >= _REMEMBERED_BELOW and b % p:
        prime = primitive_generator(ring, p, a * pow(b, -1, p) % p)
        return [prime and canonical(prime)]
    primes = [ideal._generator() for ideal in primes_above(ring, p)]
    if p < _REMEMBERED_BELOW:
        ring._small_primes[p] = primes
    return primes


def with_unit(z: QuadraticInteger, factors: dict[QuadraticInteger, int]) -> Factorization:
    """The factorisation of z, which is the product of these powers but for a unit."""
    product = z._ring.one
    for factor, exponent in factors.items():
        product *= factor if exponent == 1 else factor**exponent
    unit = exact_quotient(z, product)
    assert unit is not None
    return Factorization(unit, factors)


def check_prime_to_conductor(z: QuadraticInteger) -> None:
    if z and gcd(z.norm(), conductor := z._ring._conductor) > 1:
        cause = f"it is not prime to the conductor {brief(conductor)}, and no prime element lies above that"
        raise _no_product_of_primes(z, cause)


def _no_product_of_primes(z: QuadraticInteger, cause: str) -> NotPrincipalError:
    return NotPrincipalError(
        f"{brief(z)} is not a product of prime elements of {z._ring}: {cause}. z.factorizations() gives the "
        "products of irreducibles"
    )
