"""Shanks's square forms factorization."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from typing import SupportsIndex

import gmpy2

from polyff._runtime.arguments import as_integer
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from qring._arith.forms import steps
from qring.factoring._screen import magnitude, proper, screen

_STEPS_PER_UPDATE = 4096


def squfof(
    n: SupportsIndex, *, bound: SupportsIndex | None = None, timeout: float | None = None, force: bool = False
) -> int | None:
    """A proper divisor of n, in about n^(1/4) steps, or None after ``bound`` steps.

    Args:
        force: Lifts the limit of 40 digits.

    It walks the principal cycle of forms of discriminant 4kn to a square form. The cycle of that form's square root
    has a point of symmetry, where a coefficient divides 2kn.

    >>> squfof(11111)
    41
    """
    n = magnitude(n)
    bound = None if bound is None else as_integer(bound, "bound", minimum=0)
    with within(timeout, "SQUFOF"):
        shortcut, divisor = screen(n, "squfof", force)
        return divisor if shortcut else _search(n, bound)


def _search(n: int, bound: int | None) -> int | None:
    walk = itertools.chain.from_iterable(_walk(n, multiplier) for multiplier in itertools.count(1))
    with Progress("SQUFOF", unit="step") as progress:
        for count, divisor in enumerate(walk, 1):
            if bound is not None and count > bound:
                break
            if divisor:
                return min(divisor, n // divisor)
            if count % _STEPS_PER_UPDATE == 0:
                progress.update(_STEPS_PER_UPDATE)
    return None


def _walk(n: int, multiplier: int) -> Iterator[int | None]:
    """One item for each form of the principal cycle: a divisor where the form gives one."""
    radicand = multiplier * n
    if math.gcd(multiplier, n) > 1 or gmpy2.is_square(radicand):
        yield proper(multiplier, n)
        return
    # The square of an ambiguous form with a coefficient that divides 2k only leads back to that form.
    trivial: set[int] = set()
    small = 2 * multiplier * math.isqrt(2 * math.isqrt(radicand) + 2)
    for _, a, b, c in steps(-radicand, 0, 1):
        q = abs(c)
        if c > 0 and gmpy2.is_square(q) and (root := math.isqrt(q)) not in trivial:
            yield proper(_symmetry_point(a * root, -b, root), n)
        else:
            yield None
        if q <= small:
            if q == 1:
                return
            trivial.add(q // math.gcd(q, 2 * multiplier))


def _symmetry_point(a: int, b: int, c: int) -> int:
    """Half of the middle coefficient that comes twice running, in the cycle of this form."""
    last = None
    for count, (_, _, middle, _) in enumerate(steps(a, b, c)):
        if middle == last:
            break
        last = middle
        if count % _STEPS_PER_UPDATE == 0:
            checkpoint()
    return middle // 2
