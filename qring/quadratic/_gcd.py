"""Greatest common divisors: by ideal reduction in every ring, and by Euclid's algorithm where that exists."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import gmpy2

from polyff._runtime.arguments import brief
from qring.errors import NotPrincipalError
from qring.quadratic._ideals import Ideal
from qring.quadratic._integers.division import divide, not_euclidean
from qring.quadratic._integers.hermite import cofactor

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger


class EuclidStep(NamedTuple):
    """dividend = quotient * divisor + remainder."""

    dividend: QuadraticInteger
    divisor: QuadraticInteger
    quotient: QuadraticInteger
    remainder: QuadraticInteger

    def __str__(self) -> str:
        return f"{self.dividend} = ({self.quotient}) * ({self.divisor}) + ({self.remainder})"


def gcd(*elements: QuadraticInteger) -> QuadraticInteger:
    ring = elements[0]._ring
    if not any(z._b for z in elements):
        return ring(gmpy2.gcd(*(z._a for z in elements)))
    nonzero = [z for z in elements if z]
    generator = nonzero[0].canonical() if len(nonzero) == 1 else Ideal._spanned(ring, nonzero)._generator()
    if generator is None:
        shown = ", ".join(map(brief, elements))
        cause = "" if ring.is_maximal else " (an order that is not maximal never has all its gcds)"
        raise NotPrincipalError(
            f"no element of {ring} generates the ideal of {shown}, so there is no gcd to return{cause}; "
            "K.ideal(...) gives the ideal itself"
        )
    return generator


def gcdex(x: QuadraticInteger, y: QuadraticInteger) -> tuple[QuadraticInteger, QuadraticInteger, QuadraticInteger]:
    ring, common = x._ring, gcd(x, y)
    if not y:
        return ring.canonical_unit(x), ring.zero, common
    x, y = x / common, y / common
    inverse = cofactor(x, (y, y * ring.omega))
    assert inverse is not None
    s = divide(inverse, y)[1]
    return s, (ring.one - s * x) / y, common


def lcm(x: QuadraticInteger, y: QuadraticInteger) -> QuadraticInteger:
    return (x / gcd(x, y) * y).canonical() if x and y else x._ring.zero


def euclid_steps(x: QuadraticInteger, y: QuadraticInteger) -> list[EuclidStep]:
    if not x._ring.is_norm_euclidean:
        raise not_euclidean(x._ring)
    steps = []
    while y:
        steps.append(EuclidStep(x, y, *divide(x, y)))
        x, y = y, steps[-1].remainder
    return steps
