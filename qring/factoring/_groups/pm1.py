"""Pollard's p - 1 method."""

from __future__ import annotations

import random
from typing import SupportsIndex

import gmpy2

from polyff._runtime.arguments import Rng, as_rng
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from qring._arith.moduli import stride
from qring.factoring._groups.pp1 import MAX_TIES, SECOND_BOUND_RATIO, LucasGroup
from qring.factoring._groups.stages import Segment, attempt, checked_bounds, last_gcd
from qring.factoring._screen import magnitude, proper, screen


class _Units:
    def __init__(self, n: int) -> None:
        self.n = gmpy2.mpz(n)
        self.chunk_bits = stride(n)

    def power(self, element: int, exponent: int) -> tuple[int, int]:
        value = gmpy2.powmod(element, exponent, self.n)
        return value, value - 1

    def second_stage(self, element: int, segment: Segment) -> int:
        return LucasGroup(self.n).second_stage((element + gmpy2.invert(element, self.n)) % self.n, segment)


def pollard_pm1(
    n: SupportsIndex,
    *,
    bound: SupportsIndex = 10**6,
    second_bound: SupportsIndex | None = None,
    timeout: float | None = None,
    rng: Rng = None,
) -> int | None:
    """A proper divisor of n if it has a prime p for which p - 1 is smooth, and otherwise usually None.

    Args:
        bound: Of the prime powers of p - 1.
        second_bound: Of one further prime. The default is 20 times the bound.

    >>> pollard_pm1(2**67 - 1, bound=100, second_bound=3000)  # 193707720 = 8 * 27 * 5 * 67 * 2677
    193707721
    """
    n, bounds, generator = magnitude(n), checked_bounds(bound, second_bound, SECOND_BOUND_RATIO), as_rng(rng)
    with within(timeout, "Pollard's p - 1 method"):
        shortcut, divisor = screen(n, "pollard_pm1")
        return divisor if shortcut else p_minus_one(n, *bounds, generator)


def p_minus_one(n: int, bound: int, second_bound: int, rng: random.Random) -> int | None:
    with Progress("p - 1", unit="step") as progress:
        for _ in range(MAX_TIES):
            base = gmpy2.mpz(rng.randrange(2, n - 1))
            divisor = proper(base, n) or last_gcd(attempt(_Units(n), base, bound, second_bound), progress)
            if divisor < n:
                return proper(divisor, n)
    return None
