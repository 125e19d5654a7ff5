import pytest

from qring import factoring
from qring.errors import LimitError, TimeLimitError
from qring.factoring._screen import SIZES
from tests.qring.factoring.numbers import semiprime

NAMES = factoring.METHODS[1:]


@pytest.mark.parametrize("name", NAMES)
def test_a_proper_divisor_of_every_small_composite(name, pari):
    for n in [*range(-2, 1200), 2**61 - 1, 1009**2, 1009**5, 2 * (2**31 - 1)]:
        divisor = getattr(factoring, name)(n)
        if abs(n) < 4 or pari.isprime(n):
            assert divisor is None
        else:
            assert type(divisor) is int
            assert 1 < divisor < n
            assert n % divisor == 0


@pytest.mark.parametrize("name", NAMES)
def test_none_when_the_bound_runs_out(name, rng):
    assert getattr(factoring, name)(semiprime(rng, 96), bound=5) is None


def test_fermat_splits_close_factors_of_any_size(pari):
    p = int(pari.nextprime(2**500))
    assert factoring.fermat(p * int(pari.nextprime(p + 2**255))) == p


@pytest.mark.parametrize("name", NAMES)
def test_a_timeout(name, rng):
    options = {"force": True} if name in SIZES else {}
    with pytest.raises(TimeLimitError, match="timeout="):
        getattr(factoring, name)(semiprime(rng, 200), timeout=0.02, **options)


def test_shown_work_takes_a_timeout_and_both_spellings(rng):
    with pytest.raises(TimeLimitError):
        factoring.show_work(semiprime(rng, 190), "quadratic-sieve", timeout=0.02)


@pytest.mark.parametrize("name", SIZES)
def test_a_refusal_counts_the_digits_and_waits_for_no_long_test(name, monkeypatch):
    with pytest.raises(LimitError, match=f"{SIZES[name].most} digits, not 120 digits"):
        getattr(factoring, name)(10**120 - 1)
    monkeypatch.setattr("qring.factoring._screen.is_prime", None)
    with pytest.raises(LimitError, match="ecm"):
        getattr(factoring, name)(2**19937 - 1)
    assert getattr(factoring, name)((2**19937 - 1) ** 2) == 2**19937 - 1
    monkeypatch.setattr("qring.factoring._screen.perfect_power", None)
    with pytest.raises(LimitError):
        getattr(factoring, name)(2**82589933 - 1)
