"""The Fermat pseudoprimes of a range to each of several bases: by a compiled sieve, or by the definition."""

from __future__ import annotations

import math

import gmpy2

from polyff._arith.primes import prime_flags
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.lazy import loading
from polyff._runtime.limits import Limit
from polyff._runtime.policy import Kernels

# The kernel multiplies residues with the help of floats.
BITS = Limit("a number in the agrawal and pseudoprimes searches", 50, "{} bits", lifts=False)

_DEFINITION_SECONDS = 1e-6  # for one number and one base
_SIEVE_SECONDS = 1e-3  # to start, and again for each base
_BASES_AT_ONCE = 62  # the bits of a mask

_KERNEL = Kernels("sieve for pseudoprimes", "qring.sweeps._fermat_kernel", 4.0)


def is_pseudoprime(n: int, base: int) -> bool:
    return bool(gmpy2.powmod(base, n - 1, n) == 1 and not gmpy2.is_bpsw_prp(n))  # BPSW is exact below 2^64


def fermat_pseudoprimes(numbers: range, bases: list[int]) -> list[tuple[int, int]]:
    """The sorted (n, base) with n composite and base^(n - 1) = 1 modulo n. The numbers start at 2 or above."""
    saving = len(numbers) * len(bases) * _DEFINITION_SECONDS - _SIEVE_SECONDS * (1 + len(bases))
    return (by_sieve if saving > 0 and _KERNEL.repays(saving) else by_definition)(numbers, bases)


def by_definition(numbers: range, bases: list[int]) -> list[tuple[int, int]]:
    found = []
    for n in numbers:
        checkpoint()
        found += [(n, base) for base in bases if is_pseudoprime(n, base)]
    return found


def by_sieve(numbers: range, bases: list[int]) -> list[tuple[int, int]]:
    with loading():
        import numpy as np

        from qring.sweeps._fermat_kernel import candidates

    primes, found = np.flatnonzero(prime_flags(0, math.isqrt(numbers.stop) + 1)), []
    for first in range(0, len(bases), _BASES_AT_ONCE):
        checkpoint()
        group = bases[first : first + _BASES_AT_ONCE]
        for n, mask in candidates(numbers.start, numbers.stop, np.array(group, np.int64), primes):
            found += [(n, base) for bit, base in enumerate(group) if mask >> bit & 1 and is_pseudoprime(n, base)]
    return sorted(found)
