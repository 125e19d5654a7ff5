"""Algorithms on SymPy's polynomials that a quadratic ring needs in its own form. The hooks call them.

Gauss's lemma holds in a maximal order for contents as ideals. Where a content is not principal, or the order is not
maximal, what rests on the lemma raises ``NotPrincipalError``.
"""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from gmpy2 import mpz
from sympy import Expr, Poly, S
from sympy.polys.domains.domain import Domain
from sympy.polys.polyclasses import DMP
from sympy.polys.rings import PolyElement

from polyff._runtime.advice import Argument, Call, Message
from qring.errors import NotPrincipalError, UndecidedError
from qring.quadratic._element import QuadraticInteger
from qring.quadratic._field import NO_GCD, QuadraticField
from qring.quadratic._quotients.field import ResidueField
from qring.quadratic._rational import QuadraticRational, rational
from qring.quadratic._ring import QuadraticRing
from qring.quadratic._surd import Surd
from qring.quadratic.sympy_bridge import _trager
from qring.quadratic.sympy_bridge._stopping import stoppably

Dense: TypeAlias = list[Any]  # SymPy's lists of coefficients, from the leading one, nested once for each variable
Factors: TypeAlias = list[tuple[Dense, int]]

_USE_FIELD = Message("Use ", Argument("domain"), Call("K.get_field()"))


def require_maximal(ring: QuadraticRing, what: str) -> None:
    if not ring.is_maximal:
        problem = f"polynomials over {ring} have no {what}: Gauss's lemma fails in an order that is not maximal. "
        raise NotPrincipalError(Message(problem, _USE_FIELD, " or ", Argument("domain"), Call("K.maximal_order()")))


def in_field(f: Dense, level: int, ring: QuadraticRing) -> Dense:
    return DMP(f, ring, level).convert(ring.get_field()).to_list()


def factor_over_field(f: Dense, field: QuadraticField) -> tuple[Surd, Factors]:
    """In one variable: the leading coefficient, and the monic irreducible factors."""
    if not f:
        return field.zero, []
    ring, surds = field.get_ring(), [field.convert(c)._surd() for c in reversed(f)]
    common = math.lcm(*(int(n) for _, _, n in surds))
    a, b = ([int(surd[i] * (common // surd[2])) for surd in surds] for i in (0, 1))
    factors = []
    for p, q, exponent in stoppably(_trager.is_quick(a, b, ring.d), _trager.factor, a, b, ring.d):
        monic = [rational(ring, mpz(x), mpz(y), mpz(p[-1])) for x, y in zip(p, q, strict=True)]
        factors.append((monic[::-1], exponent))
    return field.convert(f[0]), in_sympys_order(factors)


def in_sympys_order(factors: Factors) -> Factors:
    """As SymPy's algebraic field sorts them, which is by coordinates and not by value."""

    def coordinates(f: Dense | QuadraticRational) -> list[object]:
        return [coordinates(c) for c in f] if isinstance(f, list) else list(f.to_list())

    return sorted(factors, key=lambda factor: (len(factor[0]), factor[1], coordinates(factor[0])))


def decompose(
    f: Dense, level: int, ring: QuadraticRing, over_field: Callable[[Dense, QuadraticField], tuple[Surd, Factors]]
) -> tuple[QuadraticInteger, Factors]:
    """Factor or take the squarefree parts over the field, then scale each part back into the ring.

    By Gauss's lemma, what is left is a constant of the ring.
    """
    whole = DMP(f, ring, level)
    if whole.is_ground:
        return whole.LC(), []
    require_maximal(ring, "unique factorisation")
    parts = over_field(in_field(f, level, ring), ring.get_field())[1]
    factors = [(_primitive(part, level, ring), exponent) for part, exponent in parts]
    lead = math.prod((part.LC() ** exponent for part, exponent in factors), start=ring.one)
    constant = whole.LC()._over(lead)
    if constant is None or (level and _product(constant, factors) != whole):
        raise UndecidedError(f"SymPy's factors over {ring.get_field()} do not multiply to the polynomial")
    return constant, [(part.to_list(), exponent) for part, exponent in factors]


def _product(constant: QuadraticInteger, factors: list[tuple[DMP, int]]) -> DMP:
    first, *others = (part.pow(exponent) for part, exponent in factors)
    return math.prod(others, start=first).mul_ground(constant)


def _divided(values: Sequence[QuadraticInteger], content: QuadraticInteger, lead: int) -> list[QuadraticInteger]:
    """The values over the associate of ``content`` that makes the one at the index ``lead`` canonical."""
    divisor = content / content.parent().canonical_unit(values[lead] / content)
    return list(values) if divisor == 1 else [value / divisor for value in values]


def _primitive(f: Dense, level: int, ring: QuadraticRing) -> DMP:
    """The multiple of f that has coprime coefficients in the ring, and a canonical leading one."""
    field = ring.get_field()
    monomials, values = zip(*DMP(f, field, level).terms(), strict=True)
    integers = field._cleared(values)[0]
    try:
        content = ring._content(integers)
    except NotPrincipalError:
        problem = f"the polynomial has no unique factorisation over {ring}: "
        reason = "the coefficients of a factor generate an ideal that is not principal. "
        raise NotPrincipalError(Message(problem, reason, _USE_FIELD)) from None
    return DMP.from_dict(dict(zip(monomials, _divided(integers, content, 0), strict=True)), level, ring)


def cofactors_by_ideals(f: Dense, g: Dense, level: int, ring: QuadraticRing) -> tuple[Dense, Dense, Dense]:
    """The gcd and the two quotients, where the contents of f and g need not be principal.

    The gcd is the multiple of the field's that leaves quotients whose coefficients, all together, are coprime.
    """
    field = ring.get_field()
    parts = DMP(f, ring, level).convert(field).cofactors(DMP(g, ring, level).convert(field))
    integers, denominator = field._cleared([*parts[1].coeffs(), *parts[2].coeffs()])
    try:
        scale = field(ring._content(integers)) / denominator
    except NotPrincipalError:
        problem = f"the polynomials have no gcd over {ring}: "
        reason = "its coefficients would have to generate an ideal that is not principal. "
        raise NotPrincipalError(Message(problem, reason, _USE_FIELD)) from None
    scale *= ring.canonical_unit(ring(scale * parts[0].LC()))
    common, first, second = (
        part.mul_ground(factor).convert(ring).to_list()
        for part, factor in zip(parts, (scale, 1 / scale, 1 / scale), strict=True)
    )
    return common, first, second


def scaled_fraction(top: PolyElement, bottom: PolyElement) -> tuple[PolyElement, PolyElement]:
    """The same fraction, times the one constant that gives it its normal form.

    The coefficients are integers with no common divisor, and the denominator's leading one is canonical. Where they
    have no gcd, it is the least positive integer that will do. The fields of all orders are equal, so they use the
    maximal one; and they seek a gcd only if that is Euclidean, since no answer of theirs should wait for a unit.
    Modulo a prime, the denominator is monic.
    """
    domain = top.ring.domain
    if isinstance(domain, ResidueField):
        return top.quo_ground(bottom.LC), bottom.monic()
    ring = domain.get_ring().maximal_order() if domain.is_Field else domain
    field = ring.get_field()
    lead = field.convert(bottom.LC)
    values = field._cleared([field.convert(c) / lead for c in (*top.values(), *bottom.values())])[0]
    if ring.is_norm_euclidean if domain.is_Field else ring.is_maximal:
        with contextlib.suppress(*NO_GCD):
            values = _divided(values, ring._content(values), len(top) + list(bottom).index(bottom.LM))
    remaining = map(domain.convert, values)
    return top.new(zip(top, remaining, strict=False)), top.new(zip(bottom, remaining, strict=True))


def cancelled(top: PolyElement, bottom: PolyElement) -> tuple[PolyElement, PolyElement]:
    """The fraction in lowest terms. The gcd is the field's, so every ring has them."""
    ring = top.ring
    if not bottom:
        raise ZeroDivisionError("polynomial division")
    if not top:
        return top, ring.one
    if not (top.is_ground or bottom.is_ground):
        field = ring.domain.get_field()
        f, g = (DMP.from_dict(dict(part), ring.ngens - 1, ring.domain).convert(field) for part in (top, bottom))
        common, f, g = f.cofactors(g)
        if not common.is_ground:
            f_terms, g_terms = f.to_dict(), g.to_dict()
            integers = map(ring.domain.convert, field._cleared([*f_terms.values(), *g_terms.values()])[0])
            top, bottom = (top.new(zip(terms, integers, strict=False)) for terms in (f_terms, g_terms))
    return scaled_fraction(top, bottom)


def numerator_and_denominator(expr: Expr, domain: Domain) -> tuple[Expr, Expr]:
    """As ``as_numer_denom``, except that modulo a prime the two are scaled so that they do not both vanish.

    Clearing the 2 of (1 + sqrt(5))/2 would give 0/0 modulo 2. So both are divided by the coefficient of the
    denominator that has the prime least often.
    """
    while domain.is_Composite:
        domain = domain.dom
    top, bottom = expr.as_numer_denom()
    if not isinstance(domain, ResidueField):
        return top, bottom
    if bottom.is_number:
        return expr, S.One
    least, *others = Poly(bottom, domain=domain._ring.get_field()).rep.coeffs()
    for coefficient in others:
        if coefficient / least not in domain:
            least = coefficient
    scale = (1 / least).as_expr()
    return top * scale, bottom * scale


def divide(f: Dense, g: Dense) -> tuple[Dense, Dense]:
    """Long division in one variable, for as long as the leading coefficients divide."""
    if not g:
        raise ZeroDivisionError("polynomial division")
    zero, rest = g[0].parent().zero, list(f)
    quotient = [zero] * (len(f) - len(g) + 1)
    for place in range(len(quotient)):
        if (coefficient := rest[place]._over(g[0])) is None:
            break
        if coefficient:
            quotient[place] = coefficient
            for offset, c in enumerate(g, place):
                rest[offset] -= coefficient * c
    return _stripped(quotient), _stripped(rest)


def _stripped(f: Dense) -> Dense:
    return f[next((place for place, c in enumerate(f) if c), len(f)) :]
