"""Pollard's rho method, with Brent's search for the cycle."""

from __future__ import annotations

import random
from typing import SupportsIndex

import gmpy2

from polyff._runtime.arguments import Rng, as_integer, as_rng
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from qring._arith.moduli import stride
from qring.factoring._screen import magnitude, proper, screen

_STEPS_PER_GCD = 256


def pollard_rho(
    n: SupportsIndex, *, bound: SupportsIndex = 10**8, timeout: float | None = None, rng: Rng = None
) -> int | None:
    """A proper divisor of n, or None after ``bound`` steps of x -> x^2 + c. A prime p takes about sqrt(p) steps.

    When the sequence closes modulo every factor at once, it starts again with another c.

    >>> pollard_rho(2**64 + 1, rng=1)
    274177
    """
    n, bound, generator = magnitude(n), as_integer(bound, "bound", minimum=0), as_rng(rng)
    with within(timeout, "Pollard's rho method"):
        shortcut, divisor = screen(n, "pollard_rho")
        return divisor if shortcut else rho(n, bound, generator)


def rho(n: int, steps: int, rng: random.Random) -> int | None:
    modulus, batch = gmpy2.mpz(n), min(_STEPS_PER_GCD, stride(n))
    with Progress("rho", total=min(steps, 1 << 62), unit="step") as progress:
        length = taken = 0
        while steps > 0:
            if length == 0:
                constant, x, length, taken = rng.randrange(1, min(n - 2, 1 << 30)), gmpy2.mpz(rng.randrange(n)), 2, 0
                anchor = x
            count = min(batch, steps, length - taken % length)
            start, product = x, 1
            if taken < length:  # every shorter distance has a multiple in the second half
                for _ in range(count):
                    x = (x * x + constant) % modulus
            else:
                for _ in range(count):
                    x = (x * x + constant) % modulus
                    product = product * (x - anchor) % modulus
            steps, taken = steps - count, taken + count
            progress.update(count)
            if gmpy2.gcd(product, modulus) > 1:
                if divisor := _retrace(modulus, constant, start, anchor):
                    return divisor
                length = 0
            elif taken == 2 * length:
                anchor, length, taken = x, 2 * length, 0
    return None


def _retrace(n: int, constant: int, x: int, anchor: int) -> int | None:
    """Repeat the last batch with a gcd at each step, since its product may hold several factors."""
    while True:
        x = (x * x + constant) % n
        if gmpy2.gcd(x - anchor, n) > 1:
            return proper(x - anchor, n)
