"""Residue fields and their elements, for every kind of prime in every ring of the conformance suite."""

import itertools
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from sympy import EX, GF, QQ, RR, ZZ, I, Poly, Rational, sqrt
from sympy.abc import x, y
from sympy.polys.polyerrors import CoercionFailed, UnificationFailed

from qring import QuadraticRing
from qring.errors import NoSolutionError, NotInRingError, RingMismatchError
from qring.modular import ResidueRing
from qring.quadratic._quotients import field
from tests.processes import SAMPLES
from tests.qring.quadratic.rings import EVERY, draw, over

G = QuadraticRing(-1)


def residue_fields(K, *primes):
    """Those of every prime ideal above these rational primes."""
    return [K.residue_field(P) for p in primes for P in K.primes_above(p)]


@over(EVERY)
def test_reduction_is_a_homomorphism_whose_kernel_is_the_prime(K, rng):
    for k in residue_fields(K, 2, 3, 5, 7, 2**61 - 1, 2**89 - 1):
        P, (z, c) = k.modulus, (draw(K, rng, 100) for _ in range(2))
        a, b = k(z), k(c)
        assert (a + b, a - b, a * b, -a, a**5) == (k(z + c), k(z - c), k(z * c), k(-z), k(z**5))
        assert (a + c, z - b, 3 * a, a * sympy.Integer(3)) == (a + b, a - b, a + a + a, a + a + a)
        assert all(element - z in P for element in (a.lift(), K(a.as_expr())))
        assert [bool(k(element)) for element in (*P.basis(), z)] == [False, False, z not in P]
        assert (k.size, a**k.size, a**0) == (P.norm(), a, 1)
        if b:
            assert (a / b * b, 1 / b, b**-2 * b) == (a, b**-1, k.revert(b))


@over(EVERY)
def test_small_fields_by_brute_force(K):
    for k in residue_fields(K, 2, 3, 5):
        elements = list(k)
        assert len(set(elements)) == len(elements) == k.size
        assert sorted(elements) == elements
        squares = {a * a for a in elements}
        for a in elements:
            assert k(str(a)) == k(a.as_expr()) == k(K.residues(k.modulus)(a.lift())) == a
            assert k.is_square(a) == (a in squares)
            assert k.sqrt(a) ** 2 == a if a in squares else k.exsqrt(a) is None
        assert eval(repr(k), {"QuadraticRing": QuadraticRing}) == k == pickle.loads(pickle.dumps(k))
        assert pickle.loads(pickle.dumps(elements)) == elements


@over([-1, -7, 2, 17, -5, (-7, 3), (17, 5)])
def test_a_fraction_converts_just_when_the_prime_is_not_in_its_denominator(K, rng):
    F = K.get_field()
    for k in residue_fields(K, 2, 3, 5, 7):
        P = k.modulus
        for z, c in [(draw(K, rng, 4), draw(K, rng, 4) ** 3) for _ in range(10)]:
            fraction = F(z) / c
            if (K.ideal(1).colon(fraction) & 1) <= P:  # every denominator of the fraction
                with pytest.raises(NotInRingError, match="denominator"):
                    k(fraction)
            else:
                bottom = next(n for n in (K.ideal(1).colon(fraction) & 1).basis() if n not in P)
                assert k(fraction) == k(fraction.as_expr()) == k(K(fraction * bottom)) / k(bottom)


def test_other_numbers_convert():
    k = G.residue_field("2 + i")
    threes = [-2, np.int64(8), Fraction(1, 2), Rational(1, 2), QQ(1, 2), I, "i", ResidueRing(10)(8), G.residues(5)("i")]
    threes += [G.residue_field(G(-1, 2))(3), QuadraticRing(-1, conductor=2)(-1, 1) - 2, QuadraticRing(2)(3)]
    assert [k(value) for value in threes] == [k(3)] * len(threes)
    assert (k.convert(GF(5)(3), GF(5)), GF(5).convert(k(3), k), int(k(3)), hash(k(3))) == (3, GF(5)(3), 3, hash(3))
    assert k[x].convert(G(0, 1), G) == k[x].convert(k(3), k) == k.convert(k[x].one * 3, k[x])
    assert k.log(k(3), k(2)) == 3


def test_what_has_no_residue_is_refused():
    k, other = G.residue_field("2 + i"), G.residue_field("2 - i")
    for value in (0.5, 2.0, True, sympy.Float(2), sqrt(2), x, Rational(1, 5), other(1), ResidueRing(7)(1), None):
        with pytest.raises(CoercionFailed):
            k(value)
        assert k(1) != value
    for attempt in (lambda: k(1) + other(1), lambda: k(G.residues(3)(1)), lambda: k(QuadraticRing(2).residues(5)(1))):
        with pytest.raises(RingMismatchError):
            attempt()
    for domain in (ZZ, QQ, G, EX, GF(7)):
        with pytest.raises(CoercionFailed, match="lifts"):
            domain.convert(k(1), k)
    with pytest.raises(ZeroDivisionError, match="characteristic is 5"):
        k(1) / 5
    with pytest.raises(NoSolutionError):
        k.sqrt(2)
    with pytest.raises(TypeError):
        k(1) * x


@pytest.mark.parametrize("modulus", [0, 1, "i", 2, 5, 9, 3 * 7, "4 + 7i", "1/3", 3825123056546413051, 2**67 - 1])
def test_a_modulus_that_is_not_prime_is_refused(modulus):
    with pytest.raises(ValueError, match=r"is not prime in QuadraticRing\(-1\), so its residues are no field"):
        G.residue_field(modulus)


def test_a_pickle_or_an_ideal_of_another_order_is_checked_too():
    with pytest.raises(ValueError, match="not prime"):
        field.restore(1, G, G.ideal(9))
    with pytest.raises(ValueError, match="upgrade"):
        field.restore(99, G, G.ideal(3))
    with pytest.raises(RingMismatchError):
        G.residue_field(QuadraticRing(-1, conductor=2).ideal(3))


def test_unification():
    k = G.residue_field(3)
    for other in (ZZ, QQ, G, G.get_field(), sympy.ZZ_I, GF(3), G.residue_field(-3)):
        assert k.unify(other) == other.unify(k) == k
    assert ZZ[y].unify(k) == k[y]
    for other in (RR, EX, GF(5), QuadraticRing(2), G.residue_field(7), QuadraticRing(2).residue_field(3)):
        for first, second in itertools.permutations((k, other)):
            with pytest.raises(UnificationFailed):
                first.unify(second)


def test_latex():
    k = G.residue_field(3)
    assert sympy.latex(k) == r"\mathbb{Z}\left[i\right] / \left\langle 3 \right\rangle"
    assert (k._repr_latex_(), k(1, -1)._repr_latex_()) == (f"${sympy.latex(k)}$", "$1 + 2 i$")
    assert sympy.latex(k) in sympy.latex(Poly(x + I, x, domain=k))


def stored():
    k, other = QuadraticRing(5).residue_field(2), QuadraticRing(-23).residue_field("<2, (1 + sqrt(-23))/2>")
    return [k, k(0, 1), other, other(1), Poly([1, k(0, 1)], x, domain=k), k[x].gens[0] + k(1, 1)]


def test_the_stored_sample_opens():
    assert pickle.loads((SAMPLES / "residue-fields-1.pickle").read_bytes()) == stored()
