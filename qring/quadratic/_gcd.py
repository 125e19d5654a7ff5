"""A step of Euclid's algorithm."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger


class EuclidStep(NamedTuple):
    """dividend = quotient * divisor + remainder."""

    dividend: QuadraticInteger
    divisor: QuadraticInteger
    quotient: QuadraticInteger
    remainder: QuadraticInteger

    def __str__(self) -> str:
        return f"{self.dividend} = ({self.quotient}) * ({self.divisor}) + ({self.remainder})"
