"""Pomerance's quadratic sieve, with the one polynomial (x + floor(sqrt n))^2 - n."""

from __future__ import annotations

import math
from typing import SupportsIndex

import numpy as np

from polyff._runtime.arguments import Rng, as_rng
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.timeouts import within
from qring.factoring._screen import magnitude, screen
from qring.factoring._squares.factor_base import FactorBase, smoothness_bound, square_roots
from qring.factoring._squares.finds import Finds
from qring.factoring._squares.search import Batches, Outcome, checked_bound, search

_MAX_BLOCK = 1 << 20
_EFFORT = 2000  # times the square of the bound: the values of x after which a base is given up
_LARGE_RATIO = 50  # of the largest cofactor kept to the bound
_SLACK_BITS = 4  # for the prime 2, repeated primes and rounding, which the sieve leaves out


def quadratic_sieve(
    n: SupportsIndex,
    *,
    bound: SupportsIndex | None = None,
    timeout: float | None = None,
    rng: Rng = None,
    force: bool = False,
) -> int | None:
    """A proper divisor of n, by sieving the values of (x + floor(sqrt n))^2 - n outwards from x = 0.

    Args:
        bound: The largest prime of the factor base. If it is given, None means that this base gave no divisor.
        force: Lifts the limit of 60 digits.

    >>> quadratic_sieve(15347) in (103, 149)
    True
    """
    with within(timeout, "the quadratic sieve"):
        return run(n, bound=bound, rng=rng, force=force).divisor


def run(n: SupportsIndex, *, bound: SupportsIndex | None = None, rng: Rng = None, force: bool = False) -> Outcome:
    n, bound, generator = magnitude(n), checked_bound(bound), as_rng(rng)
    shortcut, divisor = screen(n, "quadratic_sieve", force)
    if shortcut:
        return Outcome(n, shortcut, divisor)

    def grow(base: FactorBase) -> FactorBase:
        return FactorBase(n, 2 * base.bound)

    base = FactorBase(n, bound or smoothness_bound(n, 0.5, 2))
    return search("quadratic sieve", base, _sieve, generator, grow=None if bound else grow)


def _sieve(base: FactorBase) -> Batches:
    n, middle = base.n, math.isqrt(base.n)
    large_bound = base.bound * min(base.bound, _LARGE_RATIO)
    progressions = [
        (prime, (side * root - middle) % prime, round(math.log2(prime)))
        for prime, root in zip(base.primes[2:], square_roots(n, base.primes[2:]), strict=True)
        for side in (1, -1)
    ]
    low = high = 0
    while high < _EFFORT * base.bound**2:
        size = min(max(high, 4 * len(base)), _MAX_BLOCK)
        for start, stop in ((high, high + size), (max(low - size, 1 - middle), low)):
            cells = np.zeros(max(stop - start, 0), np.uint16)
            for prime, root, log in progressions:
                cells[(root - start) % prime :: prime] += log
            checkpoint()
            nearest = min(abs(start), abs(stop)) + 1
            threshold = math.log2(2 * middle * nearest) - math.log2(large_bound) - _SLACK_BITS
            roots = [middle + start + offset for offset in np.flatnonzero(cells >= threshold).tolist()]
            yield Finds.of((root, *parts) for root in roots if (parts := base.split(root * root - n, large_bound)))
        low, high = low - size, high + size
