"""All of SymPy's interface gives the same over a residue field as over GF(p), or as in characteristic 0, reduced."""

import functools

import flint
import pytest
import sympy
from sympy import GF, QQ, Expr, Poly, sqrt
from sympy.abc import u, x, y
from sympy.polys.polyerrors import CoercionFailed, DomainError, PolynomialError

from qring import QuadraticRing
from tests.qring.quadratic.sympy_bridge.test_differences import INVARIANTS, answered
from tests.qring.quadratic.sympy_bridge.walk import Samples, members

# The ring, its prime, and an integer in the class of sqrt(d). Modulo a conductor's prime any will do.
CASES = {
    "split": (QuadraticRing(2), (103, "w - 38"), 38),
    "inert": (QuadraticRing(2), (101,), None),
    "ramified": (QuadraticRing(103), (103, "w"), 0),
    "conductor": (QuadraticRing(2, conductor=103), (103, "w"), 1),
}

REFUSED = {
    DomainError: """
        sturm count_roots nroots real_roots all_roots root which_real_roots which_all_roots gff_list qr
        nth_power_roots_poly dispersion dispersionset lift norm sqf_norm
    """,
    TypeError: "trunc rem_ground trunc_ground",  # a field has no remainders
    PolynomialError: "get_modulus",
    CoercionFailed: "set_modulus",  # to another characteristic
    NotImplementedError: "to_dfm",
}
IN_ONE_VARIABLE = "factor factor_list factor_list_include is_irreducible sqf sqf_list sqf_list_include sqf_part"


class Comparison:
    def __init__(self, case):
        self.ring, generators, root = CASES[case]
        self.k = self.ring.residue_field(self.ring.ideal(*generators))
        self.p = self.k.characteristic()
        self.large = flint.fq_default_ctx(self.p, 4)  # expressions are compared at a point of this field
        g = self.large.gen()
        self.values = {x: g + 3, y: g**2 - 5, u: g**3 + g}
        self.values[sqrt(self.ring.d)] = self.large(self.ring.d).sqrt() if root is None else self.large(root)
        self.w = self.ring.omega.as_expr() + 7  # with this, the samples factor as they do in characteristic 0
        self.oracle = QQ.algebraic_field(sqrt(self.ring.d)) if root is None else GF(self.p)
        self.oracles_w = self.w if root is None else self.w.subs(sqrt(self.ring.d), root)

    def at(self, e):
        if e in self.values:
            return self.values[e]
        if e.is_Rational:
            return self.large(e.p) / e.q
        if e.is_Pow:
            return self.at(e.base) ** int(e.exp)
        assert e.is_Add or e.is_Mul, e
        return (sum if e.is_Add else sympy.prod)([self.at(part) for part in e.args])

    def congruent(self, ours, theirs):
        if isinstance(ours, list) and isinstance(theirs, list):
            return len(ours) == len(theirs) and all(map(self.congruent, ours, theirs))
        if ours != theirs and isinstance(ours, Expr) and isinstance(theirs, Expr):
            return self.at(ours) == self.at(theirs)
        return ours == theirs

    def normal(self, name, value):
        """What is left of a result whose order or constant factor is a matter of choice."""
        member = name.partition(".")[2]
        if member == "str":
            return sympy.parse_expr(value)
        if member == "sqf_part":  # over GF(p), SymPy's is not always monic
            return value / Poly(value, x).LC()
        if member == "ground_roots":
            return sympy.prod((x - root) ** count for root, count in value)
        if member == "charpoly_factor_list":
            return sympy.prod(Poly(factor, x).as_expr() ** count for factor, count in value)
        if member == "cancel":
            return sympy.prod(value[:-1]) / value[-1]
        if name in ("FracElement.numer", "FracElement.denom"):  # our denominators are monic
            return value / Poly(value, x, y).LC()
        if name == "FracElement.sort_key":
            return [[monomial for monomial, _ in terms] for _, terms in value]
        if member in ("cancel_denom", "nullspace"):
            return INVARIANTS[member](*value)
        return value

    @functools.cache  # noqa: B019
    def samples(self, shape):
        pairs = (self.k, self.w), (self.oracle, self.oracles_w), (self.ring.get_field(), self.w)
        return [Samples(domain, w, shape, False) for domain, w in pairs]

    def agrees(self, name, shape):
        """Where SymPy's own domain refuses, our field of characteristic 0 is asked, which is tested against it."""
        member, (own, oracle, second) = name.partition(".")[2], self.samples(shape)
        ours = own.outcome(name)
        if any(member in names.split() and isinstance(ours, error) for error, names in REFUSED.items()):
            return True
        if shape == 1 and member in IN_ONE_VARIABLE.split():
            return isinstance(ours, NotImplementedError)
        if member == "canonical_unit":
            return own.domain(ours) * own.f.LC == 1
        theirs = oracle.outcome(name)
        if not answered(ours):
            return not answered(theirs)
        if not answered(theirs) or theirs is NotImplemented or member == "str":
            theirs = second.outcome(name)
        return answered(theirs) and self.congruent(self.normal(name, ours), self.normal(name, theirs))


@pytest.mark.parametrize(
    "case", ["split", *(pytest.param(case, marks=pytest.mark.slow) for case in ("inert", "ramified", "conductor"))]
)
def test_every_difference_is_intended(case):
    comparison = Comparison(case)
    assert [(name, shape) for shape in range(3) for name in members() if not comparison.agrees(name, shape)] == []
