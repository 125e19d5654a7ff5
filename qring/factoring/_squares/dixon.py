"""Dixon's method."""

from __future__ import annotations

import math
from typing import SupportsIndex

import gmpy2

from polyff._runtime.arguments import Rng, as_choice, as_rng
from polyff._runtime.timeouts import within
from qring.factoring._screen import magnitude, screen
from qring.factoring._squares.factor_base import FactorBase, smoothness_bound
from qring.factoring._squares.search import Batches, Outcome, by_division, checked_bound, search

_CANDIDATES = ("random", "sequential")


def dixon(
    n: SupportsIndex,
    *,
    candidates: str = "random",
    bound: SupportsIndex | None = None,
    timeout: float | None = None,
    rng: Rng = None,
    force: bool = False,
) -> int | None:
    """A proper divisor of n, from numbers x for which x^2 mod n has only small prime factors.

    Args:
        candidates: The x are "random", or "sequential": upwards from sqrt(n).
        bound: The largest prime of the factor base. If it is given, None means that this base gave no divisor.
        force: Lifts the limit of 35 digits.

    The factor base starts near L(n)^(1/2), and grows when it is too small.

    >>> dixon(84923, candidates="sequential", bound=7) in (163, 521)
    True
    """
    with within(timeout, "Dixon's method"):
        return run(n, candidates=candidates, bound=bound, rng=rng, force=force).divisor


def run(
    n: SupportsIndex,
    *,
    candidates: str = "random",
    bound: SupportsIndex | None = None,
    rng: Rng = None,
    force: bool = False,
) -> Outcome:
    n, bound, generator = magnitude(n), checked_bound(bound), as_rng(rng)
    candidates = as_choice(candidates, "candidates", _CANDIDATES)
    shortcut, divisor = screen(n, "dixon", force)
    if shortcut:
        return Outcome(n, shortcut, divisor)
    modulus, first = gmpy2.mpz(n), math.isqrt(n) + 1

    def source(base: FactorBase) -> Batches:
        roots = range(first, n)
        drawn = (generator.randrange(first, n) for _ in roots) if candidates == "random" else roots
        return by_division(base, ((x, x * x % modulus) for x in drawn))

    def base_to(bound: int) -> FactorBase:
        return FactorBase(n, bound, every_prime=True)

    first_base = base_to(bound or smoothness_bound(n, 0.6 if candidates == "random" else 0.5))
    return search("Dixon", first_base, source, generator, grow=None if bound else lambda base: base_to(2 * base.bound))
