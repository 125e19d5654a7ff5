"""Z/n."""

from __future__ import annotations

import numbers
from collections.abc import Iterator
from typing import Any, SupportsIndex

from polyff._runtime.arguments import as_integer, decimal
from qring._arith.moduli import KERNEL_BOUND, IntegerModulus
from qring.modular._residue import Residue, Residues
from qring.modular._roots import Roots, prime_power_roots
from qring.modular._structure import Component, Factoring, Layer
from qring.parsing import parse_integer


class ResidueRing(Residues[int]):
    """The integers modulo n. The modulus is factored once, when something first needs that.

    Args:
        n: The modulus, from 1 up.

    >>> R = ResidueRing(160)
    >>> R(9).inverse(), R.totient(), R(9).order(), R("89 (mod 160)") * 9
    (89 (mod 160), 64, 4, 1 (mod 160))
    """

    def __init__(self, n: SupportsIndex) -> None:
        if type(n) is not int or n < 1:
            n = as_integer(n, "the modulus n", minimum=1)
        self._key, self._arithmetic = n, IntegerModulus(n)
        self._word_size = n if 1 < n < KERNEL_BOUND else 0

    @property
    def modulus(self) -> int:
        """The n of Z/n."""
        return self.size

    def __call__(self, value: object) -> Residue[int]:
        return Residue(self, value % self._arithmetic.size) if type(value) is int else super().__call__(value)

    def __repr__(self) -> str:
        return f"ResidueRing({decimal(self.size)})"

    def _latex(self, printer: object = None) -> str:
        return rf"\mathbb{{Z}}/{decimal(self.size)}\mathbb{{Z}}"

    def __reduce__(self) -> tuple[Any, ...]:
        return ResidueRing, (self.size,)

    def _accepts(self, value: Any) -> bool:
        return isinstance(value, SupportsIndex | numbers.Number) and not hasattr(value, "__len__")

    def _reduce(self, value: Any) -> Any:
        if type(value) is not int:
            value = parse_integer(value) if isinstance(value, str) else as_integer(value, "a residue")
        return value % self._arithmetic.size

    def _lift(self, value: Any) -> int:
        return int(value)

    def _with_modulus(self, text: str) -> ResidueRing:
        return ResidueRing(parse_integer(text))

    def _factor_modulus(self, factoring: Factoring) -> list[Component]:
        factors = factoring.primes_of(self._key)
        return [Component(p, exponent, p, 1, p > 2 or exponent <= 2) for p, exponent in factors.items()]

    def _local_roots(self, value: Any, k: int, component: Component, most: float) -> Roots:
        return prime_power_roots(value, k, component.prime, component.exponent)

    def _modulo_prime(self, component: Component) -> ResidueRing:
        return ResidueRing(component.prime)

    def _idempotent(self, component: Component) -> Any:
        power = component.prime**component.exponent
        rest = self._arithmetic.size // power
        return rest * pow(rest, -1, power)

    def _layers(self, component: Component) -> Iterator[Layer]:
        step, power = component.prime, component.prime**component.exponent
        while step < power:
            order = min(step, power // step)
            yield Layer(step, order, lambda z, step=step, order=order: z // step % order)  # type: ignore[misc]
            step *= order
