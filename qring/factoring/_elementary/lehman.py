"""Lehman's method."""

from __future__ import annotations

from typing import SupportsIndex

import gmpy2

from polyff._runtime.arguments import as_integer
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from qring.factoring._elementary.trial_division import least_factor
from qring.factoring._screen import magnitude, proper, screen

_STEPS_PER_UPDATE = 1024


def lehman(
    n: SupportsIndex, *, bound: SupportsIndex | None = None, timeout: float | None = None, force: bool = False
) -> int | None:
    """A proper divisor of n, in about n^(1/3) steps.

    Args:
        bound: It stops both the trial divisors and k early. None is then no proof that n is prime.
        force: Lifts the limit of 30 digits.

    If n has no factor up to n^(1/3), then x^2 - 4kn is a square for some k <= n^(1/3) and some x that exceeds
    sqrt(4kn) by at most n^(1/6) / (4 sqrt(k)).

    >>> lehman(1000003 * 2000003)
    1000003
    """
    n = magnitude(n)
    cube_root = int(gmpy2.iroot(n, 3)[0]) + 1
    last = cube_root if bound is None else min(cube_root, as_integer(bound, "bound", minimum=0))
    with within(timeout, "Lehman's method"):
        shortcut, divisor = screen(n, "lehman", force)
        return divisor if shortcut else least_factor(n, 3, last) or _by_squares(n, cube_root, last)


def _by_squares(n: int, cube_root: int, last: int) -> int | None:
    isqrt, is_square, quadruple = gmpy2.isqrt, gmpy2.is_square, gmpy2.mpz(4 * n)
    # Squaring the bound on x gives x^2 - 4kn <= n^(2/3) + n^(1/3) / (16 k).
    largest = cube_root * cube_root + cube_root
    with Progress("Lehman", total=min(last, 1 << 62), unit="") as progress:
        for k in range(1, last + 1):
            product = quadruple * k
            x = isqrt(product - 1) + 1
            while (square := x * x - product) <= largest:
                if is_square(square) and (divisor := proper(x - isqrt(square), n)):
                    return min(divisor, n // divisor)
                x += 1
                if x % _STEPS_PER_UPDATE == 0:
                    progress.update(0)
            if k % _STEPS_PER_UPDATE == 0:
                progress.update(_STEPS_PER_UPDATE)
    return None
