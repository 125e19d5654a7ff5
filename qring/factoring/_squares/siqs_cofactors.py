"""Splitting many cofactors into two large primes at once, by rho. They are below 2^50, so floats hold them exactly."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy import int64

from polyff._runtime.jit import kernel
from polyff._runtime.llvm import fused, trailing_zeros

Array = np.ndarray[Any, Any]

MODULUS, RECIPROCAL, WALKER, ANCHOR, PRODUCT, PLACE, ROWS = range(7)  # the rows of the table
_STEPS_PER_GCD = 128
_BITS = 50


@kernel(inline="always")
def _times(x: float, y: float, modulus: float, reciprocal: float) -> float:
    """A residue of x y that is smaller in size than the modulus."""
    high = x * y
    return fused(-np.rint(high * reciprocal), modulus, high) + fused(x, y, -high)


@kernel(inline="always")
def _gcd(value: int, odd: int) -> int:
    while value:
        value >>= trailing_zeros(value)
        value, odd = abs(value - odd), min(value, odd)
    return odd


@kernel(error_model="numpy", _nrt=False)
def split_cofactors(table: Array, most_steps: int, divisors: Array) -> None:
    """Write a proper divisor of each odd number of the row ``MODULUS``. Primes, and the few that resist, get none."""
    moduli, reciprocals, walkers, anchors = table[MODULUS], table[RECIPROCAL], table[WALKER], table[ANCHOR]
    products, places, active = table[PRODUCT], table[PLACE], divisors.size
    for i in range(active):
        reciprocals[i], walkers[i], anchors[i], places[i] = 1 / moduli[i], 1.0, moduli[i] - 1, i
    for bit in range(_BITS - 1, -1, -1):  # 2^(m - 1), whose exponent the anchors give up bit by bit
        weight = float(1 << bit)
        for i in range(active):
            is_set = anchors[i] >= weight
            anchors[i] -= weight if is_set else 0.0
            walkers[i] = _times(walkers[i], 2 * walkers[i] if is_set else walkers[i], moduli[i], reciprocals[i])
    for i in range(active):
        products[i] = 0.0 if walkers[i] == 1 or walkers[i] == 1 - moduli[i] else 1.0  # 0 drops it
    steps = 0
    while active and steps < most_steps:
        kept = 0
        for i in range(active):
            if products[i]:
                for row in range(ROWS):
                    table[row, kept] = table[row, i]
                kept += 1
        active = kept
        if steps & steps - 1 == 0:  # Brent's search for the cycle
            for i in range(active):
                anchors[i] = walkers[i]
        for _ in range(_STEPS_PER_GCD):
            for i in range(active):
                walkers[i] = _times(walkers[i], walkers[i], moduli[i], reciprocals[i]) + 1
            for i in range(active):
                products[i] = _times(products[i], walkers[i] - anchors[i], moduli[i], reciprocals[i])
        steps += _STEPS_PER_GCD
        for i in range(active):
            common = _gcd(int64(abs(products[i])), int64(moduli[i]))
            products[i] = 1.0  # after both primes at once, the next to come round parts them
            if 1 < common < moduli[i]:
                divisors[int64(places[i])], products[i] = common, 0.0
