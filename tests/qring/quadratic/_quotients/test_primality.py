import collections
import itertools
import random
from fractions import Fraction

import pytest

from qring import QuadraticRing, Status
from qring.errors import NoSolutionError, NotInRingError
from tests.qring.quadratic.rings import EVERY, box, draw, over, pari_field, some_unit

TESTS = ("fermat", "solovay_strassen", "miller_rabin")


def residues_of(n):
    """Each class once, found without the product's own residue rings."""
    K, size, classes = n.parent(), abs(n.norm()), {}
    for b, a in itertools.product(range(size), repeat=2):
        scaled = K(a, b) * n.conjugate()
        classes.setdefault((scaled.a % size, scaled.b % size), K(a, b))
        if len(classes) == size:
            break
    return list(classes.values())


def small_moduli(K, most):
    """One generator of each principal ideal with a norm from 2 to ``most`` that has a small one."""
    return list({K.ideal(z): z for z in box(K, 12) if 1 < abs(z.norm()) <= most}.values())


@over(EVERY)
def test_the_symbol_agrees_with_paris_prime_ideals(K, rng):
    field = pari_field(K)
    for bits in [1, 2, 3, 5, 16] * 12:
        alpha, beta = draw(K, rng, bits + 2), draw(K, rng, bits) * rng.choice([1, 1, 3, 7, 15])
        if beta.norm() % 2:
            assert alpha.jacobi(beta) == alpha.jacobi(beta * some_unit(K, rng)) == field.symbol(alpha, beta)


@over(EVERY)
def test_modulo_a_prime_the_symbol_says_what_is_a_square(K):
    for n in small_moduli(K, 50):
        if n.norm() % 2 and pari_field(K).is_prime(n):
            residues = residues_of(n)
            for z in residues:
                roots = sum(n.divides(x * x - z) for x in residues)
                assert z.jacobi(n) == roots - 1


@over([-1, 5, 2])
def test_the_symbol_needs_an_odd_norm(K):
    for n in (K(0), K(2), K(6, 2)):
        with pytest.raises(ValueError, match="odd norm"):
            K(3).jacobi(n)


@over(EVERY)
def test_verdicts_agree_with_pari(K, rng, seed):
    field = pari_field(K)
    for z in [*box(K, 5), *map(K, range(6, 32)), *(draw(K, rng, 20) for _ in range(20))]:
        z *= some_unit(K, rng)
        prime = field.is_prime(z)
        for verdict in (z.is_prime(), z.prove_prime(), z.solovay_strassen(rng=seed), z.miller_rabin(rng=seed)):
            assert bool(verdict) == prime
            assert (verdict.status is Status.NEITHER) == (abs(z.norm()) < 2)
            if verdict.status is Status.COMPOSITE:
                assert z.miller_rabin(bases=[verdict.witness]).status is Status.COMPOSITE or (
                    z.solovay_strassen(bases=[verdict.witness]).status is Status.COMPOSITE
                )
        assert z.fermat(rng=seed) or not prime


@over(EVERY)
@pytest.mark.parametrize("most", [64, pytest.param(130, marks=pytest.mark.slow)])
def test_primes_by_brute_force_and_at_most_half_the_bases_lie(K, most):
    for n in small_moduli(K, most):
        residues = residues_of(n)[1:]
        units = [z for z in residues if K.ideal(z, n).norm() == 1]
        assert bool(n.is_prime()) == (len(units) == len(residues))
        for test in (n.solovay_strassen, n.miller_rabin):
            liars = sum(bool(test(bases=[z])) for z in residues)
            assert liars == len(residues) if n.is_prime() else 2 * liars <= len(units)


def test_rabins_quarter_fails_in_a_quadratic_ring():
    n = QuadraticRing(2)(7)
    assert sum(bool(n.miller_rabin(bases=[z])) for z in residues_of(n)[1:]) == 18


@over([-1, 5, -163, 10])
def test_error_bounds(K, seed):
    n = K.random_prime(100, rng=seed)
    assert n.miller_rabin(7).error_bound == n.solovay_strassen(7).error_bound == Fraction(1, 128)
    assert n.fermat().error_bound is None
    for name in TESTS:
        verdict = getattr(n, name)(bases=[2, "1+w"])
        assert (verdict.status, verdict.error_bound) == (Status.PROBABLE_PRIME, None)


@pytest.mark.parametrize("name", TESTS)
def test_a_base_that_is_zero_proves_nothing(name):
    K = QuadraticRing(-1)
    assert getattr(K(3, 2), name)(bases=[13, K(3, 2), 2])
    assert getattr(K(7), name)(bases=[14])


def test_a_split_prime_is_a_carmichael_element(seed):
    n = QuadraticRing(-1)(2**89 - 1 + 30)  # 1 modulo 4
    assert n.is_prime().reason == "a rational prime that splits"
    assert n.fermat(rng=seed)
    assert not n.solovay_strassen(rng=seed)


@pytest.mark.parametrize("n", ["3", "3+2i", "3+3i", "3+6i"])
def test_random_bases_are_uniform_over_the_non_zero_residues(n, monkeypatch, seed):
    from qring.primality import _rounds

    n, drawn = QuadraticRing(-1)(n), collections.Counter()
    monkeypatch.setitem(_rounds.ROUNDS, "fermat", lambda modulus, base: drawn.update([modulus.lift(base) % n]) or True)
    n.fermat(300 * (n.norm() - 1), rng=seed)
    assert len(drawn) == n.norm() - 1
    assert 0 not in drawn
    assert 220 < min(drawn.values()) <= max(drawn.values()) < 380


@over(EVERY)
def test_random_primes(K):
    for bits in (10, 14, 80):
        z = K.random_prime(bits, rng=K.d)
        assert abs(z.norm()).bit_length() == bits
        assert pari_field(K).is_prime(z)
    assert z == K.random_prime(80, rng=random.Random(K.d))


def test_a_size_with_no_prime_is_reported():
    with pytest.raises(NoSolutionError, match="no prime"):
        QuadraticRing(-163).random_prime(2)


@over([-1, 19, -23, 5, (-3, 6)])
def test_large_elements(K, pari, seed):
    split, other = K.random_prime(400, rng=seed), K.random_prime(400, rng=2)
    inert = next(K(p) for p in map(int, pari.primes([2**200, 2**200 + 5000])) if pari.kronecker(K.discriminant, p) < 0)
    for name in ("is_prime", "solovay_strassen", "miller_rabin"):
        assert getattr(split, name)().status is getattr(inert, name)().status is Status.PROBABLE_PRIME
        assert not any(getattr(z, name)() for z in (split * other, split * inert, inert**2, K(split.norm())))
    assert inert.prove_prime().certificate.n == inert
    assert split.prove_prime().certificate.n == abs(split.norm())


@over([-5, 10, (-3, 2), (-1, 3), (5, 3)])
def test_an_ideal_as_the_modulus(K):
    """The ideals need be neither principal nor invertible."""
    for ideal in {K.ideal(z, n) for z in box(K, 3) for n in (2, 3, 4, 7, 9, 15)}:
        residues = [x.lift() for x in K.residues(ideal) if x]
        units = [z for z in residues if (ideal + z).norm() == 1]
        if not 0 < len(residues) < 50:
            continue
        assert all(ideal.fermat(bases=[z]) for z in units) or len(units) < len(residues)
        for test in (ideal.solovay_strassen, ideal.miller_rabin):
            liars = sum(bool(test(bases=[z])) for z in residues)
            assert liars == len(residues) if len(units) == len(residues) else 2 * liars <= len(units)


def test_ideals_that_are_no_modulus():
    K = QuadraticRing(-5)
    assert K.ideal(0).fermat().status is K.ideal(1).miller_rabin().status is Status.NEITHER
    with pytest.raises(NotInRingError, match="integral"):
        K.ideal("(1 + w)/2").solovay_strassen()


def aks_by_definition(n, r, a):
    K, size = n.parent(), abs(n.norm())
    power = [K.one] + [K.zero] * (r - 1)
    for _ in range(size):
        power = [power[degree - 1] - a * power[degree] for degree in range(r)]
    power[size % r] -= 1
    power[0] += a
    return all(n.divides(coefficient) for coefficient in power)


@over([-1, -3, 2, 5, -5, (-3, 2), (5, 3)])
def test_the_aks_congruence_by_its_definition(K, rng):
    for n in small_moduli(K, 50):
        r, a = rng.randint(1, 5), draw(K, rng, 4)
        assert n.aks_congruence(r, a) == aks_by_definition(n, r, a)
        assert n.aks_congruence(r, a) or not n.is_prime()


def test_the_aks_congruence_passes_a_rational_prime_that_splits():
    G = QuadraticRing(-1)
    found = [G(n).aks_congruence(7, "1 + i") for n in ("3 + 2i", 11, 13, 2**61 - 1, 21, "8 + i", "6 + 3i")]
    assert found == [True, True, True, True, False, False, False]
    for n in (0, "i"):
        with pytest.raises(ValueError, match="neither zero nor a unit"):
            G(n).aks_congruence(7, 1)
    with pytest.raises(ValueError, match="r must be at least 1"):
        G(3).aks_congruence(0, 1)
