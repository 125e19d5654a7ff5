"""Proofs from the factors of n - 1."""

from __future__ import annotations

from typing import SupportsIndex

from gmpy2 import jacobi, mpz

from polyff._arith.primes import primes
from polyff._runtime.arguments import Divisors, as_integer
from qring._arith.moduli import power_mod
from qring.primality import Verdict
from qring.proofs._certificates.steps import PocklingtonStep
from qring.proofs._neighbours import Side, prove_by, with_bases


def pocklington(
    n: SupportsIndex, *, factors: Divisors = (), timeout: float | None = 60, force: bool = False
) -> Verdict:
    """Prove n prime by factoring a part F > n^(1/3) of n - 1, and proving its large primes in the same way.

    Args:
        n: The number to decide. A composite is turned away by trial division or BPSW.
        factors: Known divisors of n - 1, or of q - 1 for a prime q further down. They need not be prime.
        timeout: The seconds to spend on factoring. The powers that follow are not counted.
        force: Lifts the limit of 2^18 bits.

    Raises:
        TimeLimitError: Too little of n - 1 was factored in time.

    Pocklington's theorem: if each prime q of F has a base a with a^(n - 1) = 1 modulo n and a^((n - 1)/q) - 1 coprime
    to n, then every prime of n is 1 modulo F. So n has at most two, and Brillhart, Lehmer and Selfridge rule out two
    by one test for a square. This suits numbers such as k*2^m + 1 and m! + 1. Every format but Primo's holds the
    certificate.

    >>> pocklington(3 * 2**189 + 1).certificate.to_pari()
    '[2353913150770005286438421033702874906038383291674012942337, [2]]'
    """
    return prove_by(MINUS_ONE, as_integer(n, "n"), factors, timeout, force)


def _step(n: mpz, chosen: list[int]) -> PocklingtonStep:
    elements = ((a, mpz(a)) for a in primes(2, n.bit_length() ** 2) if jacobi(a, n) == -1)
    return PocklingtonStep(int(n), with_bases(n, n - 1, chosen, elements, lambda x, k: power_mod(x, k, n), 1))


MINUS_ONE = Side("pocklington", -1, _step)
