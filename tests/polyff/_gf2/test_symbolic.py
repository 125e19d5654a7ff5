"""A BinaryPoly in SymPy's hands."""

import operator
import pickle

import pytest
import sympy
from sympy.abc import x, y

from polyff import BinaryPoly
from tests.processes import python

F, G = BinaryPoly.Int(21), BinaryPoly.Str("x^3 + 1")


def modulo_two(expression, *symbols):
    return sympy.Poly(expression, *symbols, modulus=2)


def test_it_is_the_polynomial_and_not_the_integer():
    assert sympy.factor(F) == (x**2 + x + 1) ** 2
    assert sympy.degree(F, x) == 4
    assert x * F == F * x == modulo_two(x**5 + x**3 + x)
    assert y * F + 3 * y == modulo_two(y * x**4 + y * x**2, x, y)
    assert sympy.Poly(F) == sympy.expand(F) == sympy.simplify(F) == sympy.Integer(3) * F == F.to_sympy()
    assert sympy.latex([F]) == r"\left[ x^{4} + x^{2} + 1\right]"
    assert sympy.sstr(F) == sympy.pretty(F) == sympy.srepr(F) == "Poly(x**4 + x**2 + 1, x, modulus=2)"
    assert type(F * sympy.Integer(3)) is type(F + sympy.Integer(1)) is BinaryPoly


@pytest.mark.parametrize("value", [2, 0x81, 0x101, 246, 0x11B, 0x3F3F])
def test_functions_of_one_polynomial(value):
    f = BinaryPoly.Int(value)
    factors = [(factor.to_sympy().as_expr(), count) for factor, count in zip(*f.factors(), strict=True)]
    assert sympy.factor(f) == sympy.Mul(*(factor**count for factor, count in factors))
    assert {(factor.as_expr(), count) for factor, count in sympy.factor_list(f)[1]} == set(factors)
    assert sympy.sqf_part(f) == modulo_two(sympy.Mul(*dict(factors)))
    assert sympy.diff(f, x) == f.derivative().to_sympy()


@pytest.mark.parametrize("common", [1, 3, 7, 21])
def test_functions_of_two(common, rng):
    f, g = (BinaryPoly.Int(common) * BinaryPoly.Int(rng.randrange(2, 256)) for _ in range(2))
    for other in (g, g.to_sympy(), g.to_sympy().as_expr()):
        assert sympy.gcd(f, other) == sympy.gcd(other, f) == f.gcd(g).to_sympy()
        assert sympy.lcm(f, other) == (f * g // f.gcd(g)).to_sympy()
        assert sympy.div(f, other) == tuple(part.to_sympy() for part in divmod(f, g))
        for operation in (operator.add, operator.sub, operator.mul, operator.floordiv, operator.mod):
            assert BinaryPoly.Like(operation(f, other)) == operation(f, g)
            assert BinaryPoly.Like(operation(other, f)) == operation(g, f)


def test_other_calls_and_a_stated_domain_are_left_alone():
    f, g = BinaryPoly.Str("x^2 + 1"), BinaryPoly.Str("x + 1")
    assert sympy.gcd(f, g) == modulo_two(x + 1)
    assert sympy.gcd(f, g, domain=sympy.ZZ) == sympy.Poly(1, x)
    assert sympy.gcd(x**2 + 1, x + 1) == 1
    assert sympy.factor_list(x**2 - 1) == (1, [(x - 1, 1), (x + 1, 1)])
    assert sympy.factor(sympy.sympify(f).set_domain(sympy.ZZ)) == sympy.Poly(x**2 + 1)


def test_what_sympy_gets_compares_and_pickles_as_its_own():
    stored = pickle.dumps(sympy.sympify(F))
    assert b"polyff" not in stored
    assert pickle.loads(stored) == sympy.sympify(F) == F.to_sympy()


def test_what_has_no_meaning_modulo_two_is_refused():
    with pytest.raises(sympy.PolynomialError, match="modulo 2"):
        sympy.integrate(G, x)
    with pytest.raises(sympy.CoercionFailed):
        G * sympy.Rational(1, 2)


def test_sympy_may_be_imported_later():
    program = "from polyff import BinaryPoly as B; import sympy; print(sympy.gcd(B.Int(5), B.Int(3)))"
    assert python("-c", program) == "Poly(x + 1, x, modulus=2)\n"


def test_a_notebook_typesets_it_unless_it_is_long():
    assert BinaryPoly.trinomial(127, 1)._repr_latex_() == "$x^{127} + x + 1$"
    assert BinaryPoly.Int(2**5000 - 1)._repr_latex_() is None
