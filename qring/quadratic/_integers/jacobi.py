"""The Jacobi symbol of a quadratic ring, modulo an element or an ideal of odd norm."""

from __future__ import annotations

from gmpy2 import gcd, jacobi

from qring.quadratic._integers.elements import Pair, norm
from qring.quadratic._integers.lattices import Lattice


def reduction(D: int, alpha: Pair, beta: Pair) -> tuple[int, int, int] | None:
    """Theorem 1 of Vaskouski, Kondratyionok and Prochorov (2017), with the absolute value that real rings need.

    For alpha = a + b*w and beta = g*(c + e*w) with c and e coprime, the symbol is the product of the integer symbols
    (N(alpha) / g) and (C / B), where C = e^2*a - b*c*e and B = |N(c + e*w)|. This gives g, C and B, or
    None if the norm of beta is even.
    """
    (a, b), (c, e) = alpha, beta
    g = gcd(c, e)
    if g > 1:
        c, e = c // g, e // g
    bottom = abs(norm(D, (c, e)))
    return (g, e * (e * a - c * b), bottom) if g & bottom & 1 else None


def of_elements(D: int, alpha: Pair, beta: Pair) -> int | None:
    """None if the norm of beta is even."""
    if (reduced := reduction(D, alpha, beta)) is None:
        return None
    g, top, bottom = reduced
    return jacobi(top, bottom) * _modulo_integer(D, alpha, g)


def symbol(D: int, z: Pair, lattice: Lattice) -> int:
    """Modulo the ideal (index, offset + w), w is -offset and the residues are the integers modulo the index."""
    content, index, offset = lattice
    return jacobi(z[0] - z[1] * offset, index) * _modulo_integer(D, z, content)


def _modulo_integer(D: int, z: Pair, n: int) -> int:
    return 1 if n == 1 else jacobi(norm(D, (z[0] % n, z[1] % n)), n)
