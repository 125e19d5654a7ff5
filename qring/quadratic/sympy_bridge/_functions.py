"""Hooks on SymPy's functions of expressions, such as ``gcd`` and ``factor_list``.

They work in the ring that ``domain=`` names, or else in that of an element or a Poly among the arguments.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from typing import Any

import sympy
from sympy import QQ, Dummy, Expr, Poly, S, Tuple, sqrt
from sympy.polys import polytools
from sympy.polys.domains.domain import Domain
from sympy.polys.polyerrors import CoercionFailed, PolificationFailed, PolynomialError
from sympy.polys.polyoptions import Options
from sympy.polys.rings import PolyRing

from qring.quadratic._field import NO_GCD, QuadraticField
from qring.quadratic._ring import QuadraticRing
from qring.quadratic._surd import Surd
from qring.quadratic.sympy_bridge._hooks import Element, Function, Hooks, anywhere, domain_of, first_is_element, ground
from qring.quadratic.sympy_bridge._polynomials import numerator_and_denominator
from qring.quadratic.sympy_bridge._samples import dense, field, x

hooks = Hooks()

_NO_VARIABLE = Dummy("x")


def _by_domain(name: str) -> Function:
    def method(f: Poly, g: Poly, auto: bool = True) -> Poly | tuple[Poly, ...]:
        result = getattr(f.domain, name)(f.rep.LC(), g.rep.LC())
        if isinstance(result, tuple):
            return tuple(_Constant.of(value, f.domain) for value in result)
        return _Constant.of(result, f.domain)

    return method


class _Constant(Poly):
    """An operand of a call that has no variable. It divides as a number of its ring, and not as a polynomial."""

    @classmethod
    def of(cls, value: object, domain: Domain) -> _Constant:
        return cls.from_list([value], _NO_VARIABLE, domain=domain)

    div, quo, rem, exquo, invert = map(_by_domain, ("div", "quo", "rem", "exquo", "invert"))
    gcd, lcm, cofactors, gcdex, half_gcdex = map(_by_domain, ("gcd", "lcm", "cofactors", "gcdex", "half_gcdex"))


def _plain(value: object) -> object:
    return value.as_expr() if isinstance(value, Element) else value


def _domains_to_try(values: Sequence[object], opt: Options) -> list[Domain]:
    """The domain of the operands, and then the same with fractions."""
    if opt.domain is not None or opt.extension:
        return [opt.domain] if ground(opt) is not None else []
    numbers = [value for value in values if isinstance(value, Surd)]
    for number in numbers:
        numbers[0]._surd_of(number)  # refuses an element of another field
    domains = [domain_of(value) for value in values if isinstance(value, Element | Poly)]
    domain: Domain = functools.reduce(Domain.unify, domains)
    if ground(domain) is None or (domain.is_Composite and set(domain.symbols) & set(opt.gens)):
        return []
    return [domain.unify(QQ)] if opt.field else [domain, domain.unify(QQ)]


def _polynomials(
    convert: Callable[[list[object], Options], tuple[list[Poly], Options]], values: Sequence[object], opt: Options
) -> tuple[list[Poly], Options]:
    operands, domains = [_plain(value) for value in values], _domains_to_try(values, opt)
    for domain in domains:
        chosen = opt.clone({"domain": domain})
        try:
            try:
                return convert(operands, chosen)
            except PolificationFailed as failure:
                numbers = failure.exprs if failure.seq else [failure.expr]
                if not all(isinstance(number, Expr) for number in numbers):
                    raise
            constants = [_Constant.of(domain.from_sympy(number), domain) for number in numbers]
            return constants, chosen.clone({"gens": (_NO_VARIABLE,), "polys": False})
        except (CoercionFailed, ValueError):
            is_constant = not any(sympy.sympify(operand).free_symbols for operand in operands)
            if domain is domains[-1] and (opt.domain is not None or is_constant):
                raise
    return convert(operands, opt)


def _proves_pairs() -> bool:
    K = QuadraticRing(2)
    return (
        sympy.cofactors(2, sqrt(2), domain=K) == (sqrt(2), sqrt(2), 1)
        and sympy.invert(K(1, 1), K(3)) == sqrt(2) - 1
        and sympy.div(K(7), K(2, 2)) == divmod(K(7), K(2, 2))
        and sympy.rem(dense(2, 1, 0, -2), x - sqrt(2)) == dense(2, 0)
    )


@hooks.add(
    "SymPy's functions of two or more expressions",
    "polys.polytools:_parallel_poly_from_expr",
    proof=_proves_pairs,
    entrances=["polys.polytools:parallel_poly_from_expr"],
    applies=anywhere,
)
def _several_operands(original: Function, exprs: Sequence[object], opt: Options) -> tuple[list[Poly], Options]:
    """Constants would be taken for integers, and sqrt(2) for a variable."""
    if len(exprs) == 2 and all(isinstance(f, Poly) for f in exprs):
        return original(exprs, opt)
    return _polynomials(original, list(exprs), opt)


@hooks.add(
    "SymPy's functions of one expression",
    "polys.polytools:_poly_from_expr",
    proof=lambda: (
        sympy.factor_list((1 + sqrt(2)) * x, domain=(K := QuadraticRing(2))) == (1 + sqrt(2), [(x, 1)])
        and sympy.content(K(2, 1)) == sqrt(2)
    ),
    entrances=["polys.polytools:poly_from_expr", "polys.polytools:factor_list", "polys.polytools:sqf_list"],
)
def _one_operand(original: Function, expr: object, opt: Options) -> tuple[Poly, Options]:
    """A constant would be taken for an integer, and sqrt(2) for a variable."""
    if isinstance(expr, Poly):
        return original(expr, opt)

    def convert(operands: list[object], chosen: Options) -> tuple[list[Poly], Options]:
        poly, chosen = original(*operands, chosen)
        return [poly], chosen

    (poly,), opt = _polynomials(convert, [expr], opt)
    return poly, opt


@hooks.add(
    "factor_list and sqf_list of an element",
    "polys.polytools:_generic_factor_list",
    proof=lambda: sympy.factor_list(z := QuadraticRing(2)(1, 1)) == (z.as_expr(), []),
    entrances=["polys.polytools:factor_list", "polys.polytools:sqf_list"],
    applies=first_is_element,
)
def _factors_of_element(
    original: Function, expr: Element, gens: Sequence[Expr], args: dict[str, object], method: str
) -> object:
    """It would become a polynomial in sqrt(2). It is a constant, as 12 is; ``z.factor()`` gives its primes."""
    return (expr.as_expr(), [], []) if args.get("frac") else (expr.as_expr(), [])


def _fold(name: str, operands: Sequence[object], gens: Sequence[Expr], args: dict[str, object]) -> Expr | Poly:
    try:
        polys, opt = polytools.parallel_poly_from_expr(operands, *gens, **args)
    except PolificationFailed as failure:  # constants, and the options name one of SymPy's own domains
        return getattr(polytools, f"{name}_list")(failure.exprs)
    if name == "gcd" and isinstance(polys[0], _Constant) and isinstance(opt.domain, QuadraticRing | QuadraticField):
        return opt.domain._content([f.rep.LC() for f in polys]).as_expr()
    result = functools.reduce(lambda f, g: getattr(f, name)(g), polys)
    return result if opt.polys else result.as_expr()


def _hook_pair_and_list(name: str, expected: Expr) -> None:
    """For two irrational numbers, and for a list, these take a short cut that knows nothing of the domain."""
    operands = [2 + 2 * sqrt(2), 3 + 3 * sqrt(2)]

    @hooks.add(
        f"{name} of expressions",
        f"polys.polytools:{name}",
        proof=lambda: getattr(sympy, name)(*operands, domain=QuadraticRing(2)) == expected,
        applies=anywhere,
    )
    def of_pair(original: Function, f: object, g: object = None, *gens: Expr, **args: Any) -> object:
        if g is None or hasattr(f, "__iter__"):
            return original(f, g, *gens, **args)
        return _fold(name, (f, g), gens, args)

    @hooks.add(
        f"{name} of a list",
        f"polys.polytools:{name}_list",
        proof=lambda: getattr(sympy, f"{name}_list")([QuadraticRing(2)(z) for z in operands]) == expected,
        applies=anywhere,
    )
    def of_list(original: Function, seq: Sequence[object], *gens: Expr, **args: Any) -> object:
        return _fold(name, list(seq), gens, args) if len(seq) else original(seq)


_hook_pair_and_list("gcd", S.One)
_hook_pair_and_list("lcm", S(6))


@hooks.add("mod_inverse", "core.intfunc:mod_inverse", proof=lambda: sympy.mod_inverse(3, QuadraticRing(2)(7)) == -2)
def _modular_inverse(original: Function, a: object, m: object) -> Expr:
    """It would return 1/a."""
    return polytools.invert(a, m)


@hooks.add(
    "the degree of an element",
    "polys.polytools:degree",
    "polys.polytools:total_degree",
    proof=lambda: sympy.degree(z := QuadraticRing(2).omega) == sympy.total_degree(z) == 0,
    applies=first_is_element,
)
def _degree(original: Function, f: Element, *gens: Expr, **gen: Expr) -> Expr:
    """sqrt(2) would count as a variable."""
    return original(S.One if f else S.Zero, *gens, **gen)


@hooks.add(
    "cancel",
    "polys.polytools:cancel",
    proof=lambda: sympy.cancel((dense(2, 1, 0, -2), dense(2, 1, (0, 1)))) == (1, dense(2, 1, (0, -1)), dense(2, 1)),
    applies=anywhere,
)
def _cancel(
    original: Function, f: Expr | Sequence[Expr | Poly], *gens: Expr, _signsimp: bool = True, **args: Any
) -> object:
    """It would forget the domain of two polynomials, and pull square roots out of coefficients."""
    is_pair = isinstance(f, tuple | Tuple) and len(f) == 2
    operands: Sequence[Expr | Poly]
    if isinstance(f, Expr) and f.free_symbols:
        operands = numerator_and_denominator(f, polytools.options.build_options(gens, args).domain)
    elif is_pair:
        operands = f
    else:
        return original(_plain(f), *gens, _signsimp=_signsimp, **args)
    try:
        parts, opt = polytools.parallel_poly_from_expr(operands, *gens, **args)
    except PolynomialError:  # such as a Piecewise
        return original(f, *gens, _signsimp=_signsimp, **args)
    top, bottom = (PolyRing(opt.gens, opt.domain).from_dict(part.rep.to_dict()) for part in parts)
    top, bottom = (Poly.from_dict(dict(part), *opt.gens, domain=opt.domain) for part in top.cancel(bottom))
    if not is_pair:
        return top.as_expr() / bottom.as_expr()
    return (S.One, top, bottom) if opt.polys else (S.One, top.as_expr(), bottom.as_expr())


@hooks.add(
    "terms_gcd",
    "polys.polytools:terms_gcd",
    proof=lambda: sympy.terms_gcd(2 * x**2 + x + sqrt(-5) * x, domain=field(-5)) == x * (2 * x + 1 + sqrt(-5)),
    applies=anywhere,
)
def _terms_gcd(original: Function, f: Expr, *gens: Expr, **args: Any) -> Expr:
    """It would stop to take out a content that the ring may not have. Then only the monomial comes out."""
    try:
        return original(_plain(f), *gens, **args)
    except NO_GCD:
        options = {name: value for name, value in args.items() if name not in ("deep", "clear")}
        exponents, rest = polytools.poly_from_expr(f, *gens, **options)[0].terms_gcd()
        return sympy.Mul(*map(pow, rest.gens, exponents), rest.as_expr())
