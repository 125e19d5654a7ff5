"""Trial division."""

from __future__ import annotations

import itertools
import math
from typing import SupportsIndex

import gmpy2

from polyff._arith.primes import primes
from polyff._runtime.arguments import as_integer
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from qring._arith.moduli import stride
from qring.factoring._screen import is_prime, magnitude

_TEST_AFTER = 1 << 16  # past this, a primality test costs less than going on in vain


def trial_division(n: SupportsIndex, *, bound: SupportsIndex = 10**9, timeout: float | None = None) -> int | None:
    """The least prime factor of a composite n, or None if it exceeds ``bound``.

    >>> trial_division(2**32 + 1), trial_division(2**32 + 1, bound=600)
    (641, None)
    """
    n = magnitude(n)
    bound = min(as_integer(bound, "bound", minimum=0), gmpy2.isqrt(n))
    with within(timeout, "trial division"):
        divisor = least_factor(n, 2, min(bound, _TEST_AFTER))
        if divisor or bound <= _TEST_AFTER or is_prime(n):
            return divisor
        return least_factor(n, _TEST_AFTER, bound)


def least_factor(n: int, first: int, last: int) -> int | None:
    """The least prime from ``first`` to ``last`` that divides n."""
    candidates, reached = primes(first, int(last) + 1), first
    with Progress("trial division", total=int(min(last, math.ldexp(1, 62))) - first, unit="") as progress:
        while batch := list(itertools.islice(candidates, min(reached + 64, stride(n)))):
            for prime in batch:
                if n % prime == 0:
                    return prime
            progress.update(batch[-1] - reached)
            reached = batch[-1]
    return None
