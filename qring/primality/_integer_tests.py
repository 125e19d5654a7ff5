"""The named tests as functions on integers."""

from __future__ import annotations

from collections.abc import Iterable
from typing import SupportsIndex

from polyff._arith.primes import primes
from polyff._runtime.arguments import Rng, as_integer
from polyff._runtime.limits import Limit
from polyff._runtime.timeouts import within
from qring._arith.moduli import IntegerModulus
from qring.primality._rounds import even_verdict, first_witness, run_test
from qring.primality._verdict import Status, Verdict

_MILLER_SIZE = Limit("Miller's test", 4096, "{} bits")  # a million bases

Bases = Iterable[SupportsIndex] | None


def _modulus(n: SupportsIndex) -> IntegerModulus | None:
    n = as_integer(n, "n")
    return IntegerModulus(n) if n > 1 else None


def fermat(
    n: SupportsIndex,
    rounds: SupportsIndex = 40,
    *,
    bases: Bases = None,
    rng: Rng = None,
    timeout: float | None = None,
    force: bool = False,
) -> Verdict:
    """Fermat's test: check a^(n-1) = 1 modulo n for each base a.

    Args:
        n: The number to test.
        rounds: How many random bases to try.
        bases: Bases to try instead. They give no error bound.

    By Fermat's little theorem a prime passes with every base that it does not divide. There is no error bound: a
    Carmichael number passes with every base that is coprime to it.

    >>> print(fermat(561, bases=[2, 5, 7]))
    probable prime (fermat)
    """
    with within(timeout, "the test"):
        return run_test("fermat", _modulus(n), rounds, bases, rng, force)


def solovay_strassen(
    n: SupportsIndex,
    rounds: SupportsIndex = 40,
    *,
    bases: Bases = None,
    rng: Rng = None,
    timeout: float | None = None,
    force: bool = False,
) -> Verdict:
    """Solovay and Strassen's test: check Euler's criterion a^((n-1)/2) = (a/n) modulo n for each base a.

    Args:
        n: The number to test.
        rounds: How many random bases to try.
        bases: Bases to try instead. They give no error bound.

    It holds for every unit of an odd prime. For an odd composite the bases that pass form a proper subgroup of the
    units, so it passes a random round with chance 1/2 at most.

    >>> print(solovay_strassen(2**61 - 1))
    probable prime (solovay-strassen; error at most 2**-40)
    """
    with within(timeout, "the test"):
        return run_test("solovay-strassen", _modulus(n), rounds, bases, rng, force)


def miller_rabin(
    n: SupportsIndex,
    rounds: SupportsIndex = 40,
    *,
    bases: Bases = None,
    rng: Rng = None,
    timeout: float | None = None,
    force: bool = False,
) -> Verdict:
    """The strong test, which a composite passes with chance 1/4 at most in each random round (Rabin's theorem).

    Args:
        n: The number to test.
        rounds: How many random bases to try.
        bases: Bases to try instead. They give no error bound.

    With n - 1 = 2^s * t and t odd, a base passes if a^t = 1, or a^(2^i * t) = -1 for some i < s. A prime passes with
    every base that it does not divide, since a field has no square root of 1 but 1 and -1.

    >>> print(miller_rabin(2047, bases=[2, 3]))
    composite (miller-rabin; witness 3)
    """
    with within(timeout, "the test"):
        return run_test("miller-rabin", _modulus(n), rounds, bases, rng, force)


def miller(n: SupportsIndex, *, timeout: float | None = None, force: bool = False) -> Verdict:
    """Miller's test: the strong test to every prime base up to 2 (ln n)^2.

    The liars of an odd composite lie in a proper subgroup of the units. Under the generalised Riemann hypothesis
    some prime below that bound is outside it (Bach's bound).

    >>> miller(2**61 - 1).status
    Status.CONDITIONAL_PRIME
    """
    with within(timeout, "the test"):
        return _miller(_modulus(n), force)


def _miller(modulus: IntegerModulus | None, force: bool) -> Verdict:
    if modulus is None:
        return Verdict(Status.NEITHER, "miller")
    if modulus.size % 2 == 0:
        return even_verdict("miller", modulus)
    bits = modulus.size.bit_length()
    _MILLER_SIZE.check(bits, force)
    # 2 (ln 2)^2 < 1, so bits^2 is an integer above the bound.
    witness = first_witness("miller-rabin", modulus, primes(2, min(bits * bits, modulus.size)))
    if witness is not None:
        return Verdict(Status.COMPOSITE, "miller", witness=witness)
    return Verdict(Status.CONDITIONAL_PRIME, "miller", assumes="the generalised Riemann hypothesis")
