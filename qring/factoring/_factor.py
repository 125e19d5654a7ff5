"""The dispatcher."""

from __future__ import annotations

from typing import SupportsIndex

import flint

from polyff._arguments import Rng, as_integer, brief
from qring._isolation import run_isolated
from qring.factoring._errors import FactorizationInterrupted, FactorizationTimeout

METHODS = (
    "auto", "trial_division", "fermat", "lehman", "squfof", "pollard_rho", "pollard_pm1", "williams_pp1", "ecm",
    "dixon", "cfrac", "quadratic_sieve", "siqs",
)  # fmt: skip


def _by_flint(n: int) -> dict[int, int]:
    found: dict[int, int] = {}
    for prime, exponent in sorted(flint.fmpz(n).factor()):
        found[int(prime)] = found.get(int(prime), 0) + int(exponent)
    return found


def factor(
    n: SupportsIndex,
    *,
    method: str = "auto",
    timeout: float | None = None,
    workers: SupportsIndex | None = None,
    force: bool = False,
    rng: Rng = None,
) -> dict[int, int]:
    """The prime factors of n with their exponents, as ``sympy.factorint`` gives them."""
    n = as_integer(n, "n")
    if method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS)}, not {brief(method)}")
    if n == 0:
        return {0: 1}
    found = {-1: 1} if n < 0 else {}
    n = abs(n)
    if n.bit_length() <= 160:
        return found | _by_flint(n)
    try:
        return found | run_isolated(_by_flint, n, timeout=timeout, description="factoring")
    except TimeoutError:
        raise FactorizationTimeout(f"{brief(n)} was not factored in time", found, {n: 1}) from None
    except KeyboardInterrupt:
        raise FactorizationInterrupted(f"interrupted while factoring {brief(n)}", found, {n: 1}) from None
