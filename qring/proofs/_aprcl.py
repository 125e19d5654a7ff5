"""FLINT's prover, behind guards."""

from __future__ import annotations

import re
from typing import SupportsIndex

from polyff._runtime.arguments import as_integer
from polyff._runtime.isolation import run_isolated
from polyff._runtime.lazy import load
from polyff._runtime.limits import Limit
from polyff._runtime.timeouts import within
from qring.primality import Status, Verdict
from qring.proofs._screen import screen

APRCL_SIZE = Limit("a proof by aprcl", 12_000, "{} bits")  # some hours

# FLINT cannot be interrupted. Up to here it needs under a second (``python -m benchmarks.tuning ecpp``).
_IN_PROCESS_BITS = 640
_LAST_WITHOUT_ECPP = (3, 6)  # https://github.com/flintlib/flint/pull/2829 puts ECPP into fmpz_is_prime


def aprcl(n: SupportsIndex, *, timeout: float | None = None, force: bool = False) -> Verdict:
    """Decide whether n is prime with FLINT's ``fmpz_is_prime``. The answer is proved, but has no certificate.

    Raises:
        LimitError: n has more than 12000 bits, and ``force`` is false.

    FLINT first tries strong tests that are known to decide small n, and then proofs from the factors of n - 1 and
    n + 1. Up to FLINT 3.6, what is left goes to the Jacobi sum test of Adleman, Pomerance, Rumely, Cohen and Lenstra.
    A later FLINT may run ECPP in its place, and does not tell, so the verdict's ``method`` is then "flint".

    >>> print(aprcl(10**100 + 267))
    prime (...FLINT...)
    """
    n = as_integer(n, "n")
    with within(timeout, "FLINT's proof"):
        method, reason = _prover()
        rejection = screen(n, method, APRCL_SIZE, force)
        if rejection is not None:
            return rejection
        small = n.bit_length() <= _IN_PROCESS_BITS
        prime = flint_is_prime(n) if small else run_isolated(flint_is_prime, n, description="FLINT's prover")
    return Verdict(Status.PRIME if prime else Status.COMPOSITE, method, reason=reason)


def _prover() -> tuple[str, str]:
    """The method and the reason that a verdict of this FLINT may claim."""
    version = load("flint").__FLINT_VERSION__
    if tuple(map(int, re.findall("[0-9]+", version)[:2])) <= _LAST_WITHOUT_ECPP:
        return "aprcl", "FLINT's prover"
    return "flint", f"the prover of FLINT {version}, which does not tell which test it ran"


def flint_is_prime(n: int) -> bool:
    return bool(load("flint").fmpz(n).is_prime())
