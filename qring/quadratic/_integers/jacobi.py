"""The Jacobi symbol of a quadratic ring."""

from __future__ import annotations

from typing import TYPE_CHECKING

import gmpy2

from polyff._runtime.arguments import brief

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger


def jacobi(alpha: QuadraticInteger, beta: QuadraticInteger) -> int:
    """Theorem 1 of Vaskouski, Kondratyionok and Prochorov (2017), with the absolute value that real rings need.

    For alpha = a + b*w and beta = g*(c + e*w) with c and e coprime, the symbol is the product of the integer
    symbols (N(alpha) / g) and (e^2*a - b*c*e / |N(c + e*w)|).
    """
    ring, c, e = beta._ring, beta._a, beta._b
    g = gmpy2.gcd(c, e)
    if g > 1:
        c, e = c // g, e // g
    norm = abs(ring._norm(c, e))
    if g % 2 == 0 or norm % 2 == 0:
        raise ValueError(f"the Jacobi symbol needs a modulus of odd norm, but {brief(beta)} has even norm")
    symbol = gmpy2.jacobi(e * (e * alpha._a - c * alpha._b), norm)
    return symbol if g == 1 else symbol * gmpy2.jacobi(ring._norm(alpha._a % g, alpha._b % g), g)
