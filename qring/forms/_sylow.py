"""A basis of an abelian group whose order is a power of a prime, from nothing but products and equality."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable
from typing import Generic, TypeVar

from polyff._runtime.cancelling import checkpoint

_E = TypeVar("_E", bound=Hashable)


class Sylow(Generic[_E]):
    """The subgroup of order ``prime**exponent`` of a group that ``members`` generate and ``cofactor`` takes into it.

    It is the direct product of the cyclic groups of the ``basis``, whose orders are the prime to the ``exponents``.
    Elements are independent when their last powers before the identity, their tops, are. A cyclic group may come
    with a ``linear`` map from its tops to the integers modulo the prime, which saves a search.
    """

    def __init__(
        self,
        prime: int,
        exponent: int,
        cofactor: int,
        members: Iterable[_E],
        identity: _E,
        multiply: Callable[[_E, _E], _E],
        power: Callable[[_E, int], _E],
        linear: Callable[[_E], int] | None = None,
    ) -> None:
        self.prime, self._cofactor = prime, cofactor
        self._identity, self._multiply, self._power, self._linear = identity, multiply, power, linear
        self.basis: list[_E] = []
        self.exponents: list[int] = []
        self._tops: list[_E] = []
        self._tables: tuple[dict[_E, tuple[int, ...]], dict[_E, tuple[int, ...]]] | None = None
        for member in members:
            self._add(power(member, cofactor))
            if sum(self.exponents) == exponent:
                break

    @property
    def orders(self) -> list[int]:
        return [self.prime**exponent for exponent in self.exponents]

    def log(self, member: _E) -> list[int]:
        """The exponents of the basis in the member's power to the cofactor."""
        return self._log(self._power(member, self._cofactor), max(self.exponents))

    def _log(self, element: _E, exponent: int) -> list[int]:
        """By halves, for an element whose order divides ``prime**exponent``."""
        if element == self._identity:
            return [0] * len(self.basis)
        if exponent == 1:
            if (digits := self._top_log(element)) is None:
                raise AssertionError(f"{element} lies outside the group")
            return self._with_top(digits, 1)
        checkpoint()
        half = exponent // 2
        scale = self.prime**half
        low = [x // scale for x in self._log(self._power(element, scale), exponent - half)]
        high = self._log(self._divided(element, low), half)
        return [x + y for x, y in zip(low, high, strict=True)]

    def _add(self, element: _E) -> None:
        while element != self._identity:
            top, exponent = self._top(element)
            digits = self._top_log(top) if self.basis else None
            if digits is None:
                self.basis.append(element)
                self.exponents.append(exponent)
                self._tops.append(top)
                self._tables = None
                return
            lowest = min((i for i, digit in enumerate(digits) if digit), key=self.exponents.__getitem__)
            if self.exponents[lowest] < exponent:  # the new element is the better one, and the old is added in turn
                element, self.basis[lowest] = self.basis[lowest], element
                self.exponents[lowest], self._tops[lowest], self._tables = exponent, top, None
            else:
                element = self._divided(element, self._with_top(digits, exponent))

    def _top(self, element: _E) -> tuple[_E, int]:
        """Its top, and the exponent of its order."""
        checkpoint()
        exponent = 1
        while (higher := self._power(element, self.prime)) != self._identity:
            element, exponent = higher, exponent + 1
        return element, exponent

    def _with_top(self, digits: list[int], exponent: int) -> list[int]:
        """The logarithm of an element of order ``prime**exponent``, whose top has these digits."""
        return [d and d * self.prime ** (own - exponent) for d, own in zip(digits, self.exponents, strict=True)]

    def _divided(self, element: _E, log: list[int]) -> _E:
        for member, exponent in zip(self.basis, log, strict=True):
            element = self._multiply(element, self._power(member, -exponent))
        return element

    def _top_log(self, top: _E) -> list[int] | None:
        """An element of prime order as a product of the basis's tops, by baby steps and giant steps."""
        if self._linear:
            return [self._linear(top) * pow(self._linear(self._tops[0]), -1, self.prime) % self.prime]
        babies, giants = self._tables = self._tables or self._steps()
        for giant, large in giants.items():
            checkpoint()
            if (small := babies.get(self._multiply(top, giant))) is not None:
                return [(x + y) % self.prime for x, y in zip(small, large, strict=True)]
        return None

    def _steps(self) -> tuple[dict[_E, tuple[int, ...]], dict[_E, tuple[int, ...]]]:
        babies: dict[_E, tuple[int, ...]] = {self._identity: ()}
        giants, room = babies, math.isqrt(self.prime ** len(self._tops))
        for top in self._tops:
            side = min(self.prime, room)
            babies = self._extended(babies, top, range(side))
            giants = self._extended(giants, self._power(top, -side), range(0, self.prime, side))
            room //= side
        return babies, giants

    def _extended(self, table: dict[_E, tuple[int, ...]], step: _E, digits: range) -> dict[_E, tuple[int, ...]]:
        extended = {}
        for element, earlier in table.items():
            for digit in digits:
                checkpoint()
                extended[element] = (*earlier, digit)
                element = self._multiply(element, step)
        return extended
