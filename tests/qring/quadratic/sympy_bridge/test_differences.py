"""All of SymPy's interface gives the same over our domains as over its own, but for the table in docs/sympy.md."""

import functools
import math
import re
from itertools import chain

import pytest
import sympy
from sympy import EX, QQ, QQ_I, ZZ_I, Expr, Poly, sqrt
from sympy.abc import x
from sympy.polys.matrices.exceptions import DMError
from sympy.polys.polyerrors import BasePolynomialError

from qring import QuadraticRing
from qring.errors import NotEuclideanError, NotPrincipalError
from qring.quadratic.sympy_bridge._hooks import TESTED_SYMPY
from tests.processes import ROOT
from tests.qring.quadratic.sympy_bridge.walk import POINTS, Samples, at, close, members, same

# What refuses every quadratic ring, as it refuses ZZ_I: it is for ZZ, QQ or a finite field, or is not implemented.
FOR_OTHER_DOMAINS = {"intervals", "refine_root", "galois_group", "make_monic_over_integers_by_scaling_roots", "gff"}
FOR_OTHER_DOMAINS |= {"get_modulus", "set_modulus", "lll", "lll_transform", "to_dfm", "coeff", "compose", "same_root"}

QUICK = [(-1, 1, "ZZ_I"), (-1, 1, "QQ_I"), (2, 1, "ring")]
SLOW = [(d, 1, kind) for d in (5, -3, -7, 14, -5, -15) for kind in ("ring", "field")]
SLOW += [(2, 1, "field"), (5, 2, "ring"), (-3, 3, "ring"), (-3, 2, "field")]


@functools.cache
def table():
    """Each row's title, with the comparisons and the names that it is for."""
    text = (ROOT / "docs" / "sympy.md").read_text(encoding="utf-8").partition("## Intended differences")[2]
    rows = [line.split(" | ") for line in re.findall(r"^\| (.*) \|$", text, re.MULTILINE)[1:]]
    return {title: (against.split(", "), re.findall(r"`(\w+)`", names)) for title, against, names, _ in rows}


def answered(*outcomes):
    return not any(isinstance(outcome, Exception) for outcome in outcomes)


def multiples(ours, theirs):
    """Each part of one is a constant multiple of that part of the other. Factors may come in another order."""
    if isinstance(ours, list):
        remaining = list(theirs)
        for part in ours:
            matches = [other for other in remaining if type(other) is type(part) or isinstance(part, Expr)]
            if (match := next((other for other in matches if multiples(part, other)), None)) is None:
                return False
            remaining.remove(match)
        return not remaining
    if not isinstance(ours, Expr) or not isinstance(theirs, Expr):
        return type(ours) is type(theirs)
    (a, b), (c, d) = ([at(side, point) for point in POINTS] for side in (ours, theirs))
    return bool(a) == bool(c) and close(a * d, b * c)


def over(rows, divisor):
    return [over(row, divisor) for row in rows] if isinstance(rows, list) else rows / divisor


def product(factors):
    return math.prod(factor**exponent for factor, exponent in factors)


# What must stay the same when the constant factors differ
INVARIANTS = {
    "primitive": lambda content, rest: over(rest, 1 / content),
    "extract_ground": lambda common, f, g: [common * f, common * g],
    "clear_denoms": lambda denominator, rest: over(rest, denominator),
    "clear_denoms_rowwise": lambda diagonal, rows: [over(row, diagonal[i][i]) for i, row in enumerate(rows)],
    "rat_clear_denoms": lambda f, g: f / g,
    "cancel": lambda *parts: math.prod(parts[:-1]) / parts[-1],
    "cancel_denom": over,
    "cancel_denom_elementwise": lambda tops, bottoms: list(map(over, chain(*tops), chain(*bottoms))),
    "cofactors": lambda common, f, g: [common * f, common * g],
    "factor_list": lambda constant, factors: constant * product(factors),
    "sqf_list": lambda constant, factors: constant * product(factors),
    "factor_list_include": lambda *factors: product(factors),
    "sqf_list_include": lambda *factors: product(factors),
    "nullspace": lambda *rows: [over(row, next(filter(None, row))) for row in rows],
}


def scaled(case):
    if not answered(case.ours, case.theirs):
        return False
    invariant = INVARIANTS.get(case.member) if isinstance(case.ours, list) else None
    if invariant is not None and not same(invariant(*case.ours), invariant(*case.theirs)):
        return False
    return case.name == "polytools.cancel" or multiples(case.ours, case.theirs)  # SymPy's leaves common factors


def second_opinion(case):
    """The answer is that of the algebraic field or of EX, or else of a definition."""
    if not answered(case.ours) or answered(case.theirs):
        return False
    if case.member == "max_norm":  # EX does not order its elements by value
        return same(case.ours, max(map(abs, case.samples(EX).dense(case.samples(EX).f).coeffs())))
    if case.name.startswith("FracElement."):  # over EX they take seconds
        samples = case.samples(case.domain)
        f, c = samples.for_FracElement()[0].as_expr(), samples.c.as_expr()
        return same(case.ours, {"diff": f.diff(x), "to_poly": c}.get(case.member, f.subs(x, c)))
    if case.member in ("rem_ground", "trunc_ground") and case.domain.is_Field:
        return case.ours == 0
    opinions = (case.samples(domain).outcome(case.name) for domain in (case.algebraic, EX))
    return same(case.ours, next(filter(answered, opinions), LookupError("no oracle answers")))


def terms(case, expression):
    """The coefficients, as the rational x and y of x + y*sqrt(d). SymPy's algebraic field reads them."""
    coefficients = Poly(expression, *case.samples(case.domain).symbols, domain=case.algebraic).rep.to_dict()
    return {monomial: (*c.to_list()[::-1], 0, 0)[:2] for monomial, c in coefficients.items()}


def is_integral(case, number):
    (x, y), ring = number, case.ring
    b = QQ(y) / ring.conductor * (2 if ring.d % 4 == 1 else 1)  # the coordinate of w
    return all(QQ(value).denominator == 1 for value in (b, 2 * x, norm(case, number)))


def norm(case, number):
    return abs(number[0] ** 2 - case.ring.d * number[1] ** 2)


def is_multiple(case, f, g):
    """Whether f is g times a polynomial over the ring."""
    quotient, remainder = sympy.div(f, g, *case.samples(case.domain).symbols, domain=case.algebraic)
    return remainder == 0 and all(is_integral(case, c) for c in terms(case, quotient).values())


def divided_in_the_ring(case):
    """Each kind of division, against its definition."""
    if not answered(case.ours):
        return False
    samples, ours = case.samples(case.domain), case.ours
    f, g, c = samples.f.as_expr(), samples.g.as_expr(), samples.c.as_expr()
    if case.member in ("trunc", "rem_ground", "trunc_ground"):
        modulus = 3 if case.member == "trunc" else c
        is_small = all(norm(case, part) < 1 for part in terms(case, ours / modulus).values())
        return is_small and is_multiple(case, f - ours, modulus)
    if case.name == "Poly.quo_ground":  # the field's quotient, rounded
        is_near = all(norm(case, part) < 1 for part in terms(case, case.theirs - ours).values())
        return is_near and is_multiple(case, ours, 1)
    if case.member in ("quo_ground", "quo_term", "monic"):  # the field's quotient, without what is not in the ring
        kept = {monomial: part for monomial, part in terms(case, case.theirs).items() if is_integral(case, part)}
        return terms(case, ours) == kept
    if isinstance(ours, list):
        quotient, remainder = sympy.flatten(ours)
        if not same(quotient * g + remainder, f):
            return False
    else:
        remainder = ours if case.member in ("rem", "__mod__") else sympy.expand(f - ours * g)
    leads = (sympy.LT(part, *samples.symbols, domain=case.algebraic) for part in (remainder, g))
    return is_multiple(case, f - remainder, g) and (remainder == 0 or not is_multiple(case, *leads))


def signed_by_value(case):
    lead = complex(case.samples(case.domain).f.LC.as_expr())
    positive, negative = (lead.imag == 0 and sign * lead.real > 0 for sign in (1, -1))
    expected = {"is_positive": positive, "is_nonpositive": not positive, "is_nonnegative": not negative}
    return case.ours is expected[case.member]


def same_when_parsed(case):
    return same(sympy.parse_expr(case.ours), case.samples(case.domain).f.as_expr())


CHECKS = {
    "Constant factors": scaled,
    "Not monic": scaled,
    "Whole content": scaled,
    "Needs a field": lambda case: isinstance(case.ours, BasePolynomialError | DMError | NotImplementedError),
    "Division in the ring": divided_in_the_ring,
    "Order": scaled,
    "Conjugates": lambda case: isinstance(case.ours, DMError) and case.ring.d > 0,
    "Signs": signed_by_value,
    "Text": same_when_parsed,
    "SymPy refuses": second_opinion,
    "No gcd": lambda case: (
        (isinstance(case.ours, NotPrincipalError) and not case.domain.is_PID)
        or (isinstance(case.ours, NotEuclideanError) and not case.domain.is_norm_euclidean)
    ),
}


class Comparison:
    """One domain against SymPy's. While it runs, its attributes describe the call in hand."""

    def __init__(self, d, conductor, against):
        self.ring, self.against = QuadraticRing(d, conductor=conductor), against
        self.domain = self.ring if against in ("ZZ_I", "ring") else self.ring.get_field()
        self.algebraic = QQ.algebraic_field(sqrt(d))
        reference = {"ZZ_I": ZZ_I, "QQ_I": QQ_I}.get(against, self.algebraic)
        self.unexplained, self.explained, self.answering = [], set(), set()
        for self.shape in range(3):
            self._samples = {}
            for name in members():
                self.name, self.member = name, name.partition(".")[2]
                self.ours, self.theirs = (self.samples(domain).outcome(name) for domain in (self.domain, reference))
                self.judge()

    def samples(self, domain):
        if id(domain) not in self._samples:
            self._samples[id(domain)] = Samples(domain, self.ring.omega.as_expr(), self.shape, self.domain.is_Field)
        return self._samples[id(domain)]

    def judge(self):
        if answered(self.ours):
            self.answering.add(self.name)
        if same(self.ours, self.theirs):
            return
        for title, (against, names) in table().items():
            if self.against in against and (self.member in names or not names) and CHECKS[title](self):
                self.explained.add(self.member)
                return
        self.unexplained.append(f"{self.name}, shape {self.shape}: {self.ours!r}, and SymPy's gives {self.theirs!r}")


compare = functools.cache(Comparison)


@pytest.mark.parametrize("case", [*QUICK, *(pytest.param(case, marks=pytest.mark.slow) for case in SLOW)], ids=str)
def test_every_difference_is_intended(case):
    unexplained = compare(*case).unexplained
    assert not unexplained, "\n".join(unexplained)


@pytest.mark.slow
def test_no_method_agrees_only_by_refusing():
    refusing = set(members()).difference(*(compare(*case).answering for case in QUICK + SLOW))
    assert {name.partition(".")[2] for name in refusing} <= FOR_OTHER_DOMAINS
    assert len(members()) > 450


@pytest.mark.slow
@pytest.mark.skipif(not sympy.__version__.startswith(TESTED_SYMPY), reason="the table describes the tested SymPy")
def test_every_listed_difference_occurs():
    listed = {name for _, names in table().values() for name in names} & {name.partition(".")[2] for name in members()}
    assert listed - set().union(*(compare(*case).explained for case in QUICK + SLOW)) == set()
