import math
import pickle

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from qring.errors import LimitError, TimeLimitError
from qring.factoring import METHODS, FactorizationTimeout, FactorizationUndecided, factor
from tests.processes import interrupt
from tests.qring.factoring.numbers import pari_factors, semiprime

# The bits of the balanced semiprimes that each method splits in a moment.
REACH = {
    "auto": 170,
    "trial_division": 40,
    "fermat": 40,
    "lehman": 50,
    "squfof": 66,
    "pollard_rho": 66,
    "pollard_pm1": 44,
    "williams_pp1": 44,
    "ecm": 110,
    "dixon": 44,
    "cfrac": 100,
    "quadratic_sieve": 100,
    "siqs": 170,
}


@pytest.mark.parametrize("method", METHODS)
def test_every_method_agrees_with_pari(method, rng):
    reach = REACH[method]
    numbers = [*range(2, 300), 3**20, 1009**3, 1009**2 * 1013, 2**5 * 1009**2 * 1013**2, 1729, 2**31 - 1]
    numbers += [semiprime(rng, bits) for bits in range(10, reach + 1, max(2, reach // 16))]
    numbers += [rng.getrandbits(bits) + 2 for bits in range(10, min(reach, 30 if method == "fermat" else 130), 3)]
    for n in numbers:
        assert factor(n, method=method, rng=rng) == pari_factors(n)


@pytest.mark.parametrize(
    ("n", "method", "expected"),
    [
        (9804659461513846514, "siqs", {2: 1, 13: 1, 595021279: 1, 633762691: 1}),
        (9804659461513846514, "quadratic_sieve", {2: 1, 13: 1, 595021279: 1, 633762691: 1}),
        *((72523341796127, method, {2063: 2, 4127: 1, 4129: 1}) for method in METHODS),
        (100025441077759, "pollard_rho", {10000537: 1, 10002007: 1}),
        (126582278481012658227848101265822806309, "siqs", {32384567: 1, 3908722277528449221749609969027: 1}),
    ],
)
def test_hard_cases(n, method, expected):
    for seed in range(3):
        assert factor(n, method=method, rng=seed) == expected


@given(st.integers(-(2**110), 2**110))
def test_any_integer(n):
    factors = factor(n, rng=n)
    assert factors == (pari_factors(n) if abs(n) > 1 else sympy.factorint(n))
    assert list(factors) == sorted(factors)
    assert all(type(value) is int for item in factors.items() for value in item)


def test_large_numbers_with_small_factors(seed):
    planted = {2: 70, 32771: 3, 1000003: 2, 10**12 + 39: 1, 2**1279 - 1: 2}
    assert factor(math.prod(p**e for p, e in planted.items()), rng=seed) == planted
    assert factor(math.factorial(3000)) == sympy.factorint(sympy.factorial(3000, evaluate=False))
    assert factor(np.uint64(2**64 - 1)) == pari_factors(2**64 - 1)


def test_a_timeout_carries_what_was_found(rng):
    hard = semiprime(rng, 300)
    with pytest.raises(FactorizationTimeout) as caught:
        factor(-12 * hard, timeout=0.3)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.factors, error.composites) == ({-1: 1, 2: 2, 3: 1}, {hard: 1})
    assert isinstance(error, TimeoutError)
    assert isinstance(error, TimeLimitError)


def test_a_method_that_cannot_finish_says_so(rng, seed):
    hard = semiprime(rng, 200)
    with pytest.raises(LimitError, match=r"use factoring\.siqs"):
        factor(hard, method="dixon")
    with pytest.raises(FactorizationUndecided, match="pollard_pm1 reached its bound"):
        factor(hard, method="pollard_pm1", rng=seed)


@pytest.mark.parametrize("method", ["auto", "siqs"])
def test_ctrl_c_stops_90_digits(method, rng):
    n = semiprime(rng, 298)
    stopped = interrupt("from qring.factoring import factor", f"factor({n}, method={method!r})", after=2)
    assert stopped == "FactorizationInterrupted"


def test_bad_arguments():
    with pytest.raises(TypeError, match="float"):
        factor(12.0)
    with pytest.raises(ValueError, match="method must be one of"):
        factor(12, method="guess")
    with pytest.raises(ValueError, match="timeout"):
        factor(12, timeout=-1)


@pytest.mark.parametrize("method", [method for method in METHODS if "_" in method])
def test_a_method_in_both_spellings(method):
    assert factor(8051, method=method.replace("_", "-")) == {83: 1, 97: 1}


def test_words_of_any_type_and_sign():
    for n in (1, 2, 360, 2**32 + 1, 2**64 - 1, 2**64):
        expected = sympy.factorint(n)
        assert factor(n) == factor(sympy.Integer(n), timeout=600) == expected
        assert list(factor(-n).items()) == [(-1, 1), *sorted(expected.items())]
    with pytest.raises(TypeError, match="bool"):
        factor(True)
