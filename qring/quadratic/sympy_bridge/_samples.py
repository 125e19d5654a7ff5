"""What the hooks' proofs are made of. These rely on no hook."""

from __future__ import annotations

from collections.abc import Callable

from sympy import Poly, Symbol
from sympy.polys.domains.domain import Domain
from sympy.polys.rings import PolyElement, PolyRing

from qring.quadratic._quotients.field import ResidueField
from qring.quadratic._ring import QuadraticRing

x, y = Symbol("x"), Symbol("y")

Coefficient = int | tuple[int, int]


def _over(domain: Domain, coefficients: tuple[Coefficient, ...]) -> Poly:
    return Poly.from_list([domain(*c) if isinstance(c, tuple) else domain(c) for c in coefficients], x, domain=domain)


def dense(d: int, *coefficients: Coefficient) -> Poly:
    """A polynomial in x, from its leading coefficient down. The pair (a, b) stands for a + b*w."""
    return _over(QuadraticRing(d), coefficients)


def four() -> ResidueField:
    """A field of four elements, whose w is (1 + sqrt(5))/2."""
    return ResidueField(QuadraticRing(5), 2)


def modulo_two(*coefficients: Coefficient) -> Poly:
    return _over(four(), coefficients)


def homogeneous(d: int, *coefficients: Coefficient) -> Poly:
    return dense(d, *coefficients).homogenize(y)


def sparse(d: int, *coefficients: Coefficient) -> PolyElement:
    return PolyRing([x], QuadraticRing(d)).from_dict(dense(d, *coefficients).rep.to_dict())


def field(d: int) -> Domain:
    return QuadraticRing(d).get_field()


def refuses(error: type[Exception], *calls: Callable[[], object]) -> bool:
    """Whether each call raises the error."""
    for call in calls:
        try:
            call()
        except error:
            continue
        return False
    return True
