"""Sizes, roots of unity, and the canonical associate."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import gmpy2
from gmpy2 import mpz

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._ring import QuadraticRing


def log_size(z: QuadraticInteger) -> float:
    """The logarithm to base 2 of the larger of |z| and |conj z|, as a guess: it is a float."""
    u, v = abs(z.trace()), abs(z._b)
    if z._ring.d < 0:
        return _log2(z.norm()) / 2
    return _log2((u << 64) + gmpy2.isqrt(z._ring.discriminant << 128) * v) - 65


def _log2(n: Any) -> float:
    shift = max(n.bit_length() - 64, 0)
    return shift + math.log2(int(n >> shift))


def roots_of_unity(ring: QuadraticRing) -> list[QuadraticInteger]:
    if ring._discriminant not in (-4, -3):
        return [ring.one, -ring.one]
    half = [ring.one, ring.omega, ring(-1, 1)][: 2 + ring._t]
    return half + [-root for root in half]


def canonical(z: QuadraticInteger) -> QuadraticInteger:
    if z._b and z._ring._discriminant in (-4, -3):
        return z._like(*_turned_into_sector(z)[:2])
    return z * canonical_unit(z)


def _turned_into_sector(z: QuadraticInteger) -> tuple[mpz, mpz, int]:
    """The canonical z * w^k, and k. Here w is the first root of unity, so the sector is a > 0, b >= 0."""
    a, b, t, turns = z._a, z._b, z._ring._t, 0
    while not a > 0 <= b:
        a, b, turns = -b, a + b if t else a, turns + 1
    return a, b, turns


def canonical_unit(z: QuadraticInteger) -> QuadraticInteger:
    """The unit that takes z to its canonical associate; 1 for zero."""
    ring = z._ring
    if not z._b:
        return -ring.one if z._a < 0 else ring.one
    if ring._discriminant in (-4, -3):
        return ring._roots_of_unity[_turned_into_sector(z)[2]]
    if ring.d < 0:
        return ring.one if z._b > 0 else -ring.one
    unit = _balancing_unit(z)
    return -unit if (z * unit)._is_negative() else unit


def _balancing_unit(z: QuadraticInteger) -> QuadraticInteger:
    """The power of eps after which 1/eps < |z / conj z| <= eps. That ratio is z^2 / |N(z)|."""
    norm = abs(z.norm())
    if norm == 1:
        return z**-1
    epsilon = z._ring.fundamental_unit()
    ratio = (2 * log_size(z) - _log2(norm)) * (1 if z.trace() * z._b >= 0 else -1)
    unit = epsilon ** -round(ratio / (2 * log_size(epsilon)))
    while True:
        square = (z * unit) ** 2
        if square > epsilon * norm:
            unit /= epsilon
        elif square * epsilon <= norm:
            unit *= epsilon
        else:
            return unit
