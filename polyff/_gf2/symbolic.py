"""GF(2) polynomials to and from SymPy."""

from __future__ import annotations

import functools
import math
import sys
from typing import Any

import sympy
from sympy.polys import polytools
from sympy.polys.polyoptions import Options

from polyff._gf2.plain import from_degrees
from polyff._runtime.arguments import brief

_FIELD = sympy.GF(2)


def from_sympy(value: Any) -> int:
    if isinstance(value, sympy.Poly):
        domain = value.domain
        if not (domain.is_ZZ or (domain.is_FiniteField and domain.characteristic() == 2)):
            raise TypeError(f"the polynomial must be over GF(2) or ZZ, not {domain}")
        if not value.is_univariate:
            raise ValueError(f"the polynomial must have one variable, not {value.gens}")
        return from_degrees(power for (power,), coefficient in value.terms() if int(coefficient) % 2)
    if not isinstance(value, sympy.Expr):
        raise TypeError(f"expected a SymPy Poly or expression, not the {type(value).__name__} {brief(value)}")
    if len(value.free_symbols) > 1:
        raise ValueError(f"the polynomial must have one variable, not {sorted(map(str, value.free_symbols))}")
    terms = []
    for term in sympy.Add.make_args(value.expand()):  # sympy.Poly would spell out every zero of a sparse polynomial
        coefficient, monomial = term.as_coeff_Mul()
        base, power = (None, sympy.S.Zero) if monomial == 1 else monomial.as_base_exp()
        if not (coefficient.is_Integer and (base is None or base.is_Symbol) and power.is_Integer and power >= 0):
            raise ValueError(f"each term must be an integer times a power of the variable, unlike {brief(term)}")
        if coefficient % 2:
            terms.append(int(power))
    return from_degrees(terms)


def to_sympy(f: int, symbol: Any) -> Any:
    if isinstance(symbol, str):
        symbol = sympy.Symbol(symbol)
    if not isinstance(symbol, sympy.Symbol):
        raise TypeError(f"symbol must be a SymPy Symbol or a name, not {brief(symbol)}")
    return sympy.Poly.from_list([int(bit) for bit in f"{f:b}"], symbol, modulus=2)


class Poly(sympy.Poly, sympy.Expr):
    """What SymPy gets when it converts a ``BinaryPoly``. It prints, compares and pickles as SymPy's own class.

    That class loses its modulus when ``factor`` or ``simplify`` rebuilds it from its expression, and this one keeps
    it. It is an ``Expr`` too, since ``factor`` gives a product only for those.
    """

    __slots__ = ()

    def __new__(cls, rep: Any, *gens: Any, **options: Any) -> Any:
        return super().__new__(cls, rep, *gens, **(options or {"domain": _FIELD}))

    @classmethod
    def new(cls, rep: Any, *gens: Any) -> Any:
        return super().new(rep, *gens) if rep.dom == _FIELD else sympy.Poly.new(rep, *gens)

    @classmethod
    def from_expr(cls, rep: Any, *gens: Any, **options: Any) -> Any:
        """An operator converts its other side with this, which would otherwise be over ZZ."""
        if not options:
            gens, options = (*gens, *sympy.ordered(rep.free_symbols - set(gens))), {"domain": _FIELD}
        return super().from_expr(rep, *gens, **options)

    def sqf_part(self) -> Any:
        """With FLINT's types, SymPy divides by the gcd with the derivative, which is wrong for a square."""
        return math.prod((part for part, _ in self.sqf_list()[1]), start=self.one) if self else self

    def integrate(self, *specs: Any, **options: Any) -> Any:
        """With FLINT's types, SymPy would divide by 2, and so abort the process."""
        raise sympy.PolynomialError("a polynomial modulo 2 is not integrated, since x is no derivative")

    def __reduce_ex__(self, protocol: Any) -> Any:
        return functools.partial(sympy.Poly, modulus=2), self.args


def converted(f: int) -> Poly:
    """For ``BinaryPoly._sympy_``, which ``sympify`` calls.

    ``gcd``, ``div`` and all other functions of several polynomials convert them in one place, which drops the modulus
    of any argument that was no ``Poly`` to begin with. SymPy has no protocol for that. So if that place is the caller,
    this does what the argument ``modulus=2`` would have done. No other call is touched.
    """
    caller = sys._getframe(2).f_back
    if caller is not None and caller.f_code.co_name == "_parallel_poly_from_expr":
        for options in caller.f_locals.values():
            if isinstance(options, Options) and options.domain is None:
                options.domain = _FIELD
    return Poly(to_sympy(f, "x"))


def _sorted_factors(sort: Any, factors: list[tuple[Any, int]], method: str) -> Any:
    """With FLINT's types ``factor_list`` cannot compare coefficients modulo 2, so ours are sorted as integers."""
    if not any(isinstance(factor, Poly) for factor, _ in factors):
        return sort(factors, method)
    lifted = [(factor.set_domain(sympy.ZZ), count) for factor, count in factors]
    return [factors[lifted.index(pair)] for pair in sort(lifted, method)]


if hasattr(polytools, "_sorted_factors"):
    polytools._sorted_factors = functools.partial(_sorted_factors, polytools._sorted_factors)
