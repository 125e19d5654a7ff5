"""Gcds, factorisations, ideals, units and class numbers, against PARI."""

import math

import pytest
from sympy import ZZ_I, arg, pi

from qring import QuadraticRing
from qring.errors import LimitError, NoSolutionError, NotEuclideanError, NotPrincipalError
from tests.qring.quadratic.rings import (
    ALL,
    EUCLIDEAN,
    EVERY,
    NOT_PRINCIPAL,
    PRINCIPAL,
    box,
    draw,
    over,
    pari_field,
    some_unit,
)


def is_canonical(z):
    K = z.parent()
    if K.d < 0:
        return 0 <= arg(z.as_expr()).n() < (2 * pi / len(K.roots_of_unity())).n() - 1e-12
    epsilon, other = K.fundamental_unit(), abs(z.conjugate())
    return z > 0 and other < z * epsilon and z <= epsilon * other


@over(EVERY)
def test_each_class_has_one_canonical_associate(K, rng):
    for z in [*filter(None, box(K, 1)), K(2, 1), K(-1, 2), draw(K, rng, 12)]:
        assert is_canonical(z.canonical())
        assert K.canonical_unit(z).is_unit()
        assert (z * some_unit(K, rng)).canonical() == z.canonical() == K.canonical_unit(z) * z


@over(ALL)
def test_gcds_agree_with_pari(K, rng):
    field = pari_field(K)
    for bits in [1, 2, 3, 4, 10, 100] * 5:
        planted = draw(K, rng, bits)
        z, y = (planted * draw(K, rng, bits) * some_unit(K, rng) for _ in range(2))
        expected = field.ideal(z, y)
        if not field.is_principal(expected):
            with pytest.raises(NotPrincipalError, match=r"K\.ideal"):
                K.gcd(z, y)
            continue
        s, t, g = K.gcdex(z, y)
        assert g == K.gcd(z, y) == s * z + t * y == g.canonical()
        assert field.ideal(g) == expected
        assert K.lcm(z, y) == (z * y / g).canonical()


@over(EVERY)
def test_gcds_with_zero(K):
    z = K(-3, -2)
    assert K.gcd(z, 0) == K.gcd(0, z) == z.canonical()
    assert K.gcd(0, 0) == K.lcm(z, 0) == 0
    for pair in ((z, 0), (0, z), (0, 0)):
        s, t, g = K.gcdex(*pair)
        assert s * pair[0] + t * pair[1] == g


@over(EUCLIDEAN)
def test_euclid_lists_its_steps(K, rng):
    z, y = (K(2, 3) * draw(K, rng, 30) for _ in range(2))
    assert K.gcd_euclid(z, y) == K.gcd(z, y)
    for dividend, divisor, quotient, remainder in K.euclid_steps(z, y):
        assert (dividend, divisor) == (z, y)
        assert dividend == quotient * divisor + remainder
        z, y = divisor, remainder
    assert y == 0


def test_euclid_needs_a_euclidean_ring():
    with pytest.raises(NotEuclideanError):
        QuadraticRing(-19).gcd_euclid(6, 4)


def test_gaussian_gcds_are_sympys(rng):
    K = QuadraticRing(-1)
    for _ in range(200):
        z, y = draw(K, rng, 5), draw(K, rng, 5)
        assert K.gcd(z, y) == K(ZZ_I.gcd(ZZ_I(z.a, z.b), ZZ_I(y.a, y.b)))


def test_hard_cases():
    K = QuadraticRing(-11)
    assert K.gcd("3 + sqrt(-11)", "2 + 4 sqrt(-11)") == K("3 + sqrt(-11)").canonical()
    K = QuadraticRing(-1)
    s, t, g = K.gcdex(K(-87, 47), K(-90, 43))
    assert g == s * K(-87, 47) + t * K(-90, 43) == 1
    assert QuadraticRing(-7).omega.canonical().norm() == 2
    assert QuadraticRing(-5)(2).is_irreducible()
    assert not QuadraticRing(-5)(2).is_prime()


@over(ALL)
def test_factorisations_agree_with_pari(K, rng):
    field = pari_field(K)
    for z in [K.one, K(360), K(K.d), *(draw(K, rng, bits) ** 2 * draw(K, rng, 9) for bits in (1, 3, 8, 14))]:
        expected = {str(field.bnf.idealhnf(prime)): exponent for prime, exponent in field.primes(z)}
        ideals = K.ideal(z).factor()
        assert {str(field.ideal(*prime.basis())): exponent for prime, exponent in ideals.items()} == expected
        assert all(prime.is_prime() for prime in ideals)
        if all(field.is_principal(prime) for prime, _ in field.primes(z)):
            unit, factors = factorization = z.factor()
            assert {str(field.ideal(prime)): exponent for prime, exponent in factors.items()} == expected
            assert unit.is_unit()
            assert all(prime == prime.canonical() for prime in factors)
            assert factorization.expand() == K(str(factorization)) == z
        else:
            with pytest.raises(NotPrincipalError, match=r"K\.ideal"):
                z.factor()
    with pytest.raises(ValueError, match="zero"):
        K.zero.factor()


@over(ALL)
def test_ideal_arithmetic_agrees_with_pari(K, rng):
    field = pari_field(K)
    for _ in range(12):
        generators = [[draw(K, rng, 3) * scale for _ in range(2)] for scale in (draw(K, rng, 2), rng.randint(1, 6))]
        first, second = (K.ideal(*pair) for pair in generators)
        left, right = (field.ideal(*pair) for pair in generators)
        assert first.norm() == field.bnf.idealnorm(left)
        assert field.ideal(*(first + second).basis()) == field.bnf.idealadd(left, right)
        assert field.ideal(*(first * second).basis()) == field.bnf.idealmul(left, right)
        assert field.ideal(*(first & second).basis()) == field.bnf.idealintersect(left, right)
        assert first**3 == first * first * first
        assert first * second / second == first
        assert first.is_principal() == field.is_principal(left)
        z = draw(K, rng, 2)
        assert (z in first) == (field.ideal(z, *generators[0]) == left)


@over(ALL)
def test_primes_above(K):
    field = pari_field(K)
    for p in (2, 3, 5, 7, 11, 19, 23, 2**61 - 1):
        expected = sorted(str(field.bnf.idealhnf(prime)) for prime in field.bnf.idealprimedec(p))
        assert sorted(str(field.ideal(*prime.basis())) for prime in K.primes_above(p)) == expected
    with pytest.raises(ValueError, match="prime"):
        K.primes_above(15)


@over(ALL)
def test_elements_of_a_norm(K, pari):
    field = pari_field(K)
    for m in (1, 2, 4, 9, 14, 36, 49, 65, 100, 1001, -1, -2, -5, -36, -119):
        elements = K.elements_of_norm(m)
        assert all(z.norm() == m for z in elements)
        expected = {str(field.bnf.idealhnf(x)) for x in field.bnf.bnfisintnorm(m)}
        assert sorted(str(field.ideal(z)) for z in elements) == sorted(expected)


@over([-1, -19, 14, *NOT_PRINCIPAL])
def test_irreducible_means_no_divisor_of_smaller_norm(K):
    field = pari_field(K)
    for z in box(K, 3):
        norm = abs(z.norm())
        sizes = [sign * size for size in range(2, math.isqrt(norm) + 1) if norm % size == 0 for sign in (1, -1)]
        divisors = (field.bnf.idealhnf(x) for size in sizes for x in field.bnf.bnfisintnorm(size))
        reducible = any(field.bnf.idealadd(divisor, field.ideal(z)) == divisor for divisor in divisors)
        assert z.is_irreducible() == (norm > 1 and not reducible)


def test_class_numbers_and_units_agree_with_pari(pari):
    for d in (9199, 1000003, -1000003, 123456791, -987654323):
        K = QuadraticRing(d)
        assert K.class_number() == pari.quadclassunit(K.discriminant)[0]
        assert K.is_PID == (K.class_number() == 1)
        assert len(K.roots_of_unity()) == {-1: 4, -3: 6}.get(d, 2)
        if d > 0:
            unit = pari.quadunit(K.discriminant)
            assert K.fundamental_unit() == K(int(unit.real()), int(unit.imag()))
    assert [d for d in ALL if QuadraticRing(d).is_PID] == PRINCIPAL


def test_what_is_too_large_or_has_no_answer():
    for d in (2**89 - 1, 1 - 2**89):
        with pytest.raises(LimitError, match="52 bits"):
            QuadraticRing(d).class_number()
    with pytest.raises(NoSolutionError, match="imaginary"):
        QuadraticRing(-5).fundamental_unit()
