"""Proofs from the factors of n + 1."""

from __future__ import annotations

from typing import SupportsIndex

from gmpy2 import invert, jacobi, mpz

from polyff._arith.primes import primes
from polyff._runtime.arguments import Divisors, as_integer
from qring.primality import Verdict
from qring.proofs._certificates.steps import MorrisonStep
from qring.proofs._lucas import trace_power
from qring.proofs._neighbours import Side, prove_by, with_bases


def morrison(n: SupportsIndex, *, factors: Divisors = (), timeout: float | None = 60, force: bool = False) -> Verdict:
    """Prove n prime by factoring a part F > n^(1/3) + 1 of n + 1, and proving its large primes in the same way.

    Args:
        n: The number to decide. A composite is turned away by trial division or BPSW.
        factors: Known divisors of n + 1, or of q + 1 for a prime q further down. They need not be prime.
        timeout: The seconds to spend on factoring. The powers that follow are not counted.
        force: Lifts the limit of 2^18 bits.

    Raises:
        TimeLimitError: Too little of n + 1 was factored in time.

    Morrison's theorem: let (D/n) = -1. If each prime q of F has a Lucas sequence U of discriminant D with
    n | U(n + 1) and U((n + 1)/q) coprime to n, then every prime of n is 1 or -1 modulo F. So n has at most two, and
    two tests for a square rule out two. This suits numbers such as k*2^m - 1 and m! - 1. Only JSON holds the
    certificate.

    >>> morrison(2**127 - 1).certificate.steps
    (MorrisonStep(n=170141183460469231731687303715884105727, discriminant=-1, factors=((2, 2),)),)
    """
    return prove_by(PLUS_ONE, as_integer(n, "n"), factors, timeout, force)


def _step(n: mpz, chosen: list[int]) -> MorrisonStep:
    """The group is that of the (P + sqrt D)/(P - sqrt D), each known by its trace. A square has a square P^2 - D."""
    bound = n.bit_length() ** 2
    discriminant = -1 if n % 4 == 3 else next((d for d in primes(2, bound) if jacobi(d, n) == -1), 0)
    norms = ((p, p * p - discriminant) for p in range(1, bound))
    elements = ((p, (4 * p * p * invert(norm, n) - 2) % n) for p, norm in norms if jacobi(norm, n) == -1)
    factors = with_bases(n, n + 1, chosen, elements, lambda x, k: trace_power(x, k, n), 2)
    return MorrisonStep(int(n), discriminant, factors)


PLUS_ONE = Side("morrison", 1, _step)
