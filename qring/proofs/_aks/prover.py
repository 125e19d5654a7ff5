"""The test of Agrawal, Kayal and Saxena, and the fast test that rests on Agrawal's conjecture."""

from __future__ import annotations

import math
from typing import SupportsIndex

import gmpy2
from gmpy2 import mpz

from polyff import CyclicRing
from polyff._arith.primes import primes
from polyff._runtime.arguments import as_choice, as_integer, as_workers
from polyff._runtime.limits import DAY, Limit, duration
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from qring._arith.moduli import power_mod
from qring.primality import Status, Verdict
from qring.proofs._aks.parameters import PARAMETER_SIZE, VARIANTS, AKSParameters, aks_parameters, least_seconds
from qring.proofs._screen import AT_BEST, USE_PROVE, divisible, past_limit

AKS_TIME = Limit("a proof by aks on one core", DAY, duration)
AGRAWAL_SIZE = Limit("Agrawal's test", 1 << 18, "{} bits")  # the congruence takes hours

_HOPELESS_BITS = 2000  # past this, the refusal does not wait for the parameters
_FACTORS_AT_ONCE = 64


def aks(
    n: SupportsIndex,
    variant: str = "bernstein",
    *,
    timeout: float | None = None,
    workers: SupportsIndex | None = None,
    force: bool = False,
) -> Verdict:
    """Decide whether n is prime, with no assumption and in polynomial time. It gives no certificate, and is slow.

    Args:
        n: The number to decide.
        variant: "2002" is the first preprint, "2004" the published version, and "bernstein" much the fastest.

    Returns:
        A verdict whose ``reason`` is the step that decided. When a congruence fails, ``witness`` is the least such a.

    Raises:
        LimitError: ``aks_parameters`` estimates more than a day, n is not plainly composite, and ``force`` is false.

    The theorem of Agrawal, Kayal and Saxena: let n be no perfect power and have no small factor, and let its order
    modulo r be large. If (x - a)^n = x^n - a modulo n and x^r - 1 for enough bases a, then n is prime. The variants
    differ in what is large and enough; the manual states each, and proves Bernstein's.

    >>> print(aks(74903))
    prime (aks-bernstein; all ... congruences hold for r = ...)
    >>> print(aks(1000003 * 1000033, "2004"))
    composite (aks-2004; (x - 1)^n differs from x^n - 1 modulo x^1597 - 1; witness 1)
    """
    n, variant, workers = as_integer(n, "n"), as_choice(variant, "variant", VARIANTS), as_workers(workers)
    with within(timeout, "the proof by AKS"):
        return _decide(n, variant, workers, force)


def _decide(n: int, variant: str, workers: int, force: bool) -> Verdict:
    method = f"aks-{variant}"
    if n < 2:
        return Verdict(Status.NEITHER, method)
    bits = n.bit_length()
    is_hopeless = bits > PARAMETER_SIZE.most or (bits > _HOPELESS_BITS and not gmpy2.is_power(n))
    if is_hopeless and (verdict := past_limit(n, method, AKS_TIME, least_seconds(bits), force, AT_BEST)) is not None:
        return verdict
    parameters = aks_parameters(n, variant, force=force)
    if parameters.r is None:
        root = next(root for k in primes(2, n) for root, exact in [gmpy2.iroot(n, k)] if exact)
        return divisible(method, root, "a perfect power")
    if (verdict := past_limit(n, method, AKS_TIME, parameters.seconds, force, USE_PROVE)) is not None:
        return verdict
    verdict = _small_conditions(n, parameters.r, parameters, method)
    return congruence_stage(n, parameters.r, parameters.bases, method, workers) if verdict is None else verdict


def _small_conditions(n: int, r: int, parameters: AKSParameters, method: str) -> Verdict | None:
    """All that comes before the congruences. None means that they must decide."""
    bases, bernstein = parameters.bases, parameters.variant == "bernstein"
    # For Bernstein's variant, this makes n coprime to every difference of two bases.
    bound = math.isqrt(n) if not bases else bases[-1] if bernstein else r
    for prime in primes(2, bound + 1):
        if n % prime == 0:
            return divisible(method, prime, "trial division")
    if not bases:
        return Verdict(Status.PRIME, method, reason="trial division")
    return bernstein_conditions(n, bases, method) if bernstein else None


def bernstein_conditions(n: int, bases: range, method: str) -> Verdict | None:
    """That b^(n - 1) = 1 and that n is coprime to bc - 1, for all bases b and c. n must exceed every bc."""
    modulus = mpz(n)
    with Progress("AKS conditions", len(bases), "base") as progress:
        for b in bases:
            if power_mod(b, modulus - 1, modulus) != 1:
                return Verdict(Status.COMPOSITE, method, witness=b, reason=f"{b}^(n - 1) differs from 1 modulo n")
            row, product = range(b * b - 1, b * bases[-1], b), mpz(1)
            for start in range(0, len(row), _FACTORS_AT_ONCE):
                product = math.prod(row[start : start + _FACTORS_AT_ONCE], start=product) % modulus
            if gmpy2.gcd(product, modulus) > 1:
                factor = max(math.gcd(value, n) for value in row)
                return divisible(method, factor, f"a common factor with {b}c - 1, for a base c")
            progress.update()
    return None


def congruence_stage(n: int, r: int, bases: range, method: str, workers: int) -> Verdict:
    """The last step, which alone can find a large n prime."""
    failing = CyclicRing(n, r, force=True).first_failing_base(bases, workers=workers)
    if failing is None:
        return Verdict(Status.PRIME, method, reason=f"all {len(bases)} congruences hold for r = {r}")
    return _failed_congruence(method, failing, r)


def _failed_congruence(method: str, a: int, r: int) -> Verdict:
    reason = f"(x - {a})^n differs from x^n - {a} modulo x^{r} - 1"
    return Verdict(Status.COMPOSITE, method, witness=a, reason=reason)


def agrawal(n: SupportsIndex, *, timeout: float | None = None, force: bool = False) -> Verdict:
    """One congruence: (x - 1)^n = x^n - 1 modulo (n, x^r - 1), for the least prime r that does not divide n^3 - n.

    Raises:
        LimitError: n has more than 2^18 bits, and ``force`` is false.

    COMPOSITE is certain. A pass is CONDITIONAL_PRIME, however small n is: Agrawal's conjecture is open, and is
    thought to be false.

    >>> print(agrawal(2**89 - 1))
    conditional prime (agrawal; the congruence holds for r = 7; assumes Agrawal's conjecture)
    """
    n = as_integer(n, "n")
    if n < 2:
        return Verdict(Status.NEITHER, "agrawal")
    AGRAWAL_SIZE.check(n.bit_length(), force)
    r = next(r for r in primes(5) if n % r not in (0, 1, r - 1))
    with within(timeout, "Agrawal's test"):
        if not CyclicRing(n, r, force=force).aks_congruence(1):
            return _failed_congruence("agrawal", 1, r)
    reason = f"the congruence holds for r = {r}"
    return Verdict(Status.CONDITIONAL_PRIME, "agrawal", assumes="Agrawal's conjecture", reason=reason)
