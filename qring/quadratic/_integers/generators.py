"""Reduction of the norm forms of ideals: generators, and the fundamental unit.

An ideal with basis (x, y) has the form A = N(x)/N, B = Tr(x * conj(y))/N, C = N(y)/N, where N is its norm. It is
principal exactly when some basis has |A| = 1, and x is then a generator.
"""

from __future__ import annotations

from math import gcd, isqrt
from typing import TYPE_CHECKING

import flint
import gmpy2
from gmpy2 import mpz

from polyff._arith.words import WORD
from polyff._runtime.arguments import brief
from polyff._runtime.progress import Progress
from qring._arith.forms import change_of_basis, is_reduced, steps
from qring.errors import LimitError
from qring.modular._roots import prime_power_roots

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._ring import QuadraticRing

# The work grows with the square root of the discriminant: up to about ten seconds here.
MAX_DISCRIMINANT_BITS = 42

_FURTHER = {
    "class_number": "K.class_group().order",
    "regulator": "K.class_group().regulator",
    "fundamental_unit": "K.class_group(), whose log(I) tells which ideals are principal,",
}


def check_discriminant(ring: QuadraticRing, method: str, force: bool) -> None:
    if ring.discriminant.bit_length() > MAX_DISCRIMINANT_BITS and not force:
        raise LimitError(
            f"the discriminant {brief(ring.discriminant)} is too large for the {method.replace('_', ' ')}: the limit "
            f"is 2^{MAX_DISCRIMINANT_BITS}; K.{method}(force=True) lifts it. {_FURTHER[method]} goes further, and "
            "assumes GRH"
        )


def primitive_generator(ring: QuadraticRing, index: int | mpz, offset: int | mpz) -> QuadraticInteger | None:
    """Some generator of the ideal with basis (index, offset + w), or None if it is not principal.

    Half of Euclid's algorithm on the rational parts of the basis leaves a form that is almost reduced. In an
    imaginary ring that is Cornacchia's algorithm. The pair (u, v) stands for (u + v sqrt(D))/2.
    """
    discriminant, t, make = ring._discriminant, ring._t, ring.one._like
    root = isqrt if type(index) is int else gmpy2.isqrt  # for a word, Python's own integers are quicker
    bound = root(4 * index if discriminant < 0 else 2 * index * (isqrt(discriminant) + 1))
    u0, v0, u1, v1 = 2 * index, 0, 2 * offset + t, 1
    while u1 > bound:
        quotient, remainder = divmod(u0, u1)
        u0, v0, u1, v1 = u1, v1, remainder, v0 - quotient * v1
    x, a = make(mpz(u1 - t * v1) >> 1, mpz(v1)), int((u1 * u1 - discriminant * v1 * v1) // (4 * index))
    if abs(a) == 1:
        return x
    b = int((u0 * u1 - discriminant * v0 * v1) // (2 * index))
    c = (b * b - discriminant) // (4 * a)
    if gcd(a, b, c) > 1:  # not even invertible
        return None
    if discriminant > 0:
        ring.fundamental_unit()  # the cycle is about as long as the unit's, so this applies the limit
    return _walk_to_generator(x, make(mpz(u0 - t * v0) >> 1, mpz(v0)), a, b, c)


def _walk_to_generator(x: QuadraticInteger, y: QuadraticInteger, a: int, b: int, c: int) -> QuadraticInteger | None:
    """Reduce the form of the basis until |A| = 1, or until a reduced ideal comes again."""
    quotients, first, definite = [], None, x._ring.d < 0
    with Progress("cycle of forms", unit="form") as progress:
        for k, leading, middle, last in steps(a, b, c):
            quotients.append(k)
            if abs(leading) == 1:
                p, q, _, _ = change_of_basis(quotients, 0, len(quotients))
                return x._like(p * x._a + q * y._a, p * x._b + q * y._b)
            if first is None:
                if is_reduced(leading, middle, last):
                    first = abs(leading), middle
                    if definite:
                        break
            elif (abs(leading), middle) == first:
                break
            if not len(quotients) % 4096:
                progress.update(4096)
    return None


def fundamental_unit(ring: QuadraticRing) -> QuadraticInteger:
    """One turn of the principal cycle leads from 1 to the fundamental unit, up to sign and conjugation."""
    y = ring((isqrt(ring.discriminant) - ring._t) // 2, 1)
    unit = _walk_to_generator(ring.one, y, 1, y.trace(), y.norm())
    assert unit is not None
    return max(unit, -unit, unit.conjugate(), -unit.conjugate())


def prime_power_offsets(ring: QuadraticRing, p: int, exponent: int) -> list[int]:
    """The r modulo p^exponent for which (p^exponent, r + w) is the basis of an ideal."""
    modulus, t, discriminant = p**exponent, ring._t, ring._discriminant
    if p == 2:
        roots = prime_power_roots(discriminant, 2, 2, exponent + 2).values
        return sorted({int(root - t) // 2 % modulus for root in roots})
    if exponent == 1 and p < WORD and gmpy2.jacobi(discriminant, p) > 0:  # FLINT needs a p that is surely prime
        root = int(flint.fmpz(discriminant % p).sqrtmod(p))
        roots = iter((root, -root))
    else:
        roots = prime_power_roots(discriminant, 2, p, exponent).values
    return sorted(int(root - t) * ((modulus + 1) // 2) % modulus for root in roots)
