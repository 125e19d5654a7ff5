"""What a residue ring tells the algorithms about itself, and how a caller helps it to factor."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from polyff._arith.words import WORD, factor_word
from qring.factoring import factor


class Factoring(NamedTuple):
    """The ``factors`` and ``force`` of a call."""

    divisors: tuple[int, ...] = ()
    force: bool = False

    def primes_of(self, n: Any) -> dict[int, int]:
        return factor_word(int(n)) if n < WORD else factor(n, factors=self.divisors, force=self.force)


class Component(NamedTuple):
    """The quotient by one prime power of the modulus. Its residue field has characteristic^degree elements."""

    prime: Any
    exponent: int
    characteristic: int
    degree: int
    is_cyclic: bool

    @property
    def totient(self) -> int:
        field = self.characteristic**self.degree
        return (field - 1) * field ** (self.exponent - 1)


class Compiled(Protocol):
    """The kernels for one small modulus, on raw residues. None leaves it to the general code to answer or refuse."""

    def order(self, unit: Any, /) -> int | None: ...

    def generator(self) -> Any: ...

    def log(self, target: Any, base: Any, /) -> int | None:
        """Negative if there is none."""

    def roots(self, value: Any, k: int, /) -> list[Any] | None:
        """Rising."""


class Layer(NamedTuple):
    """One step down a chain of subgroups, from the units that are 1 modulo a prime to those that are 1 modulo its part.

    1 + ``step`` generates the quotient, which is cyclic of this ``order``. ``digit(u - 1)`` is the exponent of u there.
    """

    step: Any
    order: int
    digit: Callable[[Any], int]
