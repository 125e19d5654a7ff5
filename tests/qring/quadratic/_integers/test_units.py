import math

import pytest

from qring import QuadraticRing
from qring._arith import cycles
from qring.errors import LimitError
from qring.quadratic._integers import units
from tests.oracle import pari
from tests.qring.quadratic.rings import box, draw, over


def paris_unit(D):
    unit = pari.quadunit(D)
    return int(unit.real()), int(unit.imag())


def test_units_agree_with_pari_on_both_sides_of_the_kernels_bound(path):
    for D in (*range(5, 1500), *range(units.SHORT_CYCLES - 60, units.SHORT_CYCLES + 60)):
        if D % 4 < 2 and math.isqrt(D) ** 2 != D:
            assert units.fundamental_unit(D) == paris_unit(D)


@pytest.mark.parametrize("n", [10**7, 2**60 - 2, 2**61 + 2, 10**50])
def test_a_short_cycle_has_no_limit(n, path):
    assert units.fundamental_unit(4 * (n * n + 1)) == (n, 1)
    assert units.fundamental_unit(4 * (n * n + 2)) == (n * n + 1, n)


def test_the_negative_pell_equation_of_a_large_ring():
    K = QuadraticRing(10**14 + 1)
    assert K.elements_of_norm(-1) == K.elements_of_norm(-1, force=True) == [K("10000000 + sqrt(100000000000001)")]


def test_the_counterexample_to_ankeny_artin_and_chowla():
    p = 331914313984493
    unit = QuadraticRing(p).fundamental_unit()
    assert (unit.b % p, unit.norm()) == (0, -1)


@pytest.mark.parametrize(
    ("d", "ask"),
    [
        (1000003, lambda K, **force: K.fundamental_unit(**force)),
        (1000039, lambda K, **force: K(5, 1).canonical(**force)),
        (1000099, lambda K, **force: K.gcd(K(5, 1), K(10, 2), **force)),
        (1000151, lambda K, **force: K.lcm(K(5, 1), K(10, 2), **force)),
        (1000159, lambda K, **force: K.elements_of_norm(K(5, 1).norm(), **force)),
        (1000171, lambda K, **force: K.ideal(K(5, 1)).generator(**force)),
        (1000183, lambda K, **force: K(5, 1).divisors(**force)),
        (1000187, lambda K, **force: K.primes(200, **force)),
    ],
)
def test_force_reaches_the_cycle_and_a_refusal_is_kept(d, ask, monkeypatch):
    K = QuadraticRing(d)
    monkeypatch.setattr(cycles.CYCLE, "most", 3)
    monkeypatch.setattr(units, "SHORT_CYCLES", 0)
    monkeypatch.setattr(K, "_unit", None)
    monkeypatch.setattr(K, "_unit_refusal", None)
    with pytest.raises(LimitError, match="force=True"):
        ask(K)
    with monkeypatch.context() as patch:
        patch.delattr(units, "fundamental_unit")
        with pytest.raises(LimitError, match="force=True"):
            ask(K)
    assert ask(K, force=True) == ask(K)
    assert K.fundamental_unit() == K(*paris_unit(K.discriminant))


@over([2, 3, 5, 6, 13, 94, (5, 2), (2, 7)])
def test_the_canonical_associate_of_a_real_element(K, rng):
    epsilon = K.fundamental_unit()
    for z in (*filter(None, box(K, 3)), 1 + epsilon, 1 - epsilon, draw(K, rng, 100)):
        y = z.canonical()
        assert y > 0
        assert abs(y.conjugate()) < y * epsilon
        assert y <= abs(y.conjugate()) * epsilon
        for exponent in (1, -1, 2, -7, 300):
            associate = -z * epsilon**exponent
            assert associate.canonical() == associate * K.canonical_unit(associate) == y
