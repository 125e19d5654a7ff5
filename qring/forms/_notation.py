"""Forms as text and as SymPy expressions, in both directions."""

from __future__ import annotations

import re
from typing import Any

from polyff._runtime.advice import Call, Message
from polyff._runtime.arguments import brief, decimal
from polyff._runtime.lazy import load
from polyff._runtime.text import clean
from qring._arith.forms import Form

_TRIPLE = re.compile(r"(?:QuadraticForm|Qfb)?\s*\((.*)\)|\[(.*)\]|<(.*)>|(.*)", re.DOTALL)
_SQUARE = r"\s*\^\s*(?:2|\{\s*2\s*\})"
_TERM = re.compile(
    rf"""\s*+ (?P<sign>[-+]?) \s*+ (?: (?P<digits>[0-9]++) \s*+ \*? \s*+ )?
    (?: (?P<a>x{_SQUARE}) | (?P<b>x\s*+\*?\s*+y | y\s*+\*?\s*+x) | (?P<c>y{_SQUARE}) ) \s*+ (?=[-+]|\Z)""",
    re.VERBOSE,
)


def polynomial(form: Form, monomials: tuple[str, str, str], times: str) -> str:
    terms = [
        {1: "", -1: "-"}.get(coefficient, decimal(coefficient) + times) + monomial
        for coefficient, monomial in zip(form, monomials, strict=True)
        if coefficient
    ]
    return " + ".join(terms).replace("+ -", "- ")


def read(text: str) -> Form:
    """The coefficients in a list of three, or in a sum of multiples of x^2, xy and y^2."""
    parse_integer, cleaned = load("qring.parsing").parse_integer, clean(text)
    if cleaned.count(",") == 2 and (triple := _TRIPLE.fullmatch(cleaned)):
        a, b, c = map(parse_integer, triple[triple.lastindex or 0].split(","))
        return a, b, c
    sums, place = {"a": 0, "b": 0, "c": 0}, 0
    while term := _TERM.match(cleaned, place):
        sums[term.lastgroup or ""] += parse_integer(term["sign"] + (term["digits"] or "1").lstrip("0").zfill(1))
        place = term.end()
    if place < len(cleaned) or not place:
        raise ValueError(
            f"cannot read {brief(text)} as a form: write three coefficients, as in '(2, 1, 3)', "
            "or multiples of x^2, xy and y^2, as in '2x^2 + xy + 3y^2'"
        )
    return sums["a"], sums["b"], sums["c"]


def from_expression(expr: Any) -> Form:
    sympy = load("sympy")
    if isinstance(expr, str):
        raise TypeError(Message("expr must be a SymPy expression; ", Call("QuadraticForm(text)"), " reads text"))
    if not isinstance(expr, sympy.Expr | sympy.Poly):
        raise TypeError(f"expr must be a SymPy expression or Poly, not the {type(expr).__name__} {brief(expr)}")
    is_poly = isinstance(expr, sympy.Poly)
    variables = expr.gens if is_poly else sorted(expr.free_symbols, key=sympy.default_sort_key)
    if len(variables) != 2:
        raise ValueError(f"a form has two variables, and {brief(expr)} has {len(variables)}")
    if is_poly and expr.domain.characteristic():
        raise ValueError(f"the coefficients of a form are integers, not elements of {expr.domain}")
    poly = expr if is_poly else expr.as_poly(*variables)
    if poly is None or any(sum(exponents) != 2 for exponents in poly.monoms()):
        raise ValueError(f"each term of a form has degree 2, unlike those of {brief(expr)}")
    for coefficient in poly.coeffs():
        if not coefficient.is_Integer:
            raise ValueError(f"the coefficients of a form are integers, unlike {brief(coefficient)}")
    return int(poly.nth(2, 0)), int(poly.nth(1, 1)), int(poly.nth(0, 2))
