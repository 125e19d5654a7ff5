from fractions import Fraction

import flint
import gmpy2
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from qring import Status
from qring._arith.moduli import windowed_power
from qring.errors import LimitError, TimeLimitError
from qring.primality import bpsw, fermat, is_prime, miller, miller_rabin, random_prime, solovay_strassen
from qring.primality._bpsw import passes_strong_lucas, strong_lucas_in_steps

DECIDERS = [solovay_strassen, miller_rabin, miller, bpsw, is_prime]


@pytest.mark.parametrize("test", DECIDERS)
def test_small_numbers_agree_with_pari(test, pari):
    for n in range(-3, 1500):
        verdict = test(n)
        assert bool(verdict) == bool(pari.isprime(n))
        assert (verdict.status is Status.NEITHER) == (n < 2)


@given(st.integers(2, 2**130))
def test_witnesses_can_be_checked(pari, n):
    verdict = is_prime(n)
    assert bool(verdict) == bool(pari.isprime(n))
    assert verdict or not miller_rabin(n, bases=[verdict.witness])


@pytest.mark.parametrize(
    ("test", "published"),
    [
        (fermat, [341, 561, 645, 1105, 1387, 1729, 1905, 2047, 2465, 2701, 2821, 3277, 4033, 4369, 4371, 4681]),
        (solovay_strassen, [561, 1105, 1729, 1905, 2047, 2465, 3277, 4033, 4681]),
        (miller_rabin, [2047, 3277, 4033, 4681]),
    ],
)
def test_each_test_accepts_exactly_its_own_pseudoprimes(test, published, pari):
    assert [n for n in range(3, 5000) if test(n, bases=[2]) and not pari.isprime(n)] == published


def test_strong_lucas_pseudoprimes(pari):
    liars = [n for n in range(3, 20000, 2) if passes_strong_lucas(gmpy2.mpz(n)) and not pari.isprime(n)]
    assert liars == [5459, 5777, 10877, 16109, 18971]


def test_the_interruptible_forms_agree_with_gmp():
    for n in map(gmpy2.mpz, [*range(7, 6000, 2), 2**127 - 1]):
        if gmpy2.jacobi(5, n) == -1:
            assert strong_lucas_in_steps(n, -1) == gmpy2.is_strong_lucas_prp(n, 1, -1)
    for exponent in (1, 2, 5, 2**64, 3**200, 2**3000 - 1):
        power = windowed_power(3, exponent, lambda x: x * x % 1000003, lambda x, y: x * y % 1000003)
        assert power == pow(3, exponent, 1000003)


@pytest.mark.parametrize(
    "n", [90, 2007193456621, 2152302898747, 3825123056546413051, 318665857834031151167461, 1093**2]
)
@pytest.mark.parametrize("test", DECIDERS)
def test_hard_composites(test, n):
    assert test(n).status is Status.COMPOSITE


def test_named_tests_take_no_short_cuts():
    assert miller_rabin(2152302898747, bases=[2, 3, 5, 7, 11]).status is Status.PROBABLE_PRIME
    assert fermat(286, bases=[3])
    assert miller_rabin(2).status is Status.PRIME
    assert miller_rabin(7, bases=[14])


def test_proved_conditional_and_probable_differ():
    n = 2**89 - 1
    assert is_prime(2**61 - 1).status is Status.PRIME
    assert (is_prime(n).status, is_prime(n).error_bound) == (Status.PROBABLE_PRIME, None)
    assert (miller(n).status, "Riemann" in miller(n).assumes) == (Status.CONDITIONAL_PRIME, True)
    assert miller_rabin(n, 5).error_bound == Fraction(1, 4**5)
    assert solovay_strassen(n, 5).error_bound == Fraction(1, 2**5)
    assert fermat(n).error_bound is miller_rabin(n, bases=[2]).error_bound is None


@pytest.mark.parametrize("bits", [2, 3, 64, 65, 300])
def test_random_primes(bits, pari):
    p = random_prime(bits, rng=bits)
    assert (type(p), p.bit_length(), pari.isprime(p)) == (int, bits, True)
    assert p == random_prime(bits, rng=bits)


@pytest.mark.parametrize("kind", [np.int64, np.uint64, gmpy2.mpz, flint.fmpz, sympy.Integer])
def test_any_integer_type(kind):
    assert miller_rabin(kind(2**61 - 1), kind(3), rng=kind(1))
    assert type(miller_rabin(kind(2047), bases=[kind(3)]).witness) is int


def test_bad_arguments():
    for value in (7.0, True, "7", None):
        with pytest.raises(TypeError, match="n must be an integer"):
            is_prime(value)
    with pytest.raises(ValueError, match="rounds must be at least 1"):
        fermat(7, 0)
    with pytest.raises(ValueError, match="at least one base"):
        fermat(7, bases=[])
    for attempt in (lambda: fermat(2**2**21 + 1), lambda: miller(2**9689 - 1), lambda: random_prime(10**6)):
        with pytest.raises(LimitError, match="force=True"):
            attempt()


def test_a_proof_on_request():
    verdict = is_prime(2**89 - 1, proof=True)
    assert (verdict.status, verdict.certificate.verify()) == (Status.PRIME, True)
    assert is_prime(2**89 + 1, proof=True).status is Status.COMPOSITE


@pytest.mark.parametrize("test", [fermat, solovay_strassen, miller_rabin, miller, bpsw, is_prime])
def test_a_long_test_ends_at_its_timeout(test):
    with pytest.raises(TimeLimitError, match=r"within 0\.01 s"):
        test(2**86243 - 1, timeout=0.01, force=True)
    with pytest.raises(ValueError, match="timeout must be"):
        test(1, timeout=-1)


def test_the_search_for_a_prime_ends_at_its_timeout():
    with pytest.raises(TimeLimitError):
        random_prime(30_000, timeout=0.01)


def test_verdicts_count_as_bools_do():
    verdicts = [is_prime(n) for n in range(10)]
    assert (sum(verdicts), type(sum(verdicts[2:3])), np.sum(verdicts), np.mean(verdicts)) == (4, int, 4, 0.4)
    assert np.array(verdicts, int).tolist() == [0, 0, 1, 1, 0, 1, 0, 1, 0, 0]
    assert (np.mean(verdicts[2:3]), np.cumsum(verdicts)[-1], np.count_nonzero(verdicts)) == (1, 4, 4)
    assert sum(n * verdict for n, verdict in enumerate(verdicts)) == 17
    no, yes = verdicts[1:3]
    assert (yes + yes, yes - no, no - yes, 1 - yes, yes * no, yes * yes) == (2, 1, -1, 0, 0, 1)
    assert (sympy.Rational(1, 2) + yes) == sympy.Rational(3, 2)
    with pytest.raises(TypeError, match="must be an integer"):
        is_prime(yes)


def test_verdicts_count_in_pandas():
    column = pytest.importorskip("pandas").Series(range(10)).map(is_prime)
    assert (column.sum(), column.mean(), column.astype(int).sum(), column.astype(bool).sum()) == (4, 0.4, 4, 4)
    assert column.groupby(column.index % 2).sum().tolist() == [1, 3]
