"""Divisors, factorisations and lists of primes, against a search by the definitions."""

import functools
import math
from collections import Counter

import gmpy2
import pytest

from qring import QuadraticRing, proofs
from qring.errors import LimitError, NotPrincipalError, TimeLimitError, UndecidedError
from qring.primality import Status, Verdict
from qring.quadratic._integers.divisors import _count_of_factorizations
from tests.oracle import pari
from tests.qring.quadratic.rings import ORDERS, box, draw, over, pari_field, some_unit

SOME = [-1, -5, -14, -23, 2, 10, 79, *ORDERS]


@functools.cache
def of_norm(K, m):
    """The canonical elements of norm m, from PARI's solutions of the norm form."""
    if m < 0 and K.d < 0:
        return set()
    form = pari.Qfb(1, K.omega.trace(), K.omega.norm())
    return {K(int(a), int(b)).canonical() for a, b in pari.qfbsolve(form, m, 3)}


def divisors(z):
    sizes = [sign * int(size) for size in pari.divisors(z.norm()) for sign in (1, -1)]
    return {y for size in sizes for y in of_norm(z.parent(), size) if y.divides(z)}


def factorisations(z):
    if z.is_unit():
        return {()}
    atoms = [y for y in divisors(z) if len(divisors(y)) == 2]
    return {tuple(sorted((y, *rest))) for y in atoms for rest in factorisations(z / y)}


@over(SOME)
def test_elements_of_a_norm(K):
    for m in (*range(-9, 0), *range(1, 17), 36, 49, -49, 64, 100, 144, 225, -441):
        elements = K.elements_of_norm(m)
        assert all(z.norm() == m and K.of_type(z) for z in elements)
        assert sorted(z.canonical() for z in elements) == sorted(of_norm(K, m))


@over(SOME)
def test_divisors_and_irreducibles(K, rng):
    for z in [*filter(None, box(K, 2)), *map(K, (4, 6, 9, 30)), draw(K, rng, 3) * draw(K, rng, 3) * K.conductor]:
        z *= some_unit(K, rng)
        found, expected = z.divisors(), divisors(z)
        assert found == sorted(expected, key=lambda y: (abs(y.norm()), y))
        assert z.is_irreducible() == z.is_irreducible(proof=True) == (len(expected) == 2)


@over(SOME)
def test_factorisations(K, rng):
    for z in (K.one, K(8), K(18), K(K.conductor**2), K.omega**2, draw(K, rng, 2) * draw(K, rng, 2)):
        z *= some_unit(K, rng)
        found = z.factorizations()
        assert all(product.expand() == z and product.unit.is_unit() for product in found)
        listed = [tuple(sorted(Counter(product.factors).elements())) for product in found]
        assert sorted(listed) == sorted(factorisations(z))


@over([*SOME, -2, -3, -7])
def test_primes_in_order(K, path):
    candidates = {z for m in range(2, 122) for sign in (1, -1) for z in of_norm(K, sign * m)}
    expected = sorted(filter(pari_field(K).is_prime, candidates), key=lambda z: (abs(z.norm()), z))
    assert K.primes(121) == expected
    assert K.primes(120) == [z for z in expected if abs(z.norm()) < 121]
    assert K.primes(0) == K.primes(1) == []


@over(ORDERS)
def test_an_element_factors_only_into_primes_of_its_own_order(K, rng):
    primes = rng.choices(K.primes(300), k=4)
    z = math.prod(primes) * some_unit(K, rng)
    assert z.factor().factors == Counter(primes)
    assert z.factorizations() == [z.factor()]
    with pytest.raises(NotPrincipalError, match=r"conductor.*factorizations"):
        (z * K.conductor).factor()


@over([-1, -3, -163, 2, 94, -5, 10, (-3, 2), (5, 2)])
def test_the_quick_way_to_factor_a_small_norm_agrees_with_the_ideals(K, rng):
    def outcome(z, **options):
        try:
            unit, factors = z.factor(**options)
        except NotPrincipalError as error:
            return str(error)
        return unit, list(factors.items())

    for bits in (1, 2, 4, 10, 20, 31, 32, 33):
        for scale in (1, 1, 3, 5 * 49, 1031, 1033, K(32, 7) ** 2):
            z = draw(K, rng, bits) * scale
            assert outcome(z) == outcome(z, timeout=60)
    with pytest.raises(ValueError, match="method"):
        K(7).factor(method="guess")


def test_hard_cases():
    K = QuadraticRing(-6)
    assert [set(product.factors) for product in K(10).factorizations()] == [{2, 5}, {K(2, 1), K(2, -1).canonical()}]
    assert len(QuadraticRing(-1)(5).divisors()) == 4
    assert QuadraticRing(-7, conductor=2)(2).is_irreducible()
    assert not QuadraticRing(-7)(2).is_irreducible()
    assert {sum(product.factors.values()) for product in QuadraticRing(-14)(81).factorizations()} == {2, 4}


def test_many_prime_factors_or_a_large_conductor_need_no_long_search():
    z = QuadraticRing(-1)(math.factorial(300))
    assert z.factorizations() == [z.factor()]
    assert [product.factors for product in QuadraticRing(-5)(2**1200).factorizations()] == [{2: 1200}]
    K = QuadraticRing(-1, conductor=10**9 + 7)
    assert K.omega.is_irreducible()
    assert len(K(K.conductor**2).factorizations()) == 2


def test_a_proof_does_not_rest_on_the_probable_prime_test(monkeypatch):
    K, p = QuadraticRing(-5), 2**89 - 1
    z = next(z for z in (K(2**45 + k, 1) for k in range(1, 999, 2)) if pari.isprime(z.norm() // 2))
    assert (z.is_irreducible(proof=True), K.ideal(p).is_prime(proof=True)) == (True, True)
    assert K(p).is_irreducible(proof=True)
    monkeypatch.setattr(proofs, "prove", lambda n, **_: Verdict(Status.COMPOSITE, "bpsw", witness=2, factor=2))
    assert (z.is_irreducible(), K.ideal(p).is_prime(), K(p).is_irreducible()) == (True, True, True)
    assert (K.ideal(p).is_prime(proof=True), K(p).is_irreducible(proof=True)) == (False, False)
    with pytest.raises(UndecidedError, match="BPSW"):
        z.is_irreducible(proof=True)


def test_limits():
    K = QuadraticRing(-5)
    for attempt in (K(math.factorial(100)).divisors, K(math.factorial(100)).factorizations, lambda: K.primes(10**9)):
        with pytest.raises(LimitError, match="force=True"):
            attempt()
    for attempt in (K.zero.divisors, K.zero.factorizations):
        with pytest.raises(ValueError, match="zero"):
            attempt()
    with pytest.raises(LimitError, match="cycle of forms"):
        QuadraticRing(2, conductor=2**61 - 1).elements_of_norm(7)
    for attempt in (K(math.factorial(12)).divisors, K(math.factorial(12)).factorizations):
        with pytest.raises(TimeLimitError):
            attempt(timeout=0.02)
    with pytest.raises(TimeLimitError):
        K.primes(10**9, timeout=0.02, force=True)


def test_factorisations_are_counted_before_they_are_listed(monkeypatch):
    z = QuadraticRing(-5)(3 * 7 * 23 * 43 * 47)  # ten primes of one class, to be paired
    assert len(z.factorizations()) == 9 * 7 * 5 * 3
    monkeypatch.setattr("qring.quadratic._integers.divisors.FACTORIZATIONS.most", 944)
    with pytest.raises(LimitError, match="factorisations"):
        z.factorizations()
    assert len(z.factorizations(force=True)) == 945


@over([-5, -14, -23, -21, 10, 79])
def test_the_count_by_exponents_is_the_number_of_factorisations(K, rng):
    for z in (K(2**4 * 3**3), K(30) * draw(K, rng, 3), K(7 * 13 * 3)):
        search = K._search(None, False)
        assert _count_of_factorizations(search, search.prime_ideals(z._pair)) == len(z.factorizations())


def test_too_many_factorisations_are_refused_before_an_element_is_sought(monkeypatch):
    monkeypatch.delattr("qring.quadratic._integers.divisors.divisors")
    with pytest.raises(LimitError, match="not 1081080 products"):
        QuadraticRing(-5)(int(gmpy2.primorial(100))).factorizations()


def test_known_factors_spare_the_factoring():
    K = QuadraticRing(-1)
    p, q = (K.random_prime(bits, rng=1).canonical() for bits in (300, 301))
    known = {"factors": [p.norm()], "timeout": 60}
    assert (p * q).canonical() in K.elements_of_norm((p * q).norm(), **known)
    assert (p * q).divisors(**known) == [1, p, q, (p * q).canonical()]
    assert (p * q).factorizations(**known) == [(p * q).factor(**known)]
    assert len(K.ideal(p * q).divisors(**known)) == len(K.ideals_of_norm((p * q).norm(), **known)) == 4
    assert not K.ideal(p * q).is_carmichael(**known)
