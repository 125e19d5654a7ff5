"""Ideals by their norm, against a search through all sublattices."""

import pytest

from qring import QuadraticRing
from qring.errors import LimitError, TimeLimitError
from tests.qring.quadratic._integers.test_jacobi import residues
from tests.qring.quadratic.rings import ORDERS, over, pari_field

MAXIMAL = [-1, -3, -5, -23, 2, 5, 10, 17]


def by_search(K, norm):
    """The lattices with the basis n, a + b*w that w maps into themselves."""
    bases = [(norm // b, K(a, b)) for b in range(1, norm + 1) if norm % b == 0 for a in range(norm // b)]

    def holds(n, z, x):
        return x.b % z.b == 0 and (x - x.b // z.b * z).a % n == 0

    return {K.ideal(n, z) for n, z in bases if holds(n, z, n * K.omega) and holds(n, z, z * K.omega)}


@over(MAXIMAL + ORDERS)
def test_ideals_of_a_norm(K):
    for norm in (*range(1, 19), 25, 27, 32, 36, 49, 64):
        found = K.ideals_of_norm(norm)
        assert len(found) == len(set(found))
        assert set(found) == by_search(K, norm)
    assert K.ideals_of_norm(0) == [K.ideal(0)]


@over(MAXIMAL)
def test_their_numbers_are_paris(K):
    counts = [len(ideals) for ideals in pari_field(K).bnf.ideallist(200)]
    assert [len(K.ideals_of_norm(norm)) for norm in range(1, 201)] == counts


@over(MAXIMAL + ORDERS)
def test_prime_ideals_come_by_norm(K):
    expected = [ideal for norm in range(50) for ideal in K.ideals_of_norm(norm) if ideal.is_prime()]
    assert K.prime_ideals(49) == expected
    assert K.prime_ideals(48) == [prime for prime in expected if prime.norm() < 49]


@over([-1, -5, 10, *ORDERS])
def test_divisors_are_the_ideals_that_have_a_cofactor(K, rng):
    for norm in (1, 8, 36, K.conductor**2, 2 * K.conductor**3):
        ideals = K.ideals_of_norm(norm)
        candidates = [ideal for size in range(1, norm + 1) if norm % size == 0 for ideal in K.ideals_of_norm(size)]
        for ideal in rng.sample(ideals, min(2, len(ideals))):
            larger = [candidate for candidate in candidates if ideal <= candidate]
            assert ideal.divisors() == [first for first in larger if any(first * second == ideal for second in larger)]
    for ideal in (K.ideal(0), K.ideal("1/2")):
        with pytest.raises(ValueError, match="non-zero integral"):
            ideal.divisors()


@over([-1, -7, -5, 17, (-7, 2), (-1, 3), (2, 7)])
def test_korselts_criterion_is_the_definition(K):
    found = 0
    for ideal in (ideal for norm in (*range(1, 30), 49, 121, 289, 561) for ideal in K.ideals_of_norm(norm)):
        passes = all(pow(z, ideal.norm(), ideal) - z in ideal for z in residues(ideal))
        assert ideal.is_carmichael() == (passes and ideal.norm() > 1 and not ideal.is_prime())
        found += ideal.is_carmichael()
    assert found
    assert not any(ideal.is_carmichael() for ideal in (K.ideal(0), K.ideal(5) / 2))


def test_limits():
    K, n = QuadraticRing(-1), (5 * 13 * 17 * 29 * 37 * 41 * 53) ** 8
    order = QuadraticRing(-1, conductor=10**9 + 7)
    for attempt in (
        lambda **options: K.ideals_of_norm(n, **options),
        lambda **options: K.prime_ideals(10**9, **options),
        K.ideal(n).divisors,
    ):
        with pytest.raises(LimitError, match="force=True"):
            attempt()
        with pytest.raises(TimeLimitError):
            attempt(force=True, timeout=0.02)
    with pytest.raises(LimitError, match="force=True"):
        order.ideals_of_norm(order.conductor**2)
    with pytest.raises(ValueError, match="at least 0"):
        K.ideals_of_norm(-1)
