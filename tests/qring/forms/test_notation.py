"""Forms as text and as SymPy expressions."""

import subprocess
import sys

import pytest
import sympy
from hypothesis import given
from sympy.abc import u, v, x, y, z

from qring.forms import QuadraticForm
from tests.qring.forms.test_form import forms


def printed(f):
    expr = f.as_expr()
    return [
        str(f),
        repr(f),
        f._repr_latex_(),
        sympy.latex(f),
        str(tuple(f)),
        str(list(f)),
        str(expr),
        sympy.latex(expr),
    ]


@given(forms(2) | forms(10**25))
def test_a_form_reads_whatever_it_prints(f):
    assert {QuadraticForm(text) for text in printed(f)} == {f}
    assert QuadraticForm.from_sympy(f.as_expr()) == f == QuadraticForm.from_sympy(sympy.Poly(f(v, u), v, u))
    assert f.as_expr() == f.a * x**2 + f.b * x * y + f.c * y**2


def test_long_coefficients_are_read():
    f = QuadraticForm(-(10**5000), 1, 7**6000)
    assert QuadraticForm(str(f)) == QuadraticForm(repr(f)) == f


@pytest.mark.parametrize(
    "text",
    ["2x² − xy + 3y²", "Qfb(2, -1, 3)", "%1 = Qfb(2, -1, 3)", "<2,-1,3>", " 2, -1, 2+1\n", "3y^2 - yx + x^2 + 01*x^2"],
)
def test_other_spellings(text):
    assert QuadraticForm(text) == QuadraticForm(2, -1, 3)


@pytest.mark.parametrize(
    "text", ["", "x", "x^2 y^2", "x^2 + y^22", "x^2 + 1", "x^2 + 1.5y^2", "(1, 2)", "(1, 2, a)", "x^2 +", "x^2 - y^2"]
)
def test_text_that_is_no_form(text):
    with pytest.raises(ValueError):
        QuadraticForm(text)


@pytest.mark.parametrize(
    ("expr", "error", "message"),
    [
        ("x**2 + y**2", TypeError, r"QuadraticForm\(text\)"),
        (5, TypeError, "SymPy expression"),
        (sympy.Eq(x**2 + y**2, 1), TypeError, "SymPy expression"),
        (x**2, ValueError, "two variables"),
        (x**2 + y**2 + z**2, ValueError, "two variables"),
        (x**2 + y**2 + 1, ValueError, "degree 2"),
        (x**2 + sympy.sin(y), ValueError, "degree 2"),
        (x**3 / y + y**2, ValueError, "degree 2"),
        (x**2 + y**2 / 2, ValueError, "integers"),
        (x**2 + 2.0 * y**2, ValueError, "integers"),
        (x**2 + sympy.sqrt(2) * y**2, ValueError, "integers"),
        (sympy.Poly(x**2 + z * y**2, x, y), ValueError, "integers"),
        (sympy.Poly(x**2 + y**2, modulus=5), ValueError, "integers"),
        (x * y, ValueError, "square"),
    ],
)
def test_expressions_that_are_no_forms(expr, error, message):
    with pytest.raises(error, match=message):
        QuadraticForm.from_sympy(expr)


def test_sympy_is_loaded_only_for_an_expression():
    program = """
import sys
from qring.forms import QuadraticForm
f = QuadraticForm("x^2 + 14y^2")
f.solve(23), f.genus(), f.equivalence(f.transformed([[1, 1], [0, 1]])), f.reduction(), f**5
assert not {"sympy", "numba"} & set(sys.modules)
assert str(f.as_expr()) == str(f)
"""
    subprocess.run([sys.executable, "-c", program], check=True)
