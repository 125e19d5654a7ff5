"""Williams's p + 1 method."""

from __future__ import annotations

import itertools
import random
from collections.abc import Iterator
from typing import SupportsIndex

import gmpy2

from polyff._runtime.arguments import Rng, as_integer, as_rng
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from qring._arith.moduli import stride
from qring.factoring._groups.stages import Segment, attempt, checked_bounds, last_gcd, paired_differences
from qring.factoring._screen import magnitude, screen

SECOND_BOUND_RATIO = 20  # the two stages then take about the same time
MAX_TIES = 50  # starts whose order was the same modulo every factor; only a tiny n has many


class LucasGroup:
    """The elements u of norm 1 in a quadratic extension, each given by u + 1/u."""

    def __init__(self, n: int) -> None:
        self.n = gmpy2.mpz(n)
        self.chunk_bits = stride(n)

    def power(self, element: int, exponent: int) -> tuple[int, int]:
        value = gmpy2.lucasv_mod(element, 1, exponent, self.n) if element != 2 and exponent else gmpy2.mpz(2)
        return value, value - 2

    def _progression(self, current: int, before: int, step: int) -> Iterator[int]:
        while True:
            yield current
            current, before = (current * step - before) % self.n, current
            checkpoint()

    def second_stage(self, element: int, segment: Segment) -> int:
        odd = self._progression(element, element, self.power(element, 2)[0])
        babies = list(itertools.islice(odd, segment.wheel // 4 + 1))
        step = self.power(element, segment.wheel)[0]
        giants = self._progression(self.power(step, segment.first)[0], self.power(step, segment.first - 1)[0], step)
        return paired_differences(self.n, giants, [babies[j // 2] for j in segment.babies], segment)


def williams_pp1(
    n: SupportsIndex,
    *,
    bound: SupportsIndex = 10**6,
    second_bound: SupportsIndex | None = None,
    attempts: SupportsIndex = 8,
    timeout: float | None = None,
    rng: Rng = None,
) -> int | None:
    """A proper divisor of n if it has a prime p for which p + 1 is smooth, and otherwise usually None.

    Args:
        bound: Of the prime powers of p + 1.
        second_bound: Of one further prime. The default is 20 times the bound.
        attempts: Each has an even chance to work with p + 1, and works with p - 1 otherwise.

    >>> williams_pp1(451889, bound=10, second_bound=0, rng=1)  # 139 + 1 = 4 * 5 * 7
    139
    """
    n, bounds = magnitude(n), checked_bounds(bound, second_bound, SECOND_BOUND_RATIO)
    attempts, generator = as_integer(attempts, "attempts", minimum=0), as_rng(rng)
    with within(timeout, "Williams's p + 1 method"):
        shortcut, divisor = screen(n, "williams_pp1")
        return divisor if shortcut else _p_plus_one(n, bounds, attempts, generator)


def _p_plus_one(n: int, bounds: tuple[int, int], attempts: int, generator: random.Random) -> int | None:
    group, ties = LucasGroup(n), 0
    with Progress("p + 1", unit="step") as progress:
        while attempts and ties < MAX_TIES:
            divisor = last_gcd(attempt(group, gmpy2.mpz(generator.randrange(3, n)), *bounds), progress)
            if 1 < divisor < n:
                return divisor
            attempts, ties = attempts - (divisor == 1), ties + (divisor == n)
    return None
