import math

import flint
import pytest

from qring import factoring
from qring.factoring._groups.curve import Curve, suyama
from qring.factoring._groups.polynomial_stage import all_differences
from tests.qring.factoring.numbers import prime


@pytest.mark.parametrize(("name", "sign"), [("pollard_pm1", 1), ("williams_pp1", -1)])
def test_a_planted_smooth_order(name, sign, pari, rng, seed):
    smooth = math.prod(map(int, pari.primes([100, 200]))) * 15013
    p = next(k * smooth + sign for k in range(2, 1000, 2) if pari.ispseudoprime(k * smooth + sign))
    n = p * prime(rng, 200)
    attempts = {"attempts": 40} if sign < 0 else {}  # each works with p + 1 only half the time
    assert getattr(factoring, name)(n, bound=1000, second_bound=20_000, rng=seed, **attempts) == p
    assert getattr(factoring, name)(n, bound=1000, second_bound=15_000, rng=seed) is None


def test_curve_orders_are_paris(pari):
    n = 2**61 - 1
    quarter, x, _ = suyama(n, 11)
    a, x = int(4 * quarter - 2), int(x)
    b = x**3 + a * x**2 + x
    order = int(pari.ellinit([0, a * b, 0, b * b, 0], n).ellcard())
    assert order % 12 == 0
    assert Curve(n, quarter).ladder(x, order)[1] == 0 != Curve(n, quarter).ladder(x, order + 1)[1]


@pytest.mark.parametrize("n", [2**1279 - 1, (2**1279 - 1) ** 2], ids=["short", "long"])
def test_flint_never_tests_a_long_modulus(n, monkeypatch, rng):
    def ring(modulus):
        assert modulus.bit_length() <= 2000 or modulus % 2 == 0
        return context(modulus)

    context = flint.fmpz_mod_poly_ctx
    monkeypatch.setattr(flint, "fmpz_mod_poly_ctx", ring)
    giants, babies = ([rng.randrange(n) for _ in range(count)] for count in (12, 5))
    assert all_differences(n, giants, babies) == [math.prod(baby - giant for giant in giants) % n for baby in babies]
