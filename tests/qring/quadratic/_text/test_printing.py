"""What is printed means the value: each text is parsed back."""

import re

import pytest
import sympy
from sympy import Poly, latex, pretty, ring, sqrt
from sympy.abc import x, y
from sympy.polys.matrices import DomainMatrix
from sympy.polys.polyerrors import OptionError

from qring import QuadraticRing
from tests.qring.quadratic.rings import over

KINDS = [2, 5, -1, -7, (5, 2), (-3, 3)]
NAMES = {"x": x, "y": y, "sqrt": sqrt, "I": sympy.I, "Poly": Poly}


def from_latex(text):
    """Enough of LaTeX for polynomials and fractions."""
    text = re.sub(r"\\left|\\right", "", text).replace(r"\sqrt", " sqrt").replace("^", "**")
    while (start := text.find(r"\frac")) >= 0:
        depth, end = 1, start + len(r"\frac{")
        while depth:
            depth, end = depth + {"{": 1, "}": -1}.get(text[end], 0), end + 1
        middle, depth, end = end, 1, end + 1
        while depth:
            depth, end = depth + {"{": 1, "}": -1}.get(text[end], 0), end + 1
        text = f"{text[:start]}({text[start + 5 : middle]}/{text[middle:end]}){text[end:]}"
    text = re.sub(r"\bi\b", "I", text.translate(str.maketrans("{}", "()")))
    return sympy.parse_expr(re.sub(r"(?<=[\w)]) +(?=[\w(])", "*", text))


def near(expression):
    return pytest.approx(value(expression))


def value(expression):
    return complex(expression.xreplace({x: sympy.Rational(17, 7), y: sympy.Rational(-5, 3)}))


def coefficient(domain, rng):
    ring = domain.get_ring()
    z = ring(rng.randint(-3, 3), rng.choice([-2, -1, 0, 1, 1]))
    return domain(z) / rng.randint(1, 3) if domain.is_Field else z


def polynomial(R, rng):
    return R.from_dict(
        {(rng.randint(0, 2), rng.randint(0, 1)): coefficient(R.domain, rng) for _ in range(2)}
        | {(0, 0): coefficient(R.domain, rng)}
    )


@over(KINDS)
def test_sparse_polynomials_and_fractions(K, rng):
    for domain in (K, K.get_field()):
        R = ring("x, y", domain)[0]
        for _ in range(4):
            f, g = polynomial(R, rng), polynomial(R, rng) or R.one
            nested = [ring("x", base)[0].from_expr(f.as_expr()) for base in (domain[y], domain.frac_field(y))]
            fractions = [R.to_field().new(top, bottom) for top, bottom in ((f, g), (f, R(g.LC)), (R(f.LC), g))]
            for shown in (f.LC, R(g.LC), f, *nested, *fractions):
                assert pretty(shown, wrap_line=False) in (str(shown), pretty(shown.as_expr(), wrap_line=False))
                assert value(sympy.parse_expr(str(shown))) == near(shown.as_expr()), shown
                assert value(from_latex(latex(shown))) == near(shown.as_expr()), latex(shown)


@over(KINDS)
def test_a_poly_can_be_pasted_back(K, rng):
    for domain in (K, K.get_field()):
        f = polynomial(ring("x, y", domain)[0], rng).as_expr() + K.omega.as_expr() * x**3
        for shown in (
            Poly(f, x, y, domain=domain),
            Poly(f, x, domain=domain[y]),
            Poly(f / (2 * y + 1) + sympy.S.Half, x, domain=domain.frac_field(y)),
        ):
            assert eval(str(shown), dict(NAMES)) == eval(pretty(shown, wrap_line=False), dict(NAMES)) == shown
            terms = re.fullmatch(r"\\operatorname{Poly}{\\left\( (.*?), x,.*", latex(shown))[1]
            assert value(from_latex(terms.replace("}y", "} y").replace("xy", "x y"))) == near(shown.as_expr())


def test_a_half_too_long_for_a_float_is_pasted_exactly():
    K = QuadraticRing(5)
    f = Poly([K(10**40, 1), K(-(10**40), -1)], x, domain=K)
    assert eval(str(f), dict(NAMES)) == f


@over(KINDS)
def test_matrices(K, rng):
    for domain in (K, K.get_field()):
        M = DomainMatrix([[coefficient(domain, rng) for _ in range(2)] for _ in range(2)], (2, 2), domain)
        rows = re.fullmatch(r"DomainMatrix\((.*), \(2, 2\), .*\)", str(M))[1]
        assert sympy.Matrix(sympy.parse_expr(rows)).expand() == M.to_Matrix()
        assert rows in pretty(M, wrap_line=False)


def test_known_texts():
    K = QuadraticRing(2)
    t, F = ring("t", K)[1], K.get_field()
    assert str(t + K(1, -1)) == pretty(t + K(1, -1)) == "t + 1 - sqrt(2)"
    assert latex(t + K(1, -1)) == r"t + 1 - \sqrt{2}"
    assert [str(F(z) / 3) for z in (K(-1), K(0, -2), K(-1, 1))] == ["-1/3", "-2*sqrt(2)/3", "(-1 + sqrt(2))/3"]


def test_domains_by_name():
    K = QuadraticRing(2)
    assert Poly(x, x, domain="QuadraticRing(2)") == Poly(x, x, domain=K)
    assert ring("x", "QuadraticRing(-3, conductor=2)[y](z)")[0].domain == QuadraticRing(-3, conductor=2)[y].frac_field(
        "z"
    )
    assert sympy.gcd(2 + 2 * sqrt(2), 3 + 3 * sqrt(2), domain="QuadraticRing(2)") == 1
    with pytest.raises(ValueError, match="square"):
        Poly(x, x, domain="QuadraticRing(8)")
    for text in ("QuadraticRing(1 + 1)", "QuadraticRing(2)[y + 1]", "QuadraticRing"):
        with pytest.raises(OptionError):
            Poly(x, x, domain=text)
