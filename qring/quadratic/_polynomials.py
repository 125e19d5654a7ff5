"""Algorithms on SymPy's dense polynomials that a quadratic ring needs in its own form. The hooks call them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sympy.polys.densearith import dmp_mul, dmp_mul_ground, dmp_pow, dup_add_term, dup_mul_term, dup_sub
from sympy.polys.densebasic import dmp_convert, dmp_from_dict, dmp_ground, dmp_ground_LC, dmp_to_dict

from qring.errors import NotPrincipalError, UndecidedError
from qring.quadratic._division import exact_quotient
from qring.quadratic._ring import QuadraticRing

Factors = list[tuple[Any, int]]


def decompose(f: Any, level: int, ring: QuadraticRing, over_field: Callable[[Any, Any], Any]) -> tuple[Any, Factors]:
    """Factor or take the squarefree parts over the field, then scale each part back into the ring.

    By Gauss's lemma, what is left is a constant of the ring.
    """
    field = ring.get_field()
    parts = over_field(dmp_convert(f, level, ring, field), field)[1]
    factors = [(_primitive(part, level, ring), exponent) for part, exponent in parts]
    product = dmp_ground(ring.one, level)
    for part, exponent in factors:
        product = dmp_mul(product, dmp_pow(part, exponent, level, ring), level, ring)
    constant = exact_quotient(dmp_ground_LC(f, level, ring), dmp_ground_LC(product, level, ring))
    if constant is None or (constant and dmp_mul_ground(product, constant, level, ring) != f):
        raise UndecidedError(f"SymPy's factors over {field} do not multiply to the polynomial")
    return constant, factors


def _primitive(f: Any, level: int, ring: QuadraticRing) -> Any:
    """The multiple of f that has coprime coefficients in the ring, and a canonical leading one."""
    field = ring.get_field()
    terms = dmp_to_dict(f, level)
    scale = 1
    for coefficient in terms.values():
        for rational in coefficient.to_list():
            scale *= int((rational * scale).denominator)
    terms = {monomial: ring.convert(value * field.convert(scale), field) for monomial, value in terms.items()}
    try:
        content = ring.gcd(0, *terms.values())
    except NotPrincipalError:
        raise NotPrincipalError(
            f"the polynomial has no unique factorisation over {ring}: the coefficients of a factor generate an ideal "
            "that is not principal. Use domain=K.get_field()"
        ) from None
    unit = ring.canonical_unit(terms[max(terms)] / content)
    return dmp_from_dict({monomial: value / content * unit for monomial, value in terms.items()}, level, ring)


def divide(f: Any, g: Any, ring: QuadraticRing) -> tuple[Any, Any]:
    """Long division in one variable, for as long as the leading coefficients divide."""
    if not g:
        raise ZeroDivisionError("polynomial division")
    quotient: Any = []
    while len(f) >= len(g) and (coefficient := exact_quotient(f[0], g[0])) is not None:
        degree = len(f) - len(g)
        quotient = dup_add_term(quotient, coefficient, degree, ring)
        f = dup_sub(f, dup_mul_term(g, coefficient, degree, ring), ring)
    return quotient, f
