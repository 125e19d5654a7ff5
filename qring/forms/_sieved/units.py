"""The regulator of the units that dependencies among relations give, in fixed point with error bounds.

FLINT's balls would do, but their precision is one setting for the whole process, which another thread may change.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import gmpy2

from polyff._runtime.cancelling import checkpoint
from polyff._runtime.progress import Progress
from qring.forms._presentation import Rows
from qring.forms._sieved.elimination import Elimination
from qring.forms._sieved.relations import Relation

_SPARE_BITS = 200
_GUARD_BITS = 32  # a logarithm is below 2^12 and comes of five roundings, so with these it errs by less than a unit
_ACCURACY = 60  # bits


@dataclass(slots=True)
class Ball:
    """A real number within ``radius`` of ``middle``. Both count units of 2^-precision."""

    middle: int
    radius: int

    def __sub__(self, other: Ball) -> Ball:
        return Ball(self.middle - other.middle, self.radius + other.radius)

    def __rmul__(self, times: int) -> Ball:
        return Ball(times * self.middle, abs(times) * self.radius)

    def __floordiv__(self, times: int) -> Ball:
        return Ball(self.middle // times, self.radius // times + 2)

    def __abs__(self) -> Ball:
        return Ball(abs(self.middle), self.radius)

    def whole_quotient(self, other: Ball) -> int | None:
        """The quotient by a positive ball, if it is known to be an integer. None if it could be either of two."""
        most = (self.middle + self.radius) // (other.middle - other.radius)
        return most if (most - 1) * (other.middle + other.radius) < self.middle - self.radius else None


def regulator_of(discriminant: int, relations: Sequence[Relation], work: Elimination, dependencies: Rows) -> float:
    """The logarithm of the generator of these units, or 0.0 if all are +-1."""
    precision = _SPARE_BITS + 3 * max(abs(weight).bit_length() for row in dependencies for weight in row)
    while True:
        lengths = work.carried(_lengths(discriminant, relations, precision))
        units = [_combined(row, lengths) for row in dependencies]
        if (found := _common_measure(units, precision)) is not None:
            return found
        precision *= 2


def _lengths(discriminant: int, relations: Sequence[Relation], precision: int) -> list[Ball]:
    """Half of log |z / conj z| for each product z of t + sqrt(D). It is 0 if z is rational, and log |z| for a unit."""
    lengths = []
    own = gmpy2.context(precision=precision + _GUARD_BITS)
    with own, Progress("class group: regulator", len(relations), "relation") as progress:
        root: Any = gmpy2.sqrt(discriminant)
        for relation in relations:
            total = 0
            for t in relation.roots:
                length = gmpy2.log(gmpy2.square(root + abs(t)) / abs(t * t - discriminant))
                total += int(gmpy2.mul_2exp(length if t > 0 else -length, precision - 1))
            lengths.append(Ball(total, 2 * len(relation.roots)))
            progress.update()
    return lengths


def _combined(weights: Sequence[int], balls: Sequence[Ball]) -> Ball:
    checkpoint()
    terms = [weight * ball for weight, ball in zip(weights, balls, strict=True)]
    return Ball(sum(term.middle for term in terms), sum(term.radius for term in terms))


def _common_measure(multiples: Sequence[Ball], precision: int) -> float | None:
    """Euclid's algorithm on multiples of one regulator. None if the balls are too wide for it."""
    least = (12 << precision) // 25  # the least regulator of all, that of the golden ratio, is just above 0.48
    measure = Ball(0, 0)
    for multiple in map(abs, multiples):
        checkpoint()
        if multiple.middle + multiple.radius < least:
            continue
        larger, smaller = measure, multiple
        while smaller.middle + smaller.radius >= least:
            if smaller.middle <= smaller.radius:
                return None
            nearest = (2 * larger.middle + smaller.middle) // (2 * smaller.middle)
            larger, smaller = smaller, abs(larger - nearest * smaller)
        if (times := multiple.whole_quotient(larger)) is None:
            return None
        measure = multiple // times  # narrower than Euclid's
    return measure.middle / (1 << precision) if measure.radius << _ACCURACY <= measure.middle else None
