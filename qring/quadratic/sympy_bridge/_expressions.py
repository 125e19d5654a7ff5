"""Hooks that turn expressions and elements into polynomials and rational functions."""

from __future__ import annotations

from sympy import Expr, Integer, Poly, SympifyError, sqrt, sympify
from sympy.polys.domains.domain import Domain
from sympy.polys.fields import FracElement, FracField
from sympy.polys.polyerrors import CoercionFailed, GeneratorsNeeded, PolynomialError
from sympy.polys.polyoptions import Options
from sympy.polys.rings import PolyElement, PolyRing

from qring.quadratic._ring import QuadraticRing
from qring.quadratic.sympy_bridge._hooks import Element, Function, Hooks, first_is_element
from qring.quadratic.sympy_bridge._polynomials import numerator_and_denominator
from qring.quadratic.sympy_bridge._samples import dense, field, sparse, x, y

hooks = Hooks()


class _Coefficients:
    """Stands in for a domain where SymPy asks of each factor of a term whether it is a coefficient."""

    def __init__(self, domain: Domain) -> None:
        self._domain = domain

    def __contains__(self, factor: Expr) -> bool:
        return bool(factor.is_number and factor.is_algebraic) or (self._domain.is_Composite and factor in self._domain)


@hooks.add(
    "polynomials whose variables are not listed",
    "polys.polyutils:_parallel_dict_from_expr_no_gens",
    proof=lambda: all(
        Poly(x + sqrt(-5), domain=domain).gens == (x,) for domain in (QuadraticRing(-5), field(-5), field(-5)[y])
    ),
    entrances=[
        "polys.polytools:Poly.__new__",
        "polys.polytools:poly_from_expr",
        "polys.polytools:parallel_poly_from_expr",
    ],
)
def _find_generators(original: Function, exprs: list[Expr], opt: Options) -> object:
    """sqrt(7) and I would become variables, because only their product is in the ring."""
    return original(exprs, opt.clone({"domain": _Coefficients(opt.domain)}))


@hooks.add(
    "reading sparse polynomials",
    "polys.rings:PolyRing.from_expr",
    proof=lambda: (f := sparse(5, 1, (0, 1))).ring(x + (1 + sqrt(5)) / 2) == f,
    entrances=["polys.domains.polynomialring:PolynomialRing.from_sympy"],
)
def _sparse_from_expression(original: Function, self: PolyRing, expr: Expr) -> PolyElement:
    """The halves of (1 + sqrt(5))/2, or the factors of sqrt(5)*I, would be converted one by one."""
    if not self.symbols:
        return self.ground_new(expr)
    try:
        return self.from_dict(Poly(expr, *self.symbols, domain=self.domain).as_dict(native=True))
    except (CoercionFailed, PolynomialError) as error:
        raise ValueError(f"expected an expression convertible to a polynomial in {self}: {error}") from None


@hooks.add(
    "reading rational functions",
    "polys.fields:FracField.from_expr",
    proof=lambda: FracField([x], QuadraticRing(-5))(sqrt(-5) / x).numer == sparse(-5, (0, 1)),
    entrances=["polys.domains.fractionfield:FractionField.from_sympy"],
)
def _fraction_from_expression(original: Function, self: FracField, expr: Expr) -> FracElement:
    """The two halves of a number would be converted one by one, as in a sparse polynomial."""
    parts = numerator_and_denominator(sympify(expr, strict=True), self.domain)
    if self.domain.is_Composite or not self.domain.has_CharacteristicZero:
        return self.new(*map(self.ring.from_expr, parts))
    scalars = self.domain.get_field()
    top, bottom = map(self.ring.clone(domain=scalars).from_expr, parts)
    denominator = scalars._cleared([*top.values(), *bottom.values()])[1]
    return self.new(*(self.ring.from_dict(part * denominator) for part in (top, bottom)))


@hooks.add(
    "arithmetic of a Poly with an element",
    "polys.polytools:_sympify",
    proof=lambda: dense(2, 1, 0) * QuadraticRing(2).omega == dense(2, (0, 1), 0),
    applies=first_is_element,
)
def _defer_to_element(original: Function, a: Element) -> Element:
    """``f * z`` would fall to the domain EX. Poly's operators call this copy of _sympify; now they defer to z."""
    return a


def _proves_comparison() -> bool:
    unit = QuadraticRing(2)(1, 1) ** 400
    return bool(Integer(unit.trace()) > unit)


@hooks.add(
    "exact comparison with a SymPy number on the left",
    "core.numbers:_sympify",
    proof=_proves_comparison,
    applies=first_is_element,
)
def _defer_comparison(original: Function, a: Element) -> None:
    """``Rational(p, q) < z`` would give up after 100 digits. Numbers call this copy of _sympify; now z decides."""
    raise SympifyError(a)


@hooks.add(
    "an element as a Poly",
    "polys.polytools:Poly._from_domain_element",
    proof=lambda: Poly(z := QuadraticRing(2).omega, x, y).rep.to_dict() == {(0, 0): z},
    applies=lambda arguments, options: any(isinstance(value, Element) for value in arguments),
)
def _constant_poly(original: Function, cls: type[Poly], rep: Element, opt: Options) -> Poly:
    """It would need ``domain=``, and work in one variable only."""
    if not opt.gens:
        raise GeneratorsNeeded("an element is a constant, so its Poly needs the variables listed")
    return cls.from_dict({(0,) * len(opt.gens): rep}, *opt.gens, domain=opt.domain or rep.parent())
