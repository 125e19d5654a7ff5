"""Principality and equivalence, against PARI's solutions of the norm form."""

import math
from types import SimpleNamespace

import pytest

from polyff._runtime import policy
from qring import QuadraticRing
from qring._arith import cycles
from qring._arith.euclid import partial_euclid
from qring.errors import LimitError
from qring.quadratic._integers import elements, generators, lattices, prime_elements, prime_ideals, units, words
from tests.oracle import pari
from tests.qring.quadratic.rings import draw, over

DISCRIMINANTS = [-3, -4, -12, -15, -20, -23, -63, -71, -420, 5, 8, 12, 40, 45, 60, 136, 145, 229, 316, 376, 1345]


def small_ideals(D, below):
    return [(1, n, r) for n in range(1, below) for r in range(n) if elements.norm(D, (r, 1)) % n == 0]


def takes_a_unit(D, lattice):
    _, n, r = lattice
    form = pari.Qfb(int(n), int(2 * r + D % 2), int(elements.norm(D, (r, 1)) // n))
    return math.gcd(*map(int, form.Vec()[:3])) == 1 and any(len(pari.qfbsolve(form, k)) for k in (1, -1)[: 1 + (D > 0)])


def check(D, lattice):
    z = generators.some_generator(D, lattice, units.fundamental_unit)
    assert generators.is_principal(D, lattice, units.fundamental_unit) == (z is not None) == takes_a_unit(D, lattice)
    assert z is None or lattices.span(D, [z]) == lattice
    return z is not None


def test_small_ideals(path):
    for D in DISCRIMINANTS:
        for _, index, offset in small_ideals(D, 40):
            check(D, (1 + index % 3, index, offset))


def test_a_planted_generator_is_found_whatever_the_limit(path, rng, monkeypatch):
    """The limit is the unit's, which its ring may have been given with force."""
    monkeypatch.setattr(cycles.CYCLE, "most", 0)
    for D in DISCRIMINANTS:
        for bits in (2, 4, 8, 40) * 6:
            lattice = lattices.span(D, [(rng.randint(-(2**bits), 2**bits), rng.randint(1, 2**bits))])
            assert lattices.span(D, [generators.some_generator(D, lattice, lambda _: None)]) == lattice


def test_any_basis_leads_to_the_generator(path, monkeypatch):
    for stop in (2, 1000):
        monkeypatch.setattr(generators, "partial_euclid", lambda a, b, _, stop=stop: partial_euclid(a, b, stop))
        for D in (-23, -4, 5, 40, 145):
            for lattice in small_ideals(D, 40):
                check(D, lattice)


def test_both_sides_of_the_bound_on_the_index(path):
    for D in (-23, -420, 316, 1345):
        for start in (generators.WORD_INDEX - 400, generators.WORD_INDEX, 2**32, 2**63, 2**200):
            for p in pari.primes([start, start + 400])[:8] if start < 2**64 else [pari.nextprime(start)]:
                for prime in prime_ideals.above(D, int(p)):
                    check(D, prime)


@pytest.mark.parametrize("size", [generators.WORD_DISCRIMINANT, 2**64])
def test_both_sides_of_the_bound_on_the_discriminant(size, path):
    root = math.isqrt(size)
    for D in (1 - size, -3 - size, (root - 1) ** 2 + 4, (root + 1) ** 2 + 4):
        found = [check(D, lattice) for lattice in small_ideals(D, 14)]
        assert not all(found)
        assert check(D, lattices.span(D, [(root + 7, 1)]))


def test_the_kernel_by_itself():
    for D in (*DISCRIMINANTS, 1 - generators.WORD_DISCRIMINANT, (2**20 - 1) ** 2 + 4):
        near = prime_ideals.above(D, int(pari.precprime(generators.WORD_INDEX)))
        for _, index, offset in (*small_ideals(D, 30), *near):
            found = words.KERNELS.compiled.is_principal(D, int(index), int(2 * offset + D % 2))
            assert found == takes_a_unit(D, (1, index, offset))


def test_the_kernel_is_given_only_what_it_can_hold(monkeypatch):
    def stand_in(D, a, b):
        assert (0 < a < 2**31, abs(b) < 2**62, abs(D) < 2**40, (b * b - D) % (4 * a)) == (True, True, True, 0)
        given.append(a)
        return takes_a_unit(D, lattices.of_form(D, a, b))

    given = []
    kernels = SimpleNamespace(repays=lambda saving: True, compiled=SimpleNamespace(is_principal=stand_in))
    monkeypatch.setattr(generators, "KERNELS", kernels)
    with policy._ruled_by(lambda family, saving: False):
        for D in (-23, -20, 316, 145, 1 - 2**40, -(2**40), -7 - 2**40):
            for p, exponent in ((2, 1), (3, 1), (2, 31), (2, 32), (3, 20), (5, 1), (5, 40), (13, 30), (19, 20)):
                ideals = prime_ideals.of_prime_power_norm(D, p, exponent, False) if D % p else []
                for lattice in (lattice for lattice in ideals if lattice[0] == 1):
                    check(D, lattice)
    assert given


def test_a_long_cycle_is_refused_only_when_it_must_be_walked(path):
    def refuse(_):
        raise LimitError

    D = 4 * (2**61 - 1)
    for find in (generators.is_principal, generators.some_generator):
        assert find(D, lattices.span(D, [(2**40 + 1, 2**9)]), refuse)
        assert not find(4 * D, (1, 2, 0), refuse)
        with pytest.raises(LimitError):
            find(D, prime_ideals.above(D, 3)[0], refuse)


@pytest.mark.parametrize("D", [-3, -4, -23, -420, 1 - 2**60, -3 - 2**60])
def test_cornacchia_on_both_sides_of_its_bound(D, path):
    for start in (3, prime_elements.WORD_CORNACCHIA - 3000, prime_elements.WORD_CORNACCHIA):
        for p in map(int, pari.primes([start, start + 3000])[:60]):
            if (symbol := int(pari.kronecker(D, p))) >= 0:
                z = prime_elements._above(D, p, symbol, units.fundamental_unit)
                assert (z is not None) == takes_a_unit(D, prime_ideals.above(D, p)[0])
                assert z is None or elements.norm(D, z) == p


@over([-5, -23, -21, 10, 79, 34, (-3, 6), (-1, 4), (5, 4), (10, 3)])
def test_equivalence(K, rng, path):
    ideals = [ideal for norm in range(1, 19) for ideal in K.ideals_of_norm(norm)]
    for first in ideals:
        assert first.is_equivalent(first * draw(K, rng, 30) / draw(K, rng, 10))
        for second in rng.sample(ideals, 5):
            (a, b, c), other = first.to_form(), second.to_form()
            signs = [type(other)(sign * a, b, sign * c) for sign in (1, -1)[: 1 + (K.d > 0)]]
            assert first.is_equivalent(second) == any(form.is_equivalent(other) for form in signs)
            if first.is_invertible() and second.is_invertible():
                assert first.is_equivalent(second) == takes_a_unit(K.discriminant, (first / second)._lattice)
    assert [K.ideal(0).is_equivalent(0), K.ideal(0).is_equivalent(1), K.ideal(1).is_equivalent(0)] == [
        True,
        False,
        False,
    ]


@pytest.mark.parametrize("d", [-1, -163, 19])
def test_a_long_gcd_is_the_planted_one(d, rng):
    K = QuadraticRing(d)
    common, z = draw(K, rng, 12000), draw(K, rng, 12000)
    assert K.gcd(common * z, common * (z + 1)) == common.canonical()
