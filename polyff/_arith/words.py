"""The factors of an integer below 2^64. FLINT finds them as fast as a kernel of ours would."""

from __future__ import annotations

import functools
from typing import Any

from polyff._arith.primes import primes
from polyff._runtime.lazy import load

WORD = 1 << 64
_TABLE_ROOT = 256  # numbers below its square are looked up, so degrees and the like need no FLINT
_TABLE_LENGTH = _TABLE_ROOT**2


def factor_word(n: int) -> dict[int, int]:
    """The primes of 0 < n < 2^64 with their exponents, rising. Each is proved, and it takes a millisecond at most."""
    found: dict[int, int] = {}
    if n < _TABLE_LENGTH:
        least = _least_factors()
        while n > 1:
            prime = least[n] or int(n)
            found[prime] = found[prime] + 1 if prime in found else 1
            n //= prime
        return found
    last = 0
    for factor, exponent in (pairs := _fmpz()(int(n)).factor()):
        prime = int(factor)
        if prime <= last:  # FLINT may list a large prime twice, or out of order
            return {int(p): sum(count for q, count in pairs if q == p) for p, _ in sorted(pairs)}
        found[prime], last = exponent, prime
    return found


@functools.cache
def _least_factors() -> bytes:
    """The least prime of each composite, and 0 for each prime."""
    table = bytearray(_TABLE_LENGTH)
    for prime in reversed(list(primes(2, _TABLE_ROOT))):
        table[prime * prime :: prime] = bytes([prime]) * len(range(prime * prime, _TABLE_LENGTH, prime))
    return bytes(table)


@functools.cache
def _fmpz() -> Any:
    return load("flint").fmpz
