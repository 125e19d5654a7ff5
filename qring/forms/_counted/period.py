"""The principal cycle of a positive discriminant, in floats. Python and the compiler run this same text."""

from __future__ import annotations

import math

STRIDE = 1 << 14  # steps in one call
LARGE = 1e200  # a product past this gives way to its logarithm
RELATIVE_ERROR = 2.0**-34  # of hR / R: one call adds up 2^16 positive logarithms at most, each good to 2^-40


def stride(root: int, real_root: float, a: int, b: int, c: int) -> tuple[float, int, int, int, int]:
    """Go on from the reduced form (a, b, -c) towards the middle of the cycle, where it turns into its mirror image.

    The result is a share of the regulator, the norm of the unit (or 0 before the middle), and the form reached. Each
    step rounds four times, and two steps add more than log 2, so the relative error of the sum is below 2^-45.
    """
    length, product = 0.0, 1.0
    for _ in range(STRIDE):
        if a == c:
            return 2 * (length + math.log(product)) + math.log((b + real_root) / 2), -1, a, b, c
        product *= (b + real_root) / (2 * c)
        if product > LARGE:
            length, product = length + math.log(product), 1.0
        k = (root + b) // (2 * c)
        shift = k * c - b
        if shift == 0:
            return 2 * (length + math.log(product)) + math.log(c), 1, a, b, c
        a, b, c = c, b + 2 * shift, a - k * shift
    return 2 * (length + math.log(product)), 0, a, b, c
