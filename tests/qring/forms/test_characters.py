"""Genera of single forms, by their definition, and class polynomials, against PARI."""

import math

import gmpy2
import pytest
import sympy

from qring.errors import LimitError, TimeLimitError
from qring.forms import QuadraticForm, _class_polynomial, class_group, class_polynomial
from tests.qring.forms.oracles import discriminants, disguised, random_discriminant


def test_a_genus_is_the_values_modulo_the_discriminant(rng):
    for D in [*discriminants(3, 50), -96, 96, -160, 160, -180, 180]:
        classes, residues = class_group(D, narrow=True).forms(), {}
        for f in classes:
            g, size = disguised(f, rng), abs(D)
            values = frozenset(f(x, y) % size for x in range(size) for y in range(size // 2 + 1))
            values = frozenset(m for m in values if math.gcd(m, D) == 1)
            assert all(gmpy2.kronecker(d, m) == sign for d, sign in g.genus().items() for m in values), f
            assert residues.setdefault(tuple(g.genus().values()), values) == values
        assert len(set(residues.values())) == len(residues) == 2 ** (len(classes[0].genus()) - 1), D


def test_the_principal_genus_is_the_squares(rng):
    for _ in range(12):
        D = random_discriminant(rng, 4, rng.choice([1, -1])) * rng.choice([1, 4, 9, 16])
        G = class_group(D, narrow=True)
        principal = {G.log(f) for f in G.forms() if -1 not in f.genus().values()}
        assert principal == {G.log(f * f) for f in G.forms()}, D


def test_the_edges_of_genus():
    p, q = 2**521 - 1, 2**607 - 1
    assert QuadraticForm(1, 0, p * q).genus(factors=[p]) == {-4: 1, -p: 1, -q: 1}
    assert QuadraticForm(-1, 0, -14).genus() == {8: 1, -7: -1}
    with pytest.raises(ValueError, match="not primitive, so it has no genus"):
        QuadraticForm(2, 0, 2).genus()
    with pytest.raises(TimeLimitError):
        QuadraticForm(1, 0, int(gmpy2.next_prime(3**70) * gmpy2.next_prime(5**50))).genus(timeout=0.05)


def test_class_polynomials_are_paris(pari, rng):
    for D in [-3, -4, -12, -16, -27, -28, -99, *(random_discriminant(rng, 3, -1) for _ in range(4)), -4 * 5005]:
        poly = class_polynomial(D)
        assert poly.gens == (sympy.Symbol("x"),) and poly.domain == sympy.ZZ
        assert poly.all_coeffs() == [int(coefficient) for coefficient in pari.polclass(D).Vec()]


def test_refusals_of_class_polynomials(monkeypatch):
    for D, error, message in [
        (5, ValueError, "negative"),
        (-5, ValueError, "modulo 4"),
        (-(10**7) - 151, LimitError, "degree.*force=True"),
    ]:
        with pytest.raises(error, match=message):
            class_polynomial(D, timeout=30)
    with pytest.raises(LimitError, match="40 bits"):
        class_polynomial(-(2**70), force=True)
    monkeypatch.setattr(_class_polynomial.DEGREE, "most", 1)
    with pytest.raises(TimeLimitError, match="class polynomial"):
        class_polynomial(-1000031, timeout=0.5, force=True)
