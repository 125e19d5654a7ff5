"""Three ways to multiply in Z_n[x]/(x^r - 1). Each takes and returns r coefficients, the constant first."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import gmpy2
from gmpy2 import mpz

from polyff._runtime.cancelling import checkpoint
from polyff._runtime.huge import compute
from polyff._runtime.isolation import run_isolated
from polyff._runtime.lazy import load
from polyff._runtime.progress import Progress

Product: TypeAlias = Callable[[Sequence[int], Sequence[int], int], list[int]]

_GIL_FREE = gmpy2.context(allow_release_gil=True)
# A call of FLINT or GMP holds Ctrl-C back. Up to these sizes of an element, that is well under a second.
_QUICK_FLINT_BITS = 1 << 20
_QUICK_PACKED_BITS = 1 << 24


def plain_product(left: Sequence[int], right: Sequence[int], n: int) -> list[int]:
    """Every coefficient times every other."""
    r = len(left)
    backwards = [*reversed(right)] * 2
    product = []
    for k in range(r):
        checkpoint()
        product.append(sum(map(operator.mul, left, backwards[r - 1 - k : 2 * r - 1 - k])) % n)
    return product


def packed_product(left: Sequence[int], right: Sequence[int], n: int) -> list[int]:
    """One product of integers, modulo 2^(kr) - 1."""
    packing = Packing.of(n, len(left))
    multiply = _stoppable(packing, operator.mul)
    return packing.unpack(packing.fold(multiply(packing.pack(left), packing.pack(right))))


def product_by_factors(left: Sequence[int], right: Sequence[int], n: int) -> list[int]:
    """One product modulo each cyclotomic factor of x^r - 1, joined by the Chinese remainder theorem.

    Joining divides by r, which may have no inverse modulo n. So all is done over the integers, and reduced last.
    """
    if len(left) * max(n.bit_length(), 64) > _QUICK_FLINT_BITS:
        return run_isolated(_by_factors, left, right, n, description="product")
    return _by_factors(left, right, n)


def _by_factors(left: Sequence[int], right: Sequence[int], n: int) -> list[int]:
    fmpz_poly, r = load("flint").fmpz_poly, len(left)
    f, g, total = fmpz_poly(list(left)), fmpz_poly(list(right)), fmpz_poly()
    for factor, selector in _cyclotomic_factors(r):
        checkpoint()
        total += (f % factor) * (g % factor) % factor * selector
    return [int(total[k] + total[k + r]) // r % n for k in range(r)]


@functools.lru_cache(maxsize=8)
def _cyclotomic_factors(r: int) -> list[tuple[Any, Any]]:
    """Each factor, with the polynomial that is r modulo it and 0 modulo the others."""
    fmpz_poly = load("flint").fmpz_poly
    x = fmpz_poly([0, 1])
    whole = x.left_shift(r - 1) - 1
    factors = [fmpz_poly.cyclotomic(d) for d in range(1, r + 1) if r % d == 0]
    return [(factor, x * factor.derivative() * (whole // factor) % whole) for factor in factors]


def slot_bits(bits: int, r: int) -> int:
    """The room that ``Packing`` gives to a coefficient: enough for a sum of r products of numbers below 2n."""
    return 2 * bits + 2 + r.bit_length()


def _stoppable(packing: Packing, operation: Callable[..., Any]) -> Callable[..., Any]:
    """The operation on packed integers, in a form that lets Ctrl-C through if they are long."""
    bits = packing.width * packing.r
    return operation if bits <= _QUICK_PACKED_BITS else functools.partial(compute, bits, operation)


class Packing:
    """Polynomials as integers, one slot a coefficient. They stay packed through a whole power, and below 2n."""

    __slots__ = ("_even_slots", "_mask", "_odd_slots", "_reciprocal", "n", "r", "width")

    def __init__(self, n: int, r: int) -> None:
        self.n, self.r = mpz(n), r
        self.width = width = slot_bits(n.bit_length(), r)
        self._mask = gmpy2.bit_mask(width * r)
        self._even_slots = gmpy2.pack([gmpy2.bit_mask(width)] * ((r + 1) // 2), 2 * width)
        self._odd_slots = self._even_slots << width
        self._reciprocal = (mpz(1) << width) // n

    @staticmethod
    @functools.lru_cache(maxsize=4)
    def of(n: int, r: int) -> Packing:
        return Packing(n, r)

    def pack(self, coefficients: Sequence[int]) -> Any:
        return gmpy2.pack(list(coefficients), self.width)

    def unpack(self, packed: Any) -> list[int]:
        n = self.n
        coefficients = [int(slot % n) for slot in gmpy2.unpack(packed, self.width)]
        return coefficients + [0] * (self.r - len(coefficients))

    def fold(self, packed: Any) -> Any:
        """Modulo x^r - 1."""
        return (packed & self._mask) + (packed >> self.width * self.r)

    def reduce(self, packed: Any) -> Any:
        """Modulo x^r - 1, and each slot to below 2n: Barrett's quotients, of all even, then all odd slots at once."""
        width, even, reciprocal = self.width, self._even_slots, self._reciprocal
        packed = self.fold(packed)
        quotients = (packed & even) * reciprocal >> width & even
        quotients |= (packed >> width & even) * reciprocal & self._odd_slots
        return packed - quotients * self.n

    def power(self, coefficients: Sequence[int], exponent: int) -> list[int]:
        base, result = self.pack(coefficients), mpz(1)
        multiply, reduce = _stoppable(self, operator.mul), _stoppable(self, self.reduce)
        with Progress("power", exponent.bit_length(), "bit") as progress:
            for bit in f"{exponent:b}":
                result = reduce(multiply(result, result))
                if bit == "1":
                    result = reduce(multiply(result, base))
                progress.update()
        return self.unpack(result)

    def aks_congruence(self, a: int, tick: Callable[[], object], share_cores: bool = False) -> bool:
        """``tick`` is called once for each squaring. With ``share_cores``, other threads run meanwhile."""
        n, width, reduce = self.n, self.width, _stoppable(self, self.reduce)
        multiply = _stoppable(self, _GIL_FREE.mul if share_cores else operator.mul)
        constant, power = -a % n, mpz(1)
        for bit in n.digits(2):
            power = reduce(multiply(power, power))
            if bit == "1":
                power = reduce((power << width) + power * constant)
            tick()
        difference = reduce(power + ((n - 1) << width * int(n % self.r)) + a % n)
        # Each slot must be 0 or n. Then the quotient by n has slots of 0 and 1, and the converse holds too.
        quotient, remainder = divmod(difference, n)
        return remainder == 0 and quotient & self._ones() == quotient

    def _ones(self) -> Any:
        even_ones = self._even_slots & ~(self._even_slots << 1)
        return even_ones | even_ones << self.width
