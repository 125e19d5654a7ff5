"""Hooks for residue fields. SymPy's code for finite fields assumes integers, and the rest assumes characteristic 0."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import sympy
from sympy import Expr, Mul, Poly
from sympy.polys import polytools
from sympy.polys.densearith import dmp_mul, dmp_neg, dmp_pow, dmp_quo, dup_mul
from sympy.polys.densebasic import dmp_ground_p, dmp_zero_p, dup_strip
from sympy.polys.densetools import dmp_diff, dmp_diff_in
from sympy.polys.dispersion import dispersionset
from sympy.polys.domains.domain import Domain
from sympy.polys.euclidtools import dmp_gcd, dmp_resultant
from sympy.polys.matrices import DomainMatrix
from sympy.polys.polyerrors import DomainError
from sympy.polys.polyoptions import Options
from sympy.polys.rings import PolyElement, PolyRing

from polyff._runtime.advice import Call, Message
from qring.quadratic._quotients.field import ResidueField
from qring.quadratic._quotients.field_element import ResidueFieldElement
from qring.quadratic._quotients.residues import QuadraticResidues
from qring.quadratic.sympy_bridge import _galois
from qring.quadratic.sympy_bridge._hooks import Function, Hooks, anywhere, as_domain, finding, ground, over
from qring.quadratic.sympy_bridge._polynomials import Dense, Factors, numerator_and_denominator
from qring.quadratic.sympy_bridge._samples import four, modulo_two, refuses, x, y
from qring.quadratic.sympy_bridge._stopping import stoppably

hooks = Hooks()

_over_field, _in_arguments = over(ResidueField), finding(ResidueField)


def _reduced(f: Dense, K: ResidueField) -> Dense:
    """SymPy can leave a leading zero in characteristic p, and FLINT aborts on the roots of a zero polynomial."""
    return dup_strip([K.convert(c) for c in f])


def _flint(work: Function, K: ResidueField, *operands: Dense) -> Any:
    """A function of ``_galois``, on reduced lists of coefficients. Its result is still in pairs."""
    field = K._p, K._ring.discriminant if K._w is None else None
    pairs = [[(c._a, c._b) for c in reversed(f)] for f in operands]
    is_quick = _galois.is_quick(field, max(map(len, operands)), factoring=len(operands) == 1)
    return stoppably(is_quick, work, field, *pairs)


def _dense(K: ResidueField, pairs: _galois.Pairs) -> Dense:
    return [ResidueFieldElement(K, a, b) for a, b in reversed(pairs)]


def _require_one_variable(level: int, K: Domain) -> None:
    if level or K.is_Composite:  # not a DomainError, which SymPy takes to mean that there are no factors
        raise NotImplementedError(f"over {ground(K)}, only a polynomial in one variable has its factors found")


def _parts(work: Function, f: Dense, K: Domain) -> tuple[ResidueFieldElement, Factors]:
    """The leading coefficient, and the monic parts that the work finds."""
    _require_one_variable(0, K)
    f = _reduced(f, K)
    if len(f) < 2:
        return (f[0] if f else K.zero), []
    return f[0], [(_dense(K, part), exponent) for part, exponent in _flint(work, K, f)]


# Through FLINT. SymPy's own division and gcd are right, but slow.


@hooks.add("dividing polynomials", "polys.densearith:dup_ff_div", proof=None, applies=_over_field)
def _division(original: Function, f: Dense, g: Dense, K: ResidueField) -> tuple[Dense, ...]:
    f, g = _reduced(f, K), _reduced(g, K)
    if not g or len(f) < len(g):
        return original(f, g, K)
    return tuple(_dense(K, part) for part in _flint(_galois.divide, K, f, g))


@hooks.add("gcds of polynomials", "polys.euclidtools:dup_ff_prs_gcd", proof=None, applies=_over_field)
def _cofactors(original: Function, f: Dense, g: Dense, K: ResidueField) -> tuple[Dense, ...]:
    f, g = _reduced(f, K), _reduced(g, K)
    if not (f and g):
        return original(f, g, K)
    return tuple(_dense(K, part) for part in _flint(_galois.cofactors, K, f, g))


@hooks.add(
    "factoring modulo a prime",
    "polys.factortools:dup_factor_list",
    proof=lambda: modulo_two(1, 1, 1).factor_list() == (1, [(modulo_two(1, (a, 1)), 1) for a in (0, 1)]),
    entrances=["polys.polytools:Poly.factor_list", "polys.rings:PolyElement.factor_list"],
    applies=_in_arguments,
)
def _factors(original: Function, f: Dense, K0: Domain) -> tuple[ResidueFieldElement, Factors]:
    """The polynomial would come back unfactored."""
    lead, factors = _parts(_galois.factor, f, K0)
    return lead, sorted(factors, key=lambda factor: (len(factor[0]), factor[1], factor[0]))


@hooks.add(
    "squarefree factors modulo a prime",
    "polys.sqfreetools:dup_sqf_list",
    proof=lambda: modulo_two(1, 0, (1, 1)).sqf_list() == (1, [(modulo_two(1, (0, 1)), 2)]),
    entrances=["polys.polytools:Poly.sqf_list", "polys.rings:PolyElement.sqf_list"],
    applies=_in_arguments,
)
def _squarefree(original: Function, f: Dense, K: Domain, all: bool = False) -> tuple[ResidueFieldElement, Factors]:
    """Yun's method would miss the p-th powers, whose derivative is zero."""
    lead, parts = _parts(_galois.squarefree, f, K)
    if all and parts:
        by_exponent = {exponent: part for part, exponent in parts}
        parts = [(by_exponent.get(exponent, [K.one]), exponent) for exponent in range(1, parts[-1][1] + 1)]
    return lead, parts


@hooks.add(
    "squarefree parts modulo a prime",
    "polys.sqfreetools:dup_sqf_part",
    proof=lambda: modulo_two(1, 0, 1).sqf_part() == modulo_two(1, 1),
    entrances=["polys.polytools:Poly.sqf_part", "polys.rings:PolyElement.sqf_part"],
    applies=_in_arguments,
)
def _radical(original: Function, f: Dense, K: Domain) -> Dense:
    """The p-th powers would be dropped."""
    lead, parts = _parts(_galois.squarefree, f, K)
    radical = [K.one] if lead else []
    for part, _ in parts:
        radical = dup_mul(radical, part, K)
    return radical


@hooks.add(
    "testing for repeated factors modulo a prime",
    "polys.sqfreetools:dmp_sqf_p",
    proof=lambda: not modulo_two(1, 0, 1).is_sqf,
    applies=_in_arguments,
)
def _is_squarefree(original: Function, f: Dense, u: int, K: Domain) -> bool:
    """A p-th power would pass. A repeated factor is one that divides every partial derivative."""
    _require_one_variable(0, K)
    common = f
    for variable in range(u + 1):
        common = dmp_gcd(common, dmp_diff_in(f, 1, variable, u, K), u, K)
    return dmp_ground_p(common, None, u)


@hooks.add(
    "refusing to factor in several variables modulo a prime",
    "polys.factortools:dmp_factor_list",
    "polys.sqfreetools:dmp_sqf_list",
    "polys.sqfreetools:dmp_sqf_part",
    proof=lambda: refuses(NotImplementedError, modulo_two(1, 0, 1).homogenize(y).factor_list),
    applies=_in_arguments,
)
def _in_one_variable(original: Function, f: Dense, u: int, K: Domain, *rest: bool, **options: bool) -> object:
    """SymPy has no method for its own finite fields either."""
    _require_one_variable(u, K)
    return original(f, u, K, *rest, **options)


@hooks.add(
    "roots modulo a prime",
    "polys.polytools:Poly.ground_roots",
    "polys.polyroots:roots",
    proof=lambda: sympy.roots(f := modulo_two(1, 1, 1, 1)) == f.ground_roots() == {1: 3},
    applies=lambda arguments, options: anywhere(arguments, options, _in_arguments),
)
def _roots(original: Function, f: Expr | Poly, *gens: Expr, multiple: bool = False, **args: Any) -> object:
    """``roots`` would give complex numbers, and ``ground_roots`` would factor the whole polynomial."""
    poly = Poly(f, *gens, **args)
    _require_one_variable(poly.rep.lev, poly.domain)
    linear = _parts(_galois.linear_factors, poly.rep.to_list(), poly.domain)[1]
    found = {root.as_expr(): count for root, count in sorted((-part[1], count) for part, count in linear)}
    return [root for root, count in found.items() for _ in range(count)] if multiple else found


# Expressions


def _factored(expr: Expr | Poly, gens: Sequence[Expr], domain: Domain | None, method: str) -> tuple[Expr, Any, Any]:
    """The constant, and the factors of the numerator and of the denominator in lowest terms."""
    if isinstance(expr, Poly):
        constant, factors = getattr(Poly(expr, *gens, domain=domain), f"{method}_list")()
        return constant, factors, []
    parts = numerator_and_denominator(sympy.sympify(expr, strict=True), domain)
    top, bottom = polytools.parallel_poly_from_expr(parts, *gens, domain=domain)[0]
    top, bottom = (Poly(part.rep.to_dict(), *part.gens, domain=domain) for part in (top, bottom))
    top = top.quo_ground(bottom.rep.LC())
    _, top, bottom = top.cofactors(bottom.monic())
    (constant, above), (_, below) = (getattr(part, f"{method}_list")() for part in (top, bottom))
    return constant, above, below


@hooks.add(
    "factor and sqf of an expression modulo a prime",
    "polys.polytools:_symbolic_factor",
    proof=lambda: sympy.factor(x**2 + (w := four()(0, 1).as_expr()) + 1, domain=four()) == (x + w) ** 2,
    entrances=["polys.polytools:factor", "polys.polytools:sqf"],
    applies=_in_arguments,
)
def _product(original: Function, expr: object, opt: Options, method: str) -> object:
    """A constant would be taken out first, though it may be the 1/2 of (1 + sqrt(5))/2 modulo 2."""
    if not isinstance(expr, Expr | Poly):
        return original(expr, opt, method)
    constant, above, below = _factored(expr, opt.gens, opt.domain, method)
    product = Mul(*(f.as_expr() ** e for f, e in above), *(f.as_expr() ** -e for f, e in below))
    return polytools._keep_coeff(constant, product)


@hooks.add(
    "factor_list and sqf_list of an expression modulo a prime",
    "polys.polytools:_generic_factor_list",
    proof=lambda: sympy.factor_list(x**2 / 3 + 1, domain=four()) == (1, [(x + 1, 2)]),
    entrances=["polys.polytools:factor_list", "polys.polytools:sqf_list"],
    applies=lambda arguments, options: anywhere(arguments[1:], options, _in_arguments),
)
def _factor_list(original: Function, expr: Expr, gens: Sequence[Expr], args: dict[str, Any], method: str) -> object:
    """The constant would be taken out first here too, and never be reduced."""
    polytools.options.allowed_flags(args, ["frac", "polys"])
    opt = polytools.options.build_options(gens, args)
    constant, *sides = _factored(expr, opt.gens, opt.domain, method)
    if sides[1] and not opt.frac:
        raise sympy.PolynomialError(f"a polynomial expected, got {expr}")
    if not (opt.polys or isinstance(expr, Poly)):
        sides = [[(f.as_expr(), exponent) for f, exponent in side] for side in sides]
    return (constant, *sides) if opt.frac else (constant, sides[0])


# Where a derivative loses terms


@hooks.add(
    "derivatives modulo a prime",
    "polys.rings:PolyElement.diff",
    proof=lambda: not ((t := PolyRing([x], four()).gens[0]) ** 2).diff(t),
    applies=_in_arguments,
)
def _derivative(original: Function, f: PolyElement, x: object) -> PolyElement:
    """Terms with the coefficient zero would be kept."""
    result = original(f, x)
    result.strip_zero()
    return result


@hooks.add(
    "discriminants modulo a prime",
    "polys.euclidtools:dmp_discriminant",
    proof=lambda: modulo_two((0, 1), 1, 1).discriminant() == 1,
    entrances=["polys.polytools:Poly.discriminant", "polys.rings:PolyElement.discriminant"],
    applies=_in_arguments,
)
def _discriminant(original: Function, f: Dense, u: int, K: Domain) -> object:
    """If p divides the degree n, the resultant with the derivative lacks a power of the leading coefficient."""
    n, derivative = len(f) - 1, dmp_diff(f, 1, u, K)
    if dmp_zero_p(derivative, u) or len(derivative) == n:
        return original(f, u, K)
    lead = dmp_pow(f[:1], n - len(derivative), u, K)
    value = dmp_quo(dmp_mul([dmp_resultant(f, derivative, u, K)], lead, u, K), f[:1], u, K)
    value = dmp_neg(value, u, K) if n % 4 >= 2 else value
    return value[0] if value else K.zero


# What has no meaning, or only a wrong method


_NEED_CHARACTERISTIC_ZERO = """
    sturm count_roots nroots real_roots all_roots root which_real_roots which_all_roots gff_list nth_power_roots_poly
"""


@hooks.add(
    "refusing what needs characteristic 0",
    *(f"polys.polytools:Poly.{name}" for name in _NEED_CHARACTERISTIC_ZERO.split()),
    "polys.rings:PolyElement.sturm",
    "polys.rings:PolyElement.gff_list",
    "polys.polyroots:preprocess_roots",
    "polys.dispersion:dispersionset",
    "polys.matrices.domainmatrix:DomainMatrix.qr",
    "solvers.solvers:solve",
    "solvers.solveset:solveset",
    "solvers.polysys:solve_biquadratic",
    "solvers.polysys:solve_generic",
    "solvers.polysys:solve_triangulated",
    proof=lambda: refuses(DomainError, (f := modulo_two(1, 1, 0)).sturm, f.nroots, lambda: dispersionset(f)),
    applies=lambda arguments, options: anywhere(arguments, options, _in_arguments),
)
def _characteristic_zero(original: Function, /, *arguments: object, **options: object) -> None:
    """They would order the elements, or work on their lifts."""
    problem = f"SymPy's {original.__name__} needs characteristic 0, so it is not for a residue field; "
    raise DomainError(Message(problem, Call("f.ground_roots()"), " gives the roots in the field"))


# Matrices


_QUOTIENTS = {QuadraticResidues, ResidueField}


def _takes_quotient(arguments: Sequence[object], options: Mapping[str, object]) -> bool:
    return not _QUOTIENTS.isdisjoint(map(type, (*arguments, *options.values())))


@hooks.add(
    "matrices modulo a prime",
    *(
        f"polys.matrices.domainmatrix:DomainMatrix.{name}"
        for name in ("__new__", "convert_to", "diag", "eye", "zeros", "ones")
    ),
    proof=lambda: DomainMatrix([[1, 3], [1, 1]], (2, 2), four()._ring.residues(2)).rank() == 1,
    applies=_takes_quotient,
)
def _matrix(original: Function, *arguments: Any, **options: Any) -> DomainMatrix:
    """``K.residues(P)`` would not pass for a domain, and entries that are not yet residues would stay unreduced."""
    matrix = original(*map(as_domain, arguments), **{name: as_domain(value) for name, value in options.items()})
    reduced = {place: entry for place, value in matrix.to_dok().items() if (entry := matrix.domain(value))}
    return matrix.from_rep(matrix.rep.from_dok(reduced, matrix.shape, matrix.domain))
