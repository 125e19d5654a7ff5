import math

import pytest

from qring import Status
from qring.errors import LimitError, UndecidedError
from qring.proofs import _kummer, kummer, kummer_seconds
from qring.proofs._kummer import Shape, choose_shape, kummer_step
from qring.proofs._screen import certified


@pytest.mark.parametrize(
    ("n", "d", "e", "c_minus", "bases"),
    [
        (31415926535897932384626433832795028841, 1, 840, 246, (1,)),
        (2718281828459045235360287471352662497757247093699959574966967627724076630353547594571, 1, 2430, 928, (1, 2)),
        (2**31 - 1, 1, 66, 19, (1,)),
        (2**127 - 1, 1, 931, 273, (1,)),
        (10**9 + 7, 2, 218, 63, (1,)),
        (10**38 + 133, 2, 3384, 991, (1,)),
    ],
)
def test_the_choice_of_a_certificate(n, d, e, c_minus, bases):
    step = kummer_step(n, choose_shape(n))
    assert (len(step.f), step.e, step.c, step.c_minus, step.bases) == (d, e, (e - 1) // 2, c_minus, bases)


def assert_the_theorem_applies(step, pari):
    """In its first form, with the power n^d, and in PARI's arithmetic."""
    (n, e, c, c_minus, lower, bases), d = step, len(step.f)
    size, t, f = n**d, e * len(bases), pari.Polrev([*lower, 1])
    count = math.comb(t, c_minus) * math.comb(c, c_minus) * math.comb(t - c_minus + e - 1 - c, e - 1 - c)
    assert count >= size ** math.ceil(math.sqrt(e / 3))
    x = pari(f"Mod(Mod(1, {n}) * x, Mod(1, {n}) * subst({f}, x, x^{e}))")
    assert all((x - s) ** size == x ** (size - 1) * x - s for s in bases)
    assert next(k for k in pari.divisors(e) if x ** ((size - 1) * k) == 1) == e


def test_small_primes_meet_the_theorem(pari, rng):
    degrees = set()
    for n in [*map(int, pari.primes([100, 400])), 1019, *(int(pari.nextprime(rng.getrandbits(24))) for _ in range(10))]:
        (step,) = kummer(n).certificate.steps
        assert_the_theorem_applies(step, pari)
        degrees.add(len(step.f))
    assert {1, 2} <= degrees


@pytest.mark.slow
def test_every_prime_to_30000_and_some_of_40_digits(pari, rng):
    for n in [*pari.primes([2, 30000]), *(pari.nextprime(rng.getrandbits(130)) for _ in range(10))]:
        assert kummer(int(n)).status is Status.PRIME


@pytest.mark.parametrize("d", [3, 4, 6])
def test_higher_degrees(d):
    e = next(e for e in range(9 * d * d, 10**5) if (1033**d - 1) % e == 0)
    assert certified(1033, [kummer_step(1033, Shape(d, e, 1))], "kummer").status is Status.PRIME


def test_a_composite_that_slipped_through_is_not_proved():
    for n in (607 * 809, 3215031751, 2**32 + 1):
        with pytest.raises(UndecidedError):
            certified(n, [kummer_step(n, choose_shape(n))], "kummer")


def test_the_estimate_goes_by_the_given_n(pari):
    estimates = sorted(kummer_seconds(int(n)) for n in pari.primes([10**60, 10**60 + 8000]))
    assert 0.1 < estimates[0] < estimates[-1] / 10
    assert kummer_seconds(7) == 0
    assert kummer_seconds(math.factorial(427) + 1) > 3600  # n - 1 has countless small divisors


def test_what_would_take_days_or_all_the_memory_is_refused(monkeypatch):
    with pytest.raises(LimitError, match=r"a day, not about .* days.*force=True"):
        kummer(2**4423 - 1)
    monkeypatch.setattr(_kummer.POLYNOMIAL_SIZE, "most", 1000)
    with pytest.raises(LimitError, match="polynomial"):
        kummer(2**31 - 1)
    assert kummer(2**31 - 1, force=True).status is Status.PRIME


def test_a_long_search_for_the_extension_runs_in_a_process(monkeypatch):
    expected = kummer(2**31 - 1)
    monkeypatch.setattr(_kummer, "_IN_PROCESS_BITS", 30)
    monkeypatch.setattr(_kummer, "_polynomials", None)
    assert kummer(2**31 - 1) == expected


def test_the_quick_estimate_is_a_lower_bound():
    for n in (2**127 - 1, 2**1279 - 1, math.factorial(427) + 1):
        assert _kummer._least_seconds(n) < kummer_seconds(n)
    assert _kummer._least_seconds(2**_kummer._HOPELESS_BITS) > _kummer.KUMMER_TIME.most
