"""Orders and discrete logarithms in any finite abelian group: Pohlig and Hellman's reduction, over Shanks's steps."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from math import isqrt
from typing import Any, Protocol

from polyff._arith.orders import expand, factored_order
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.progress import Progress

_TABLE_BYTES = 1 << 27
_ENTRY_BYTES = 128  # beside the element's own bits
_FIRST_TABLE = 64
_UNWATCHED_STEPS = 8


class Products(Protocol):
    """The multiplication of a ring. Its elements are hashable, and equal ones compare equal."""

    def multiply(self, left: Any, right: Any, /) -> Any: ...

    def power(self, element: Any, exponent: Any, /) -> Any: ...


def stride(bits: int) -> int:
    """How many products of so many bits a loop may do between two looks at the clock: some milliseconds' worth."""
    return max(1, int(2e4 / (1 + bits / 512) ** 1.6))


def table_length(bits: int) -> int:
    """The most baby steps that are kept. A search of more than its square takes time in proportion to its width."""
    return max(1, _TABLE_BYTES // (_ENTRY_BYTES + bits // 8))


class Group:
    """A group under the multiplication of a ring whose elements have so many bits. Its identity is an idempotent."""

    def __init__(self, ring: Products, identity: Any, bits: int) -> None:
        self.ring, self.identity, self.bits = ring, identity, bits

    def power(self, element: Any, exponent: int) -> Any:
        checkpoint()
        return self.ring.power(element, exponent) if exponent else self.identity

    def order(self, element: Any, multiple: Mapping[int, int]) -> dict[int, int]:
        """The factored order of an element, from a factored multiple of it."""
        return factored_order(element, multiple, self.power, self.identity)

    def log(self, target: Any, base: Any, order: Mapping[int, int]) -> int | None:
        """The least x with base^x = target, or None. ``order`` is that of the base."""
        total = expand(order)
        if self.power(target, total) != self.identity:
            return None
        x = 0
        for prime, exponent in order.items():
            modulus = prime**exponent
            cofactor = total // modulus
            part = self._prime_power_log(self.power(target, cofactor), self.power(base, cofactor), prime, exponent)
            if part is None:
                return None
            x = (x + part * cofactor * pow(cofactor, -1, modulus)) % total
        return int(x) if self.power(base, x) == target else None

    def _prime_power_log(self, target: Any, base: Any, prime: int, exponent: int) -> int | None:
        if target == self.identity:
            return 0
        if exponent == 1:
            return self._prime_log(target, base, prime) if self.power(target, prime) == self.identity else None
        low, high = exponent // 2, exponent - exponent // 2
        first = self._prime_power_log(self.power(target, prime**high), self.power(base, prime**high), prime, low)
        if first is None:
            return None
        rest = self.ring.multiply(target, self.power(base, prime**exponent - first))
        second = self._prime_power_log(rest, self.power(base, prime**low), prime, high)
        return None if second is None else first + second * prime**low

    def _prime_log(self, target: Any, base: Any, prime: int) -> int | None:
        return self.search(target, base, 0, prime)

    def search(self, target: Any, base: Any, start: int, stop: int) -> int | None:
        """The least x of ``range(start, stop)`` with base^x = target, for start >= 0. It needs no order.

        The table grows as the search goes on, so an x near the start is found early. The base may lie outside the
        group, if base^start is on the cycle that its powers repeat.
        """
        multiply, longest = self.ring.multiply, min(isqrt(max(stop - start, 0)) + 1, table_length(self.bits))
        table: dict[Any, int] = {}
        baby, giant, length = target, self.power(base, start), 0
        while start < stop:
            before, length = length, min(max(4 * length, _FIRST_TABLE), longest)
            for j in self.steps(before + 1, length + 1):
                baby = multiply(baby, base)
                table[baby] = j  # of equal ones, the last gives the least x
            step = self.power(base, length)
            for _ in self.steps(0, -((start - stop) // length) if length == longest else length):
                giant, start = multiply(giant, step), start + length
                if giant in table:
                    x = start - table[giant]
                    return x if x < stop and self.power(base, x) == target else None
        return None

    def steps(self, start: int, stop: int) -> Iterable[int]:
        """``range(start, stop)``, for a loop of products, with progress and a checkpoint every few milliseconds."""
        if stop - start <= _UNWATCHED_STEPS or stop - start <= (most := stride(self.bits)):
            return range(start, stop)
        return _watched(start, stop, most)


def _watched(start: int, stop: int, most: int) -> Iterator[int]:
    with Progress("logarithm: stepping", stop - start, "step") as progress:
        for first in range(start, stop, most):
            yield from range(first, min(first + most, stop))
            progress.update(min(most, stop - first))
