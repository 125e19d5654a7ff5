"""Hooks on SymPy's algorithms for polynomials and matrices."""

from __future__ import annotations

from collections.abc import Callable

from sympy import QQ, ZZ, Poly, Rational, roots, solve_poly_system, sqrt
from sympy.polys.domains.domain import Domain
from sympy.polys.fields import FracElement, FracField
from sympy.polys.matrices import DomainMatrix, normalforms
from sympy.polys.polyclasses import DMP
from sympy.polys.polyoptions import Options
from sympy.polys.rings import PolyElement

from qring.errors import NotPrincipalError
from qring.quadratic._element import QuadraticInteger
from qring.quadratic._field import NO_GCD, QuadraticField
from qring.quadratic._ring import QuadraticRing
from qring.quadratic._surd import Surd
from qring.quadratic.sympy_bridge import _polynomials
from qring.quadratic.sympy_bridge._hooks import Function, Hooks, Ours, ground, over
from qring.quadratic.sympy_bridge._polynomials import Dense, Factors
from qring.quadratic.sympy_bridge._samples import dense, homogeneous, sparse, x, y

hooks = Hooks()

RingOrField = QuadraticRing | QuadraticField
Term = tuple[tuple[int, ...], QuadraticInteger]


def _methods(*names: str) -> list[str]:
    """Those of dense and of sparse polynomials."""
    return [f"polys.{owner}.{name}" for owner in ("polytools:Poly", "rings:PolyElement") for name in names]


_over_ring, _over_either = over(QuadraticRing), over(RingOrField)

# SymPy asks "does b divide a?" by a % b, which a ring that is not norm-Euclidean refuses.


@hooks.add(
    "dividing dense polynomials",
    "polys.densearith:dup_rr_div",
    proof=lambda: dense(-5, 6, 1).div(dense(-5, (1, 1), 0), auto=False) == (dense(-5, (1, -1)), dense(-5, 1)),
    applies=_over_ring,
)
def _dense_division(original: Function, f: Dense, g: Dense, K: QuadraticRing) -> tuple[Dense, Dense]:
    return _polynomials.divide(f, g)


@hooks.add(
    "dividing sparse polynomials",
    "polys.rings:PolyElement._term_div",
    proof=lambda: sparse(-5, 6, 1).div(sparse(-5, (1, 1), 0)) == (sparse(-5, (1, -1)), 1),
    entrances=["polys.rings:PolyElement.div", "polys.rings:PolyElement.rem"],
    applies=_over_ring,
)
def _term_division(original: Function, self: PolyElement) -> Callable[[Term, Term], Term | None]:
    def divide_terms(top: Term, bottom: Term) -> Term | None:
        monomial, coefficient = self.ring.monomial_div(top[0], bottom[0]), top[1]._over(bottom[1])
        return None if monomial is None or coefficient is None else (monomial, coefficient)

    return divide_terms


@hooks.add(
    "dividing sparse polynomials by a constant",
    "polys.rings:PolyElement.quo_ground",
    proof=lambda: sparse(-5, 6, 1).quo_ground(QuadraticRing(-5)(1, 1)) == sparse(-5, (1, -1), 0),
    applies=_over_ring,
)
def _ground_division(original: Function, f: PolyElement, x: object) -> PolyElement:
    if not x:
        return original(f, x)
    quotients = ((monomial, z._over(f.ring.domain(x))) for monomial, z in f.iterterms())
    return f.new([term for term in quotients if term[1] is not None])


# SymPy takes gcds two at a time, and over a field stops at the first 1. Two coefficients may have none when all do.


@hooks.add(
    "contents in one variable",
    "polys.densetools:dup_content",
    proof=lambda: dense(-5, 4, (2, 2), 6).primitive() == (2, dense(-5, 2, (1, 1), 3)),
    entrances=["polys.polytools:Poly.primitive", "polys.matrices.domainmatrix:DomainMatrix.content"],
    applies=_over_either,
)
def _univariate_content(original: Function, f: Dense, K: RingOrField) -> Surd:
    return K._content(f)


@hooks.add(
    "contents in several variables",
    "polys.densetools:dmp_ground_content",
    proof=lambda: homogeneous(-5, 4, (2, 2), 6).content() == 2,
    entrances=["polys.polytools:Poly.content", "polys.polytools:Poly.primitive"],
    applies=_over_either,
)
def _multivariate_content(original: Function, f: Dense, u: int, K: RingOrField) -> Surd:
    return K._content(DMP(f, K, u).coeffs())


@hooks.add(
    "contents of sparse polynomials",
    "polys.rings:PolyElement.content",
    proof=lambda: sparse(-5, 6, (2, 2), 4).content() == 2,
    applies=_over_either,
)
def _sparse_content(original: Function, f: PolyElement) -> Surd:
    return f.ring.domain._content(list(f.values()))


@hooks.add(
    "gcds of polynomials",
    "polys.euclidtools:dmp_inner_gcd",
    proof=lambda: dense(-5, 2, (1, 1), 0).gcd(dense(-5, 1, 0, 0)) == dense(-5, 1, 0),
    entrances=_methods("gcd", "cofactors"),
)
def _cofactors(original: Function, f: Dense, g: Dense, u: int, K: Domain) -> object:
    """Contents that are not principal would stop a gcd that exists, and an order that is not maximal would not."""
    ring = ground(K)
    if not isinstance(ring, QuadraticRing) or K.is_Field:
        return original(f, g, u, K)
    if not (DMP(f, K, u).is_ground and DMP(g, K, u).is_ground):
        _polynomials.require_maximal(ring, "gcds")
    try:
        return original(f, g, u, K)
    except NotPrincipalError:
        if K is not ring or not ring.is_maximal:
            raise
    return _polynomials.cofactors_by_ideals(f, g, u, ring)


# Rational functions


@hooks.add(
    "cancelling dense polynomials",
    "polys.euclidtools:dmp_cancel",
    proof=lambda: dense(-5, 2, 0).cancel(dense(-5, (1, 1), 0), include=True) == (dense(-5, (1, -1)), dense(-5, 3)),
    entrances=["polys.polytools:Poly.cancel"],
    applies=_over_either,
)
def _dense_cancel(original: Function, f: Dense, g: Dense, u: int, K: RingOrField, include: bool = True) -> object:
    """A fraction has lowest terms even where the ring has no gcds."""
    try:
        return original(f, g, u, K, include)
    except NO_GCD:
        ring = K.poly_ring(*(f"x{i}" for i in range(u + 1))).ring
    parts = _polynomials.cancelled(ring.from_list(f), ring.from_list(g))
    top, bottom = (part.to_dense() for part in parts)
    return (top, bottom) if include else (K.get_ring().one, K.get_ring().one, top, bottom)


@hooks.add(
    "cancelling sparse polynomials",
    "polys.rings:PolyElement.cancel",
    proof=lambda: sparse(-5, 2, 0).cancel(sparse(-5, (1, 1), 0)) == (sparse(-5, (1, -1)), 3),
    applies=_over_either,
)
def _sparse_cancel(original: Function, self: PolyElement, g: PolyElement) -> tuple[PolyElement, PolyElement]:
    """A sparse fraction has lowest terms too, where the ring has no gcds."""
    return _polynomials.cancelled(self, g)


@hooks.add(
    "rational functions",
    "polys.fields:FracElement.raw_new",
    proof=lambda: (f := FracField([x], QuadraticRing(2))(sparse(2, (1, 1), 0))) ** -1 == 1 / f,
    entrances=["polys.fields:FracElement.__init__"],
    applies=over(Ours),
)
def _normal_fraction(
    original: Function, f: FracElement, numer: PolyElement, denom: PolyElement | None = None
) -> FracElement:
    """Fractions are compared term by term, so powers and constants that skip the normal form would be unequal."""
    if numer and denom and (f.field.domain.is_Field or denom != 1):
        numer, denom = _polynomials.scaled_fraction(numer, denom)
    return original(f, numer, denom)


# Factors and roots


@hooks.add(
    "factoring in one variable",
    "polys.factortools:dup_factor_list",
    proof=lambda: dense(2, 3, 0, -6).factor_list() == (3, [(dense(2, 1, (0, sign)), 1) for sign in (-1, 1)]),
    entrances=[*_methods("factor_list"), "polys.polytools:Poly.factor_list_include"],
    applies=_over_either,
)
def _univariate_factors(original: Function, f: Dense, K0: RingOrField) -> tuple[Surd, Factors]:
    """Over the ring the polynomial would come back unfactored, and over the field, slowly."""
    if isinstance(K0, QuadraticField):
        return _polynomials.factor_over_field(f, K0)
    return _polynomials.decompose(f, 0, K0, _polynomials.factor_over_field)


@hooks.add(
    "factoring in several variables",
    "polys.factortools:dmp_factor_list",
    proof=lambda: homogeneous(2, 1, (0, 2), 2).factor_list() == (1, [(homogeneous(2, 1, (0, 1)), 2)]),
    entrances=[*_methods("factor_list"), "polys.polytools:Poly.factor_list_include"],
    applies=_over_either,
)
def _multivariate_factors(original: Function, f: Dense, u: int, K0: RingOrField) -> tuple[Surd, Factors]:
    """Over the ring the polynomial would come back unfactored."""

    def over_field(g: Dense, scalars: QuadraticField) -> tuple[Surd, Factors]:
        whole = DMP(g, scalars, u)  # made monic, so that no gcd is sought for its content
        return whole.LC(), _polynomials.in_sympys_order(original(whole.monic().to_list(), u, scalars)[1])

    if not u:
        return original(f, u, K0)
    return over_field(f, K0) if isinstance(K0, QuadraticField) else _polynomials.decompose(f, u, K0, over_field)


@hooks.add(
    "squarefree parts in one variable",
    "polys.sqfreetools:dup_sqf_list",
    proof=lambda: dense(2, (1, 1), 0, 0).sqf_list() == (1 + sqrt(2), [(dense(2, 1, 0), 2)]),
    entrances=[*_methods("sqf_list"), "polys.polytools:Poly.sqf_list_include"],
    applies=_over_ring,
)
def _univariate_squarefree(original: Function, f: Dense, K: QuadraticRing, all: bool = False) -> tuple[Surd, Factors]:
    """They would be wrong by a unit."""
    return _polynomials.decompose(f, 0, K, lambda g, scalars: original(g, scalars, all))


@hooks.add(
    "squarefree parts in several variables",
    "polys.sqfreetools:dmp_sqf_list",
    proof=lambda: homogeneous(2, (1, 1), (2, 2), (1, 1)).sqf_list() == (1 + sqrt(2), [(homogeneous(2, 1, 1), 2)]),
    entrances=[*_methods("sqf_list"), "polys.polytools:Poly.sqf_list_include"],
    applies=_over_ring,
)
def _multivariate_squarefree(
    original: Function, f: Dense, u: int, K: QuadraticRing, all: bool = False
) -> tuple[Surd, Factors]:
    """They would be wrong by a unit here too."""
    if not u:
        return original(f, u, K, all)
    return _polynomials.decompose(f, u, K, lambda g, scalars: original(g, u, scalars, all))


@hooks.add(
    "testing for repeated factors",
    "polys.sqfreetools:dmp_sqf_p",
    proof=lambda: dense(-5, 2, (1, 1)).is_sqf and not dense(-5, 2, (1, 1), 0, 0).is_sqf,
    applies=_over_ring,
)
def _is_squarefree(original: Function, f: Dense, u: int, K: QuadraticRing) -> bool:
    """Constants do not count, so the field decides, where the ring might have no gcd."""
    return original(_polynomials.in_field(f, u, K), u, K.get_field())


@hooks.add(
    "roots by radicals",
    "polys.polyroots:preprocess_roots",
    proof=lambda: roots(dense(-5, 2, (1, 1))) == {-Rational(1, 2) - sqrt(-5) / 2: 1},
)
def _before_roots(original: Function, poly: Poly) -> object:
    """It would stop to divide out a content that the ring may not have."""
    try:
        return original(poly)
    except NO_GCD:
        return original(poly.retract())


@hooks.add(
    "systems of two equations",
    "solvers.polysys:solve_biquadratic",
    proof=lambda: len(solve_poly_system([2 * v - 1 - sqrt(-5) for v in (x, y)], domain=QuadraticRing(-5))) == 1,
)
def _two_equations(original: Function, f: Poly, g: Poly, opt: Options) -> object:
    """It would stop at a gcd that the ring may not have, of which it needs only the degree."""
    return original(f.to_field(), g.to_field(), opt)


@hooks.add(
    "isolating roots",
    "polys.rootoftools:ComplexRootOf._get_roots",
    proof=lambda: dense(2, 1, (0, -1)).real_roots() == [sqrt(2)],
    entrances=["polys.polytools:Poly.real_roots", "polys.polytools:Poly.all_roots"],
    applies=_over_either,
)
def _roots(original: Function, cls: type, method: str, poly: Poly, radicals: bool) -> object:
    """``all_roots`` and ``real_roots`` would be refused."""
    poly = poly.monic()
    return original(cls, method, poly.set_domain(QQ) if all(c in QQ for c in poly.rep.coeffs()) else poly, radicals)


@hooks.add(
    "norms of polynomials",
    "polys.polytools:Poly.lift",
    proof=lambda: dense(2, 1, (0, 1)).lift() == Poly(x**2 - 2, x, domain=ZZ),
    applies=_over_ring,
)
def _lift(original: Function, f: Poly) -> Poly:
    """It would be refused."""
    return original(f.to_field()).set_domain(ZZ)


# Matrices


def _proves_smith_form() -> bool:
    ring = QuadraticRing(-1)
    matrix = DomainMatrix.diag([ring(1, 1), ring(1, 2)], ring).to_dense()
    form, left, right = normalforms.smith_normal_decomp(matrix)
    return form.diagonal() == [1, ring(3, 1)] and (left * matrix * right).to_list() == form.to_list()


@hooks.add(
    "Smith forms",
    "polys.matrices.normalforms:_smith_normal_decomp",
    proof=_proves_smith_form,
    entrances=[f"polys.matrices.normalforms:{name}" for name in ("invariant_factors", "smith_normal_decomp")],
    applies=_over_ring,
)
def _smith_form(original: Function, m: Dense, domain: QuadraticRing, shape: tuple[int, int], full: bool) -> object:
    """The invariant factors would not all be canonical."""
    result = original(m, domain, shape, full)
    invariants = result[0] if full else result
    units = [domain.canonical_unit(z) for z in invariants]
    invariants = tuple(unit * z for unit, z in zip(units, invariants, strict=True))
    if not full:
        return invariants
    left, right = ([[domain(z) for z in row] for row in matrix] for matrix in result[1:])
    left[: len(units)] = [[unit * z for z in row] for unit, row in zip(units, left, strict=False)]
    return invariants, left, right
