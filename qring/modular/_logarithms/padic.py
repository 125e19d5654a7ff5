"""Logarithms among the residues 1 + u with u nilpotent, such as 1 + pZ modulo p^k. They need no search."""

from __future__ import annotations

from math import gcd
from typing import Any

from qring._arith.moduli import Modulus


def series(ring: Modulus, identity: Any, element: Any, prime: int) -> tuple[int, ...] | None:
    """The coordinates of a fixed multiple of the p-adic logarithm, if its series is short. Otherwise None.

    That is 2u - u^2 where u^3 = 0, or for p = 2, u where u^2 = 0. Every element of order p > 3 qualifies, in Z/n
    and in the quotients of quadratic rings.
    """
    u = ring.subtract(element, identity)
    square = ring.multiply(u, u)
    if (square if prime == 2 else ring.multiply(square, u)) != ring.zero:
        return None
    value = u if prime == 2 else ring.subtract(ring.add(u, u), square)
    return value if isinstance(value, tuple) else (value,)


def quotient(target: tuple[int, ...], base: tuple[int, ...], order: int) -> int | None:
    """The x with x*base = target, if there is one, where the base has this additive order.

    With two coordinates the order must be prime. In Hermite's form, the last that is not zero then has that order too.
    """
    above, below = next((x, y) for x, y in zip(target[::-1], base[::-1], strict=True) if y)
    common = gcd(above, below)
    return int(above // common * pow(below // common, -1, order) % order) if gcd(below // common, order) == 1 else None
