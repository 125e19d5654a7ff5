"""The congruence of Agrawal, Kayal and Saxena modulo a ring element."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import polyff
from qring._arith.moduli import windowed_power
from qring.quadratic._integers import lattices
from qring.quadratic._integers.elements import Pair
from qring.quadratic._integers.lattices import Lattice

if TYPE_CHECKING:
    from polyff import CyclicElement

    _Parts = tuple[CyclicElement, CyclicElement]


def congruence_holds(D: int, lattice: Lattice, r: Any, a: Pair, force: bool) -> bool:
    """Whether (x - a)^N = x^N - a modulo x^r - 1 and an ideal of norm N > 1.

    Unless the quotient is Z/N, a polynomial is f + g*w, with f and g modulo the least integer in the ideal.
    """
    (content, index, _), size = lattice, int(lattices.size(lattice))
    ring = polyff.CyclicRing(content * index, r, force=force)
    first, second = lattices.reduce(lattice, a)
    if content == 1:
        return ring.aks_congruence(first)

    def multiply(left: _Parts, right: _Parts) -> _Parts:
        low, high = left[0] * right[0], left[1] * right[1]
        cross = (left[0] + left[1]) * (right[0] + right[1]) - low
        return low + ring([(D >> 2) * c for c in high.coefficients]), cross if D & 1 else cross - high

    f, g = windowed_power((ring.x - first, ring(-second)), size, lambda y: multiply(y, y), multiply)
    f, g = f - ring.x ** (size % ring.r) + first, g + second
    return all(lattices.holds(lattice, z) for z in zip(f.coefficients, g.coefficients, strict=True))
