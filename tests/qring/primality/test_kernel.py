"""The compiled test of a word, against its twin and PARI."""

import numba
import numpy as np
import pytest
from gmpy2 import is_strong_prp, mpz, next_prime, prev_prime

from polyff._arith.words import factor_word
from polyff._runtime import policy
from qring._arith import prime_kernel
from qring.primality import _bpsw, is_prime
from tests.qring.primality.interpreted import interpret
from tests.qring.primality.test_boundaries import LUCAS_PSEUDOPRIMES, STRONG_PSEUDOPRIMES

pytestmark = pytest.mark.skipif(policy.is_jit_disabled(), reason="numba is switched off")

# Strong pseudoprimes to base 2 with no prime below 1000: only the Lucas test stops them.
LIARS = [p * q for p in range(1001, 9000, 2) if is_strong_prp(p * (q := 2 * p - 1), 2)]


def around(*centres):
    return [n for centre in centres for n in range(centre - 60, centre + 60)]


@pytest.fixture(params=["interpreted", "compiled"])
def is_compiled(request, monkeypatch):
    if request.param == "interpreted":
        interpret(monkeypatch)
    return request.param == "compiled"


def test_the_verdicts_are_those_of_the_twin(is_compiled, rng, monkeypatch):
    numbers = around(0, 997**2, 10**6, 1009**2, 2**31, 2**32, 2**49, 2**62, 2**63)
    numbers += [
        *STRONG_PSEUDOPRIMES,
        *LIARS[:12],
        997 * (2**31 - 1),
        2**61 - 1,
        2**31 - 1,
        3 * 2**43 - 1,
        3 * 2**41 + 1,
    ]
    numbers += [int(next_prime(rng.getrandbits(bits))) for bits in range(21, 64) for _ in range(1 + 5 * is_compiled)]
    monkeypatch.setattr(_bpsw._KERNELS, "repays", lambda saving: False)
    expected = list(map(is_prime, numbers))
    assert sum(verdict.reason == "fails the strong Lucas test" for verdict in expected) > 10
    monkeypatch.setattr(_bpsw._KERNELS, "repays", lambda saving: True)
    assert list(map(is_prime, numbers)) == expected
    codes = {"trial division": lambda verdict: verdict.factor or 0, "bpsw": lambda v: -2 if v.reason else int(v) - 1}
    for n, verdict in zip(numbers, expected, strict=True):
        if 1 < n < 2**63:
            assert _bpsw._KERNELS.compiled.first_failure(n) == codes[verdict.method](verdict), n


def test_the_lucas_test_has_selfridges_parameters(is_compiled, pari):
    """With other parameters, other composites would pass, and nothing would be known about them."""
    test = prime_kernel._passes_lucas
    passes = numba.njit(lambda n: test(n)) if is_compiled else test
    numbers = [*range(101, 120_000 if is_compiled else 700, 2), *LUCAS_PSEUDOPRIMES, 1009**2, 2**61 - 1]
    numbers += [1159, 1829, 3827, 9071, 9179, 1203, 1763, 3891]  # a term of the wrong place is 0
    passing = [n for n in numbers if passes(n)]
    assert passing == [n for n in numbers if _bpsw.passes_strong_lucas(mpz(n))]
    assert [n for n in passing if not pari.isprime(n)][:5] == LUCAS_PSEUDOPRIMES


def test_the_first_steps_are_trial_division_and_base_2(monkeypatch):
    interpret(monkeypatch)
    for n in [*range(3, 600, 2), 645, 1105, 1729, 2047, 3277, 4033, 8321]:
        assert prime_kernel._passes_base_2(n) == is_strong_prp(n, 2)
    assert prime_kernel._small_factor(997) == 997


def test_the_primes_of_a_word(rng):
    factor = numba.njit(lambda n, found: (prime_kernel.prime_factors(n, found), prime_kernel.is_prime(n)))
    p = int(prev_prime(3037000499))
    numbers = [*range(1, 300), *around(10**6, 2**63 - 60), 614889782588491410, p * p, p * int(prev_prime(p)), 1009**6]
    numbers += [a * b for a in range(1009, 1100, 2) for b in range(a, 1100, 2)] + [1009 * 1013 * 1019 * 1021 * 1031]
    numbers += [rng.getrandbits(bits) + 1 for bits in range(20, 63) for _ in range(10)]
    for n in numbers:
        count, prime = factor(n, found := np.zeros(prime_kernel.MOST_PRIMES, np.int64))
        assert (found[:count].tolist(), prime) == (list(factor_word(n)), factor_word(n) == {n: 1})
