"""The distance between two states of a congruential generator, and the spectral figure."""

import math

import pytest

from polyff import LCG, LimitError, SpectralTest, TimeLimitError, UndecidedError, _lattice, _multiplier


def after(generator, steps):
    moved = LCG(generator.a, generator.c, generator.m, generator.state)
    moved.jump(steps)
    return moved.state


@pytest.mark.parametrize("near", [0, _multiplier._NEAR_STEPS])
def test_steps_by_stepping(near, monkeypatch, rng):
    monkeypatch.setattr(_multiplier, "_NEAR_STEPS", near)
    for m in [*range(1, 20), 27, 32, 36, 63, 64, 72, 81, 91, 100, 128, 180]:
        for _ in range(12):
            a, c, seed = rng.randrange(m), rng.choice([0, 1, rng.randrange(m)]), rng.randrange(m)
            generator, first, state = LCG(a, c, m, seed), {}, seed
            while state not in first:
                first[state], state = len(first), (a * state + c) % m
            for target in range(m):
                if target in first:
                    assert generator.steps_to(target) == first[target], (generator, target)
                else:
                    with pytest.raises(ValueError, match="never reaches"):
                        generator.steps_to(target)
            assert generator.state == seed


@pytest.mark.parametrize(
    "parameters",
    [
        (6364136223846793005, 1442695040888963407, 2**64),
        (65539, 0, 2**31),
        (48271, 0, 2**31 - 1),
        (37, 5, 2**61 - 1),
        (3**700 + 4, 7, 2**2000),
        (1, 12345, 2**521 - 1),
        (2**127, 1, (2**127 - 1) ** 3),
        (42, 11, 2**40 * 3**30 * 41**5 * 1000003 * 999983**2),
    ],
    ids=range(8),
)
def test_a_planted_distance(parameters, rng):
    generator = LCG(*parameters, 3)
    steps = rng.randrange(generator.preperiod() + generator.period())
    assert generator.steps_to(after(generator, steps)) == steps


def test_past_the_limit_only_a_near_state_is_found(monkeypatch, pari):
    monkeypatch.setattr(_multiplier, "_FAR_STRIDES", 1)
    p = next(p for q in pari("primes([2^80, 2^80 + 9000])") if pari.isprime(p := 6 * int(q) + 1))
    generator = LCG(int(pari.znprimroot(p).lift()), 0, p)
    assert generator.steps_to(after(generator, 10**8 + 1)) == 10**8 + 1
    with pytest.raises(LimitError, match="48 bits, not 81 bits; force=True"):
        generator.steps_to(after(generator, 10**20))
    with pytest.raises(TimeLimitError):
        generator.steps_to(after(generator, 10**20), force=True, timeout=0.1)
    cubes = LCG(generator.a**3, 0, p)
    with pytest.raises(ValueError, match="never reaches"):
        cubes.steps_to(generator.a)


def test_force_lifts_the_limit(monkeypatch):
    monkeypatch.setattr(_multiplier, "_FAR_STRIDES", 0)
    monkeypatch.setattr(_multiplier.LARGEST_PRIME, "most", 8)
    generator = LCG(16807, 0, 2**31 - 1)  # 331 divides the period
    with pytest.raises(LimitError):
        generator.steps_to(after(generator, 10**9))
    assert generator.steps_to(after(generator, 10**9), force=True) == 10**9


def test_a_modulus_that_cannot_be_factored(monkeypatch):
    monkeypatch.setattr(_multiplier, "_FAR_STRIDES", 1)
    primes = [2**607 - 1, 2**2203 - 1]
    generator = LCG(2, 0, math.prod(primes))
    assert generator.steps_to(after(generator, 100_000)) == 100_000
    with pytest.raises(UndecidedError, match="factors="):
        LCG(3, 0, generator.m).steps_to(5)


@pytest.mark.parametrize(("state", "error"), [(16, ValueError), (-1, ValueError), (1.0, TypeError)])
def test_a_state_is_an_integer_below_the_modulus(state, error):
    with pytest.raises(error, match="state must be"):
        LCG(5, 1, 16).steps_to(state)


def test_the_figure_of_the_densest_lattices_is_one():
    """These are the minimum and the determinant of the Gram matrices of A2, A3, D4, D5, E6, E7, E8 and Leech's."""
    lattices = {2: (2, 3), 3: (2, 4), 4: (2, 4), 5: (2, 4), 6: (2, 3), 7: (2, 2), 8: (2, 1), 24: (4, 1)}
    for dimension, (minimum, determinant) in lattices.items():
        assert SpectralTest(dimension, math.sqrt(determinant), (), minimum, 0).figure == pytest.approx(1)
    with pytest.raises(UndecidedError, match="Hermite"):
        _ = LCG(5, 1, 16).spectral_test(9).figure


def test_the_figure_in_lecuyers_table():
    tests = [LCG(2891336453, 1, 2**32).spectral_test(t) for t in range(2, 9)]
    assert round(min(test.figure for test in tests), 5) == 0.75466
    assert len(tests[0]) == 5
    assert 0 < LCG(3**2000, 1, 2**4000).spectral_test(2).figure <= 1


def test_a_long_reduction_runs_in_a_child_that_can_be_stopped(monkeypatch):
    with pytest.raises(TimeLimitError, match="spectral test"):
        LCG(7**20_000, 1, 2**50_000).spectral_test(32, timeout=0.2)
    monkeypatch.setattr(_lattice, "_QUICK_SIZE", 0)
    assert LCG(65539, 0, 2**31).spectral_test(3).planes == 15
