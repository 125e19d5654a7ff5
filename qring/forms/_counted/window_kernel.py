"""The reduced forms, primitive or not, of all the discriminants of a window. |D| must be below 2^60.

For one a and b, the discriminants step by 4a. An array has two places for each four values of |D|, from ``low`` on,
which is a multiple of 4.
"""

from __future__ import annotations

import math

import numpy as np

from polyff._runtime.jit import entry, routine
from polyff._runtime.word_kernel import isqrt
from qring.forms._counted.kernel import short_period
from qring.forms._counted.period import LARGE


@entry
def add_definite(counts: np.ndarray, pattern: np.ndarray, low: int, first: int, last: int) -> None:
    """Count the forms with a in ``range(first, last)``. ``pattern`` is room for as many counts again."""
    for a in range(first, last):
        if 4 * a * a < low and 4 * a < len(counts):  # every c is past a, so the counts repeat
            period = pattern[: 2 * a]
            for place in range(2 * a):
                period[place] = 0
            _add_forms(period, low, a)
            for start in range(0, len(counts), 2 * a):
                row = counts[start : start + 2 * a]
                for place in range(len(row)):
                    row[place] += period[place]
        else:
            _add_forms(counts, low, a)


@routine
def _add_forms(counts: np.ndarray, low: int, a: int) -> None:
    """A form counts for b and for -b, unless b = 0, b = a or c = a."""
    offset = -low % (4 * a)  # of the first 4ac - b^2 in the window
    for b in range(a + 1):
        start, least = offset, 4 * a * a - b * b - low
        if least >= 0:
            start = least + 4 * a
            if least >> 1 < len(counts):
                counts[least >> 1] += 1
        weight, place = 2 if 0 < b < a else 1, start >> 1
        while place < len(counts):
            counts[place] += weight
            place += 2 * a
        offset -= 2 * b + 1
        if offset < 0:
            offset += 4 * a


@entry
def add_indefinite(cells: np.ndarray, logs: np.ndarray, low: int, first: int, last: int) -> None:
    """Multiply in the reduced (a, b, -c) and (c, b, -a) with a <= c, for a in ``range(first, last)``.

    A cell holds sqrt(D) and a product, which passes to ``logs`` before it can overflow.
    """
    top = low + 2 * len(cells) - 1
    for a in range(first, last):
        for b in range(max(1, isqrt(low) - 2 * a), isqrt(top - 4 * a * a) + 1):
            c = max(a, -((b * b - low) // (4 * a)))
            place = (b * b + 4 * a * c - low + 1) >> 1
            while place < len(cells) and c < a + b:
                term = cells[place, 0] + b
                cells[place, 1] *= term / (2 * a) if c == a else term * term / (4 * a * c)
                if cells[place, 1] > LARGE:
                    logs[place] += math.log(cells[place, 1])
                    cells[place, 1] = 1.0
                c, place = c + 1, place + 2 * a


@entry
def fill_periods(discriminants: np.ndarray, regulators: np.ndarray, norms: np.ndarray) -> None:
    for place in range(len(discriminants)):
        regulators[place], norms[place] = short_period(discriminants[place])


def warm_up() -> None:
    add_definite(np.zeros(2, np.int32), np.zeros(2, np.int32), 0, 1, 2)
    add_indefinite(np.ones((4, 2)), np.zeros(4), 0, 1, 2)
    fill_periods(np.array([5], np.int64), np.zeros(1), np.zeros(1, np.int8))
