"""``log(base, bounds=(low, high))``."""

import tracemalloc

import pytest

from polyff._arith import groups
from polyff._runtime import policy
from qring import QuadraticRing
from qring.errors import LimitError, NoSolutionError, TimeLimitError
from qring.modular import ResidueRing
from qring.modular._logarithms import dispatch, rho
from qring.modular._logarithms.cycle import Estimate
from tests.qring.modular.fields import prime_of

SAFE = 2**200 + 184207


def least(target, base, low, high, **options):
    try:
        return target.log(base, bounds=(low, high), **options)
    except NoSolutionError:
        return None


@pytest.mark.parametrize("way", ["near", "sweep", "walk", "whole"])
def test_each_way_by_brute_force(way, rng, monkeypatch):
    if way != "near":
        monkeypatch.setattr(dispatch, "_NEAR_SECONDS", 0)
        monkeypatch.setattr(dispatch, "_FACTORING_SHARE", 10**9)
        monkeypatch.setattr(dispatch.Cycle, "estimate", lambda *_: Estimate(0 if way == "whole" else 1, ""))
        monkeypatch.setattr(rho, "kangaroo_seconds", lambda *_: 0 if way == "walk" else 2)
    G = QuadraticRing(-1)
    for R in [*map(ResidueRing, (1, 2, 12, 97, 256, 1000, 1009, 3 * 7**3)), G.residues(11), G.residues(G(12, 12))]:
        residues = list(R)
        for _ in range(25):
            base, low = rng.choice(residues), rng.choice([0, 3, -40, rng.randrange(10**20)])
            high = low + rng.choice([0, 1, 5, 70, 500])
            target = rng.choice([rng.choice(residues), base ** rng.randrange(500), base ** abs(high), base ** abs(low)])
            exponents = range(low if base.is_unit() else max(low, 0), high)
            assert least(target, base, low, high, rng=rng) == next((x for x in exponents if base**x == target), None)


@pytest.mark.parametrize("compiled", [False, True])
def test_a_wide_interval_takes_a_walk(compiled, rng, monkeypatch):
    monkeypatch.setattr(policy.Kernels, "repays", lambda self, saving: compiled and self.load())
    monkeypatch.setattr(dispatch, "_swept", lambda *_: pytest.fail("the walk found nothing"))
    monkeypatch.setattr(dispatch, "_FACTORING_SHARE", 10**6)
    base, low, width = ResidueRing(SAFE)(4), 10**50, 2**42 if compiled and not policy.is_jit_disabled() else 2**30
    for x in (low + width // 1000, low + width - 1, low + rng.randrange(width)):
        assert (base**x).log(base, bounds=(low, low + width), rng=rng) == x


def test_no_factors_are_needed(rng):
    base, x = ResidueRing(prime_of(300, rng) * prime_of(300, rng))(2), 10**30 + rng.randrange(2**28)
    assert least(base**x, base, 10**30, 10**30 + 2**28) == x
    assert least(base**x, base, x - 2**28, x) is None


def test_a_short_period_gives_the_least_in_any_interval():
    assert ResidueRing(SAFE)(-1).log(-1, bounds=(10**40, 10**60)) == 10**40 + 1
    assert least(ResidueRing(SAFE)(4), -1, 0, 10**60) is None
    assert (ResidueRing(2**61 - 1)(37) ** 10**18).log(37, bounds=(2**61, 10**60)) == 10**18 + 2**61 - 2


def test_the_table_is_bounded(monkeypatch):
    monkeypatch.setattr(groups, "_TABLE_BYTES", 1 << 15)
    group = groups.Group(ResidueRing(SAFE)._arithmetic, 1, 201)
    tracemalloc.start()
    try:
        assert group.search(pow(3, 10**7, SAFE), 3, 0, 10**8) == 10**7
        assert tracemalloc.get_traced_memory()[1] < 1 << 16
    finally:
        tracemalloc.stop()


def test_limits_and_bad_bounds():
    x = ResidueRing(2**1024 + 1657867)(9)
    with pytest.raises(LimitError, match="the bounds are too far apart; force=True"):
        x.log(4, bounds=(0, 2**120))
    with pytest.raises(TimeLimitError):
        x.log(4, bounds=(0, 2**120), force=True, timeout=0.3)
    with pytest.raises(NoSolutionError, match="with an exponent from 0 to 99"):
        x.log(4, bounds=(0, 100))
    with pytest.raises(ValueError, match="low <= high"):
        x.log(4, bounds=(5, 4))
    for bounds in (100, (1, 2, 3), range(2), (0, 1e9)):
        with pytest.raises(TypeError, match="bounds must be"):
            x.log(4, bounds=bounds)
