"""Linear recurring bit sequences, as fractions.

A sequence y_0, y_1, ... with the characteristic polynomial c is the expansion y_0/x + y_1/x^2 + ... of a fraction g/c.
So output is division, a step multiplies the numerator g by x modulo c, and the period is the order of the denominator.
"""

from __future__ import annotations

import functools
from collections.abc import Sequence

from polyff._gf2 import arithmetic
from polyff._gf2.order import order
from polyff._gf2.plain import X, degree, reverse
from polyff._runtime.progress import Progress


def shortest_recurrence(bits: Sequence[int]) -> int:
    """The characteristic polynomial of least degree that these bits follow, by Berlekamp and Massey's method."""
    feedback, length, latest = 1, 0, 0
    correction = 1  # the feedback before the length last grew, times x for each bit since
    with Progress("shortest register", len(bits), "bit") as progress:
        for done, bit in enumerate(bits):
            latest, correction = latest << 1 | bit, correction << 1
            if (feedback & latest).bit_count() % 2:
                feedback, before = feedback ^ correction, feedback
                if 2 * length <= done:
                    length, correction = done + 1 - length, before
            progress.update()
    return reverse(feedback, length + 1)


class Recurrence:
    """The sequences of one characteristic polynomial, which has positive degree and a constant term."""

    def __init__(self, characteristic: int) -> None:
        self.characteristic = characteristic
        self.degree = degree(characteristic)
        self._reciprocal = 1  # x^(degree + k) // characteristic, for the largest k needed so far

    def numerator(self, start: int) -> int:
        """That of the sequence which begins with the ``degree`` bits of ``start``, from the top."""
        return arithmetic.multiply(start, self.characteristic) >> self.degree

    def expand(self, numerator: int, count: int) -> int:
        """The first ``count`` bits of a sequence, from the top."""
        if count > degree(self._reciprocal):
            self._reciprocal = arithmetic.divide(1 << (self.degree + count), self.characteristic)[0]
        dropped = max(self.degree - count, 0)  # the low bits of the numerator do not reach the result
        reciprocal = self._reciprocal >> (degree(self._reciprocal) - count)
        return arithmetic.multiply(numerator >> dropped, reciprocal) >> (self.degree - dropped)

    def after(self, numerator: int, bits: int, count: int) -> int:
        """The numerator of what follows the ``count`` bits that ``expand`` gave."""
        mask = (1 << self.degree) - 1
        return (numerator << min(count, self.degree) ^ arithmetic.multiply(bits & mask, self.characteristic)) & mask

    def jump(self, numerators: list[int], steps: int) -> list[int]:
        modulus = arithmetic.modulus(self.characteristic, steps.bit_length() + len(numerators))
        step = arithmetic.divide(X if steps >= 0 else self.characteristic >> 1, self.characteristic)[1]
        factor = modulus.power(step, abs(steps))
        return [modulus.multiply(numerator, factor) for numerator in numerators]

    def period(self, numerators: list[int], known: tuple[int, ...]) -> int:
        """The least common period of the sequences."""
        common = functools.reduce(arithmetic.gcd, numerators, self.characteristic)
        return order(arithmetic.divide(self.characteristic, common)[0], known)
