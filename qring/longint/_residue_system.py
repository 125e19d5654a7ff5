"""Integers as their remainders modulo several coprime numbers."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable
from typing import Any, SupportsIndex, TypeAlias

from polyff._runtime.arguments import as_integer, brief, decimal
from polyff._runtime.pickling import Versioned

Operand: TypeAlias = SupportsIndex | Iterable[SupportsIndex]


class ResidueSystem(Versioned):
    """The integers from 0 to M - 1, where M is the product of the moduli, each held as a tuple of remainders.

    Args:
        moduli: Integers above 1, coprime in pairs.

    Raises:
        ValueError: If two of them share a factor.

    An operand is an integer or such a tuple. A result outside the range raises OverflowError, because its remainders
    would stand for another number. The remainders alone do not show that, so the check reconstructs the operands;
    ``wrap=True`` leaves it out, and computes modulo M.

    >>> system = ResidueSystem([9, 20])
    >>> system.multiply(7, 11), system.reconstruct((5, 17))
    ((5, 17), 77)
    >>> system.multiply(17, 11)
    Traceback (most recent call last):
    OverflowError: the product 187 is outside the range 0 to 179 of these moduli
    """

    _ATTRIBUTES = ("_moduli", "_size", "_inverses")

    def __init__(self, moduli: Iterable[SupportsIndex]) -> None:
        if not isinstance(moduli, Iterable):
            raise TypeError(f"moduli must be a list of integers, not {brief(moduli)}")
        self._moduli = tuple(as_integer(m, "a modulus", minimum=2) for m in moduli)
        if not self._moduli:
            raise ValueError("moduli must hold at least one modulus")
        self._size = math.prod(self._moduli)
        self._inverses = []
        for index, m in enumerate(self._moduli):
            try:
                self._inverses.append(pow(self._size // m, -1, m))
            except ValueError:
                other = next(k for k in self._moduli[index + 1 :] if math.gcd(m, k) > 1)
                raise ValueError(f"the moduli must be coprime, and {brief(m)} and {brief(other)} are not") from None

    def _stored(self) -> dict[str, Any]:
        return {"moduli": self._moduli}

    def _restore(self, **stored: Any) -> None:
        ResidueSystem.__init__(self, **stored)

    @staticmethod
    def _from_unversioned(attributes: dict[str, Any]) -> dict[str, Any]:
        return {"moduli": attributes["_moduli"]}

    @property
    def moduli(self) -> tuple[int, ...]:
        """The moduli, in the order of the remainders."""
        return self._moduli

    @property
    def size(self) -> int:
        """M, the product of the moduli."""
        return self._size

    def residues(self, a: Operand, *, wrap: bool = False) -> tuple[int, ...]:
        """The remainders of a.

        >>> ResidueSystem([9, 20]).residues(77)
        (5, 17)
        """
        if isinstance(a, Iterable) and not isinstance(a, str | bytes):
            given = [as_integer(part, "a remainder") for part in a]
            if len(given) != len(self._moduli):
                raise ValueError(
                    f"there must be one remainder for each of {len(self._moduli)} moduli, not {len(given)}"
                )
            return tuple(map(operator.mod, given, self._moduli))
        a = as_integer(a, "an operand")
        if not wrap:
            self._check(a, "the number")
        return tuple(a % m for m in self._moduli)

    def reconstruct(self, residues: Operand) -> int:
        """The integer with these remainders, by Gauss's formula: the sum of r * (M/m) * ((M/m)^-1 mod m), modulo M.

        >>> ResidueSystem([9, 20]).reconstruct((5, 17))
        77
        """
        terms = zip(self.residues(residues), self._inverses, self._moduli, strict=True)
        return sum(r * inverse % m * (self._size // m) for r, inverse, m in terms) % self._size

    def add(self, a: Operand, b: Operand, *, wrap: bool = False) -> tuple[int, ...]:
        """The remainders of a + b.

        >>> ResidueSystem([9, 20]).add((5, 17), 3)
        (8, 0)
        """
        return self._combine(operator.add, a, b, "the sum", wrap)

    def subtract(self, a: Operand, b: Operand, *, wrap: bool = False) -> tuple[int, ...]:
        """The remainders of a - b.

        >>> ResidueSystem([9, 20]).subtract(3, 4, wrap=True)
        (8, 19)
        """
        return self._combine(operator.sub, a, b, "the difference", wrap)

    def multiply(self, a: Operand, b: Operand, *, wrap: bool = False) -> tuple[int, ...]:
        """The remainders of a*b.

        >>> ResidueSystem([9, 20]).multiply(7, 11)
        (5, 17)
        """
        return self._combine(operator.mul, a, b, "the product", wrap)

    def _combine(
        self, operation: Callable[[int, int], int], a: Operand, b: Operand, name: str, wrap: bool
    ) -> tuple[int, ...]:
        left, right = self.residues(a, wrap=wrap), self.residues(b, wrap=wrap)
        if not wrap:
            self._check(operation(self.reconstruct(left), self.reconstruct(right)), name)
        return tuple(operation(x, y) % m for x, y, m in zip(left, right, self._moduli, strict=True))

    def _check(self, value: int, name: str) -> None:
        if not 0 <= value < self._size:
            raise OverflowError(
                f"{name} {brief(value)} is outside the range 0 to {brief(self._size - 1)} of these moduli"
            )

    def __repr__(self) -> str:
        return f"ResidueSystem([{', '.join(map(decimal, self._moduli))}])"
