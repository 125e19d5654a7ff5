"""Fermat's method."""

from __future__ import annotations

from typing import SupportsIndex

import gmpy2

from polyff._runtime.arguments import as_integer
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from qring.factoring._screen import magnitude, proper, screen

_WHEEL = 16 * 9 * 5 * 7
_SQUARES = frozenset(x * x % _WHEEL for x in range(_WHEEL))


def fermat(n: SupportsIndex, *, bound: SupportsIndex = 10**9, timeout: float | None = None) -> int | None:
    """The divisor x - y of n = x^2 - y^2 with the least x, or None if ``bound`` values of x from sqrt(n) up fail.

    Factors p and q take about (p - q)^2 / (8 sqrt(n)) values, so this suits two close factors of any size.

    >>> fermat(5959)
    59
    """
    n, bound = magnitude(n), as_integer(bound, "bound", minimum=0)
    with within(timeout, "Fermat's method"):
        shortcut, divisor = screen(n, "fermat")
        return divisor if shortcut else difference_of_squares(n, bound)


def near_ratio(n: int, multipliers: int) -> int | None:
    """One step of Fermat's method on each 4kn. It splits pq when p / q is very near a fraction with terms a b = k."""
    multiple = step = 4 * gmpy2.mpz(n)
    for _ in range(multipliers):
        x = gmpy2.isqrt(multiple) + 1
        if gmpy2.is_square(excess := x * x - multiple) and (divisor := proper(x - gmpy2.isqrt(excess), n)):
            return divisor
        multiple += step
        checkpoint()
    return None


def difference_of_squares(n: int, bound: int) -> int | None:
    first = gmpy2.isqrt(n) + 1
    start, residue = int(first % _WHEEL), n % _WHEEL
    offsets = [step for step in range(min(bound, _WHEEL)) if ((start + step) ** 2 - residue) % _WHEEL in _SQUARES]
    excess, double = first * first - n, 2 * first
    with Progress("Fermat", total=min(bound, n, 1 << 62), unit="") as progress:
        for turn in range(0, bound, _WHEEL):
            for offset in offsets:
                step = turn + offset
                square = excess + (double + step) * step
                if gmpy2.is_square(square):
                    return int(first + step - gmpy2.isqrt(square)) if step < bound else None
            progress.update(_WHEEL)
    return None
