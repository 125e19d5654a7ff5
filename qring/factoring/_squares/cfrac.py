"""The continued fraction method of Morrison and Brillhart."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from typing import SupportsIndex

import gmpy2

from polyff._runtime.arguments import Rng, as_integer, as_rng, brief
from polyff._runtime.timeouts import within
from qring._arith.forms import steps
from qring.factoring._screen import magnitude, screen
from qring.factoring._squares.factor_base import FactorBase, multipliers, smoothness_bound
from qring.factoring._squares.search import Batches, Outcome, by_division, checked_bound, search

_LARGE_RATIO = 100  # of the largest cofactor kept to the bound


def cfrac(
    n: SupportsIndex,
    *,
    bound: SupportsIndex | None = None,
    multiplier: SupportsIndex | None = None,
    timeout: float | None = None,
    rng: Rng = None,
    force: bool = False,
) -> int | None:
    """A proper divisor of n, from the convergents A / B of sqrt(kn): each A^2 is below 2 sqrt(kn) modulo n.

    Args:
        bound: The largest prime of the factor base. If it is given, None means that this base gave no divisor.
        multiplier: The k. If it is given, None means that this k gave no divisor.
        force: Lifts the limit of 60 digits.

    Without those two, k changes and the factor base grows when the period is too short.

    >>> cfrac(13290059) in (3119, 4261)
    True
    """
    with within(timeout, "the continued fraction method"):
        return run(n, bound=bound, multiplier=multiplier, rng=rng, force=force).divisor


def run(
    n: SupportsIndex,
    *,
    bound: SupportsIndex | None = None,
    multiplier: SupportsIndex | None = None,
    rng: Rng = None,
    force: bool = False,
) -> Outcome:
    n, bound, generator = magnitude(n), checked_bound(bound), as_rng(rng)
    given = None if multiplier is None else as_integer(multiplier, "multiplier", minimum=1)
    shortcut, divisor = screen(n, "cfrac", force)
    if shortcut:
        return Outcome(n, shortcut, divisor)
    if given and math.gcd(given, n) > 1:
        raise ValueError(f"multiplier must be coprime to n, not {brief(given)}")
    choices = itertools.cycle([given] if given else multipliers(n))

    def source(base: FactorBase) -> Batches:
        return by_division(base, _convergents(n, base.multiplier), base.bound * min(base.bound, _LARGE_RATIO))

    def grow(base: FactorBase) -> FactorBase:
        return FactorBase(n, base.bound * 5 // 4 + 1, next(choices))

    base = FactorBase(n, bound or smoothness_bound(n, 0.42, 2), next(choices))
    return search("CFRAC", base, source, generator, grow=None if bound or given else grow)


def _convergents(n: int, multiplier: int) -> Iterator[tuple[int, int]]:
    """Each numerator modulo n with the small residue of its square, for one period."""
    numerator, previous = gmpy2.mpz(1), gmpy2.mpz(0)
    for quotient, _, _, residue in steps(-multiplier * n, 0, 1):
        numerator, previous = (abs(quotient) * numerator + previous) % n, numerator
        yield numerator, residue
        if abs(residue) == 1:
            return
