"""Factors and gcds of polynomials in every kind of ring, and the Hermite form."""

import math

import pytest
import sympy
from sympy import ZZ, Matrix, Poly, ring, sqrt
from sympy.abc import x, y
from sympy.polys.matrices import DomainMatrix
from sympy.polys.matrices.normalforms import hermite_normal_form

from qring import QuadraticRing
from qring.errors import NotPrincipalError
from qring.quadratic.sympy_bridge import _trager
from tests.qring.quadratic.rings import draw, over, some_unit


def drawn(K, rng, degree, bits):
    return Poly([draw(K, rng, bits) for _ in range(degree + 1)], x, domain=K.get_field())


def agrees_with_pari(f, pari):
    modulus = pari(f"y^2 - ({f.domain.get_ring().d})")

    def to_pari(g):
        return pari.Pol([pari("{} + ({}) * y".format(*c.surd_coordinates())).Mod(modulus) for c in g.rep.to_list()])

    constant, factors = f.factor_list()
    expected = [(g / g.pollead(), e) for g, e in zip(*modulus.nffactor(to_pari(f)), strict=True)]
    return constant == f.LC() and len(factors) == len(expected) and all((to_pari(g), e) in expected for g, e in factors)


@over([-1, -7, 2, 5, -5, 10, (-3, 2), 10**30 + 57])
def test_factors_over_the_field_agree_with_pari(K, pari, rng):
    F = K.get_field()
    g, large = drawn(K, rng, 2, 2), drawn(K, rng, 3, 150)
    conjugate = Poly([F.conjugate(c) for c in g.rep.to_list()], x, domain=F)
    rational = Poly((x**2 - K.d) * (x**4 + 1) * (x**2 + x + 1) ** 2 * (x**3 - 2) * x**2, x, domain=F)
    for f in (g**3 * conjugate, large * g.quo_ground(7), rational, rational * g, large**2, g.shift(1) * conjugate):
        assert agrees_with_pari(f, pari)
    assert (Poly(0, x, domain=F).factor_list(), Poly(3, x, domain=F).factor_list()) == ((0, []), (3, []))


def test_small_primes_that_mislead_are_passed_over(pari, rng, monkeypatch):
    monkeypatch.setattr(_trager, "_FIRST_MODULUS", 2)
    K = QuadraticRing(-7)
    for _ in range(30):
        assert agrees_with_pari(drawn(K, rng, 2, 4) * drawn(K, rng, 3, 4) * drawn(K, rng, 1, 4), pari)


def test_degrees_20_20_and_10(rng):
    K = QuadraticRing(-7)
    f = math.prod(drawn(K, rng, degree, 20).to_ring() for degree in (20, 20, 10))
    constant, factors = f.factor_list()
    assert [(g.degree(), e) for g, e in factors] == [(10, 1), (20, 1), (20, 1)]
    assert math.prod(g for g, _ in factors) * K(constant) == f


def test_gcds_where_a_content_is_not_principal():
    K = QuadraticRing(-5)
    for symbols in ((x,), (x, y)):
        f, g, h = (
            Poly(e, *symbols, domain=K) for e in (2 * x + 1 + sqrt(-5), 3 * x + 1 + sqrt(-5), x * symbols[-1] + 3)
        )
        assert (f * h * 7).cofactors(g * h * 7) == (h * 7, f, g)
        assert (f * h).gcd(f * g * h * h) == f * h
        with pytest.raises(NotPrincipalError, match="get_field"):
            (2 * h).gcd(h * K(1, 1))
    assert Poly([2, K(1, 1), 3], x, domain=K).is_primitive


def test_an_order_that_is_not_maximal_never_answers_for_the_maximal_one():
    order = QuadraticRing(5, conductor=2)
    f, g = Poly(x**2 - x - 1, x, domain=order), Poly(2 * x - 1 - sqrt(5), x, domain=order)
    t = ring("t", order)[1]
    attempts = [f.factor_list, f.sqf_list, f.homogenize(y).factor_list, (t**2 - t - 1).factor_list, lambda: f.gcd(g)]
    attempts += [lambda: sympy.factor(x**2 - 5, domain=order), lambda: (t**2 - 1).gcd(t - 1), lambda: f.is_irreducible]
    for attempt in attempts:
        with pytest.raises(NotPrincipalError, match=r"Gauss's lemma fails.*get_field"):
            attempt()
    with pytest.raises(NotPrincipalError):
        f.lcm(g)
    assert len(f.to_field().factor_list()[1]) == 2
    assert (f * g).exquo(g) == f


def mixed(M, rng):
    """The same module of columns, by another basis."""
    K, columns = M.domain, M.transpose().to_list()
    for _ in range(6):
        (i, j), scale, unit = rng.sample(range(len(columns)), 2), draw(K, rng, 1), some_unit(K, rng)
        columns[i] = [unit * a + scale * b for a, b in zip(columns[i], columns[j], strict=True)]
    return DomainMatrix(columns, M.shape[::-1], K).transpose()


@over([-1, -3, -7, 2, 5, 19, -19, 14])
def test_the_hermite_form_is_canonical_and_spans_the_same_module(K, rng):
    for height, width in ((3, 3), (2, 4), (4, 2)):
        M = DomainMatrix([[draw(K, rng, 3) for _ in range(width)] for _ in range(height)], (height, width), K)
        H = K.hermite_form(M)
        assert H == K.hermite_form(mixed(M, rng)) == K.hermite_form(M.hstack(H).to_sparse())
        assert H.shape == (height, M.rank())
        if height == width == H.shape[1]:
            assert H.is_upper
            assert all(z == z.canonical() for z in H.diagonal())
            assert H.det().canonical() == M.det().canonical()
            (H.to_field().inv() * M.to_field()).convert_to(K)


def test_the_hermite_form_is_laid_out_as_over_zz():
    K = QuadraticRing(-1)
    for rows in ([[12, 6, 4], [3, 9, 6], [2, 16, 14]], [[2, 7], [0, 0], [0, 0]], [[0, 5, 0], [0, 0, 0]], [[0, 0]]):
        theirs = hermite_normal_form(DomainMatrix.from_list(rows, ZZ))
        ours = K.hermite_form(DomainMatrix.from_list(rows, ZZ))
        assert ours == K.hermite_form(Matrix(rows))
        assert hermite_normal_form(ours.convert_to(ZZ)) == theirs
        assert ours.shape == theirs.shape
        assert ours.diagonal() == theirs.convert_to(K).diagonal()


@over([-5, (5, 2)])
def test_the_hermite_form_needs_a_principal_ring(K):
    with pytest.raises(NotPrincipalError, match="Hermite"):
        K.hermite_form(DomainMatrix.eye(2, K))
    with pytest.raises(TypeError, match="DomainMatrix"):
        K.hermite_form([[1]])
