"""What a probable-prime test needs from a residue ring, and Z/n as such a ring."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any, Protocol, TypeVar

import gmpy2
from gmpy2 import mpz

from polyff._arith import groups
from polyff._runtime.arguments import as_integer
from polyff._runtime.progress import Progress

_R = TypeVar("_R")

# One call of GMP on a modulus of this size takes about half a second, and cannot be interrupted.
UNINTERRUPTED_BITS = 12_000

KERNEL_BOUND = 1 << 63  # a word kernel takes the moduli below it


class Modulus(Protocol):
    """A finite ring with more than one element. Equal residues compare equal."""

    size: Any
    zero: Any
    one: Any
    strong_liar_share: Fraction  # the most that a composite modulus of this kind can have

    @property
    def minus_one(self) -> Any: ...

    def reduce(self, value: Any) -> Any:
        """The residue of a caller's value."""

    def residue(self, index: int) -> Any:
        """A one-to-one map from 0 .. size - 1 to the residues, which takes 0 to zero."""

    def lift(self, residue: Any) -> Any:
        """The residue as the caller knows it: an integer or a ring element."""

    def add(self, left: Any, right: Any) -> Any: ...

    def subtract(self, left: Any, right: Any) -> Any: ...

    def multiply(self, left: Any, right: Any) -> Any: ...

    def inverse(self, residue: Any) -> Any:
        """None if there is none."""

    def power(self, residue: Any, exponent: Any) -> Any: ...

    def symbol(self, residue: Any) -> int:
        """The Jacobi symbol. The size must be odd."""

    def even_zero_divisor(self) -> Any:
        """A non-zero residue with no inverse, or None if the ring is a field. The size must be even."""


def stride(n: Any) -> int:
    """How many products modulo n a loop may do between two looks at the clock: some milliseconds' worth."""
    return groups.stride(n.bit_length())


def windowed_power(base: _R, exponent: Any, square: Callable[[_R], _R], multiply: Callable[[_R, _R], _R]) -> _R:
    """``base ** exponent`` for a positive exponent, by sliding windows. It can be interrupted and shows progress."""
    bits = mpz(exponent).digits(2)
    width = max(1, min(6, len(bits).bit_length() - 5))
    odd_powers = [base]
    if width > 1:
        base_squared = square(base)
        for _ in range(2 ** (width - 1) - 1):
            odd_powers.append(multiply(odd_powers[-1], base_squared))
    window = bits[:width].rstrip("0")
    result, position = odd_powers[int(window, 2) >> 1], len(window)
    with Progress("power", len(bits), "bit") as progress:
        while (start := bits.find("1", position)) >= 0:
            window = bits[start : start + width].rstrip("0")
            steps = start + len(window) - position
            for _ in range(steps):
                result = square(result)
            result = multiply(result, odd_powers[int(window, 2) >> 1])
            position += steps
            progress.update(steps)
        for _ in range(len(bits) - position):
            result = square(result)
            progress.update()
    return result


def power_mod(base: Any, exponent: Any, n: Any) -> Any:
    """``gmpy2.powmod`` for an exponent that is not negative, in interruptible steps where n is large."""
    if n.bit_length() <= UNINTERRUPTED_BITS or not exponent:
        return gmpy2.powmod(base, exponent, n)
    return windowed_power(mpz(base) % n, exponent, lambda x: x * x % n, lambda x, y: x * y % n)


class IntegerModulus:
    """Z/n, with residues 0 .. n - 1."""

    strong_liar_share = Fraction(1, 4)  # Rabin's bound
    zero: Any = mpz(0)
    one: Any = mpz(1)

    def __init__(self, n: Any) -> None:
        self.size = mpz(n)
        if n == 1:
            self.one = self.zero

    @property
    def minus_one(self) -> Any:
        return self.size - 1

    def reduce(self, value: Any) -> Any:
        return as_integer(value, "a base") % self.size

    def residue(self, index: int) -> Any:
        return mpz(index)

    def lift(self, residue: Any) -> Any:
        return int(residue)

    def add(self, left: Any, right: Any) -> Any:
        return (left + right) % self.size

    def subtract(self, left: Any, right: Any) -> Any:
        return (left - right) % self.size

    def multiply(self, left: Any, right: Any) -> Any:
        return left * right % self.size

    def inverse(self, residue: Any) -> Any:
        common, inverse, _ = gmpy2.gcdext(residue, self.size)
        return inverse % self.size if common == 1 else None

    def power(self, residue: Any, exponent: Any) -> Any:
        return power_mod(residue, exponent, self.size)

    def symbol(self, residue: Any) -> int:
        return gmpy2.jacobi(residue, self.size)

    def even_zero_divisor(self) -> Any:
        return None if self.size == 2 else mpz(2)
