"""The Baillie-PSW test, and the dispatcher and prime generator that rest on it."""

from __future__ import annotations

import itertools
import math
from typing import Any, SupportsIndex

import gmpy2
from gmpy2 import mpz

from polyff._arith.primes import primes
from polyff._runtime.arguments import Rng, as_integer, as_rng
from polyff._runtime.lazy import load
from polyff._runtime.policy import Kernels
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from qring._arith.limits import RANDOM_PRIME
from qring._arith.moduli import KERNEL_BOUND, UNINTERRUPTED_BITS, IntegerModulus
from qring.primality._rounds import TEST_SIZE, even_verdict, first_witness, passes_miller_rabin
from qring.primality._verdict import Status, Verdict

# Every strong pseudoprime to base 2 below 2^64 is known (Feitsma's list), and none passes the Lucas test.
PROVED_BITS = 64

_TRIAL_BOUND = 1000
_TRIAL_SQUARE = _TRIAL_BOUND**2
_FIRST_PRODUCT = int(gmpy2.primorial(23))  # one digit of a Python integer, and it settles most numbers
_TRIAL_PRODUCT = gmpy2.primorial(_TRIAL_BOUND)

_KERNELS = Kernels("primality of a word", "qring._arith.prime_kernel", 1.5, in_loops=True)
_KERNEL_SAVING = 3e-6  # seconds, on average for a number with no prime of the first product

# To make a verdict takes longer than to test a word, so the usual ones are made once.
_DIVISIBLE = {p: Verdict(Status.COMPOSITE, "trial division", witness=p, factor=p) for p in primes(2, _TRIAL_BOUND)}
_UNDIVIDED = Verdict(Status.PRIME, "trial division")
_FAILS_BASE_2 = Verdict(Status.COMPOSITE, "bpsw", witness=2)
_PROVED, _PROBABLE = Verdict(Status.PRIME, "bpsw"), Verdict(Status.PROBABLE_PRIME, "bpsw")
_BY_FAILURE = {**_DIVISIBLE, 0: _PROVED, -1: _FAILS_BASE_2}  # as the kernel gives it; the Lucas test needs a witness


class _ByCommonDivisor(dict[int, Verdict]):
    """The verdict of the least prime of a product of small ones. Those of the first product are kept."""

    def __missing__(self, common: int) -> Verdict:
        verdict = next(verdict for prime, verdict in _DIVISIBLE.items() if common % prime == 0)
        if _FIRST_PRODUCT % common == 0:
            self[common] = verdict
        return verdict


_BY_COMMON_DIVISOR = _ByCommonDivisor(_DIVISIBLE)


def bpsw(n: SupportsIndex, *, timeout: float | None = None, force: bool = False) -> Verdict:
    """The Baillie-PSW test: a strong test to base 2, then a strong Lucas test with Selfridge's parameters.

    Returns:
        For a pass, PRIME below 2^64, where all the pseudoprimes to base 2 have been listed and tried. Above that it is
        PROBABLE_PRIME with no error bound: no composite is known to pass, and none is ruled out. The witness of a
        composite is a base that fails the Miller-Rabin test.

    >>> print(bpsw(3825123056546413051))
    composite (bpsw; fails the strong Lucas test; witness 37)
    """
    n = as_integer(n, "n")
    with within(timeout, "the test"):
        if n < 2:
            return Verdict(Status.NEITHER, "bpsw")
        return _odd_bpsw(mpz(n), force) if n % 2 else even_verdict("bpsw", IntegerModulus(n))


def _odd_bpsw(n: Any, force: bool) -> Verdict:
    bits = n.bit_length()
    TEST_SIZE.check(bits, force)
    if not (gmpy2.is_strong_prp(n, 2) if bits <= PROVED_BITS else passes_miller_rabin(IntegerModulus(n), 2)):
        return _FAILS_BASE_2
    if not passes_strong_lucas(n):
        witness = first_witness("miller-rabin", IntegerModulus(n), primes(2, int(n)))
        return Verdict(Status.COMPOSITE, "bpsw", witness=witness, reason="fails the strong Lucas test")
    return _PROVED if bits <= PROVED_BITS else _PROBABLE


def is_prime(n: SupportsIndex, *, proof: bool = False, timeout: float | None = None, force: bool = False) -> Verdict:
    """Whether n is prime, by trial division up to 1000 and then ``bpsw``, which is a proof below 2^64.

    Args:
        n: Any integer. One below 2 is neither prime nor composite.
        proof: Give the verdict of ``proofs.prove``, so that a prime of any size is proved, and has a certificate.

    >>> is_prime(2**61 - 1).status, is_prime(2**89 - 1).status, is_prime(91).factor
    (Status.PRIME, Status.PROBABLE_PRIME, 7)
    >>> is_prime(2**89 - 1, proof=True).status
    Status.PRIME
    """
    if proof:
        return load("qring.proofs").prove(n, timeout=timeout, force=force)
    if timeout is not None:
        with within(timeout, "the test"):
            return is_prime(n, force=force)
    if type(n) is not int:
        n = as_integer(n, "n")
    if n < _TRIAL_BOUND:
        if n < 2:
            return Verdict(Status.NEITHER, "trial division")
        if n in _DIVISIBLE:
            return _UNDIVIDED
    common = math.gcd(n, _FIRST_PRODUCT)
    if common > 1:
        return _BY_COMMON_DIVISOR[common]
    if _TRIAL_SQUARE <= n < KERNEL_BOUND and _KERNELS.repays(_KERNEL_SAVING):
        verdict = _BY_FAILURE.get(_KERNELS.compiled.first_failure(n))
        if verdict is not None:
            return verdict
    common = gmpy2.gcd(n, _TRIAL_PRODUCT)
    if common > 1:
        return _BY_COMMON_DIVISOR[common]
    return _UNDIVIDED if n < _TRIAL_SQUARE else _odd_bpsw(mpz(n), force)


def random_prime(bits: SupportsIndex, *, rng: Rng = None, timeout: float | None = None, force: bool = False) -> int:
    """A uniformly random number of exactly ``bits`` bits that passes ``is_prime``.

    >>> random_prime(100).bit_length()
    100
    """
    bits = as_integer(bits, "bits", minimum=2)
    RANDOM_PRIME.check(bits, force)
    source = as_rng(rng)
    with within(timeout, "the search for a prime"), Progress("random prime", unit="candidate") as progress:
        while True:
            candidate = 1 << (bits - 1) | source.getrandbits(bits - 1)
            if is_prime(candidate, force=force):
                return candidate
            progress.update()


def passes_strong_lucas(n: Any) -> bool:
    """The test for odd n > 1, with P = 1 and the first D of 5, -7, 9, ... whose Jacobi symbol is -1."""
    if gmpy2.is_square(n):
        return False
    for size in itertools.count(5, 2):
        discriminant = size if size % 4 == 1 else -size
        symbol = gmpy2.jacobi(discriminant, n)
        if symbol < 0:
            break
        if symbol == 0 and size % n:
            return False
    q = (1 - discriminant) // 4  # coprime to n: each of its odd primes has divided an earlier D
    if n.bit_length() <= UNINTERRUPTED_BITS // 2:
        return bool(gmpy2.is_strong_lucas_prp(n, 1, q))
    return strong_lucas_in_steps(n, q)


def strong_lucas_in_steps(n: Any, q: int) -> bool:
    """``gmpy2.is_strong_lucas_prp(n, 1, q)`` where D = 1 - 4q has symbol -1, in a form that can be interrupted.

    With x^2 = x - q, the power x^k is U(k) x - q U(k-1), and its trace is V(k).
    """
    twos = gmpy2.bit_scan1(n + 1)
    constant, u = mpz(1), mpz(0)
    with Progress("Lucas test", n.bit_length(), "bit") as progress:
        for position in range((n + 1).bit_length() - 1, 0, -1):
            constant, u = (constant * constant - q * (u * u)) % n, (2 * constant + u) * u % n
            if gmpy2.bit_test(n + 1, position):
                constant, u = -q * u % n, (constant + u) % n
            if (position == twos and u == 0) or (position <= twos and (2 * constant + u) % n == 0):
                return True
            progress.update()
    return False
