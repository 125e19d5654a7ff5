"""An element as a unit times powers of others."""

from __future__ import annotations

from math import prod
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger


class Factorization(NamedTuple):
    """A unit, and canonical primes or irreducibles with their exponents, by ascending norm."""

    unit: QuadraticInteger
    factors: dict[QuadraticInteger, int]

    def expand(self) -> QuadraticInteger:
        """The product.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1)(7, 4).factor().expand()
        7 + 4*I
        """
        return self.unit * prod(prime**exponent for prime, exponent in self.factors.items())

    def _parts(self) -> list[tuple[QuadraticInteger, int]]:
        return ([] if self.unit == 1 and self.factors else [(self.unit, 1)]) + list(self.factors.items())

    def __str__(self) -> str:
        powers = []
        for z, exponent in self._parts():
            base = f"({z})" if z._b else str(z)
            powers.append(f"{base}^{exponent}" if exponent > 1 else base)
        return " * ".join(powers)

    def _latex(self, printer: object = None) -> str:
        powers = []
        for z, exponent in self._parts():
            base = rf"\left({z._latex()}\right)" if z._b else z._latex()
            powers.append(f"{base}^{{{exponent}}}" if exponent > 1 else base)
        return r" \cdot ".join(powers)

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        """After ``init_printing``, SymPy's formatter for tuples comes before ``_repr_latex_``, but not before this."""
        return {"text/latex": self._repr_latex_()}
