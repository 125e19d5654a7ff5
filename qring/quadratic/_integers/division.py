"""Exact division, and division with remainder."""

from __future__ import annotations

import itertools
from typing import TYPE_CHECKING, Any

from gmpy2 import isqrt

from qring.errors import NotEuclideanError

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._ring import QuadraticRing

# The list is complete by theorems of Chatland and Davenport, and of Barnes and Swinnerton-Dyer.
NORM_EUCLIDEAN = frozenset([-11, -7, -3, -2, -1, 2, 3, 5, 6, 7, 11, 13, 17, 19, 21, 29, 33, 37, 41, 57, 73])


def not_euclidean(ring: QuadraticRing) -> NotEuclideanError:
    return NotEuclideanError(
        f"{ring} is not norm-Euclidean, so it has no division with a remainder of smaller norm. "
        "What does work: z / y or K.exquo(z, y) for exact division, y.divides(z), pow(z, e, n), K.residues(n), "
        "K.gcd(z, y) and K.ideal(z, y)"
    )


def _fraction(x: QuadraticInteger, y: QuadraticInteger) -> tuple[Any, Any, Any]:
    """The (p, q, n) with x / y = (p + q*w) / n and n > 0."""
    ring, a, b, c, e = x._ring, x._a, x._b, y._a, y._b
    conjugate, scaled = (c + e if ring._t else c), ring._m * e
    n = c * conjugate - scaled * e
    if not n:
        raise ZeroDivisionError(f"division by zero in {ring}")
    p, q = a * conjugate - b * scaled, b * c - a * e
    return (p, q, n) if n > 0 else (-p, -q, -n)


def exact_quotient(x: QuadraticInteger, y: QuadraticInteger) -> QuadraticInteger | None:
    p, q, n = _fraction(x, y)
    (a, left), (b, right) = divmod(p, n), divmod(q, n)
    return None if left or right else x._like(a, b)


def divide(x: QuadraticInteger, y: QuadraticInteger) -> tuple[QuadraticInteger, QuadraticInteger]:
    """A quotient and a remainder that depends only on the class of x modulo y, in any ring.

    In a norm-Euclidean ring, the remainder has a smaller absolute norm than y. In the others it is only short.
    """
    ring = x._ring
    p, q, n = _fraction(x, y)
    twice = n + n
    # The nearest row of the lattice, then the nearest point in it. Ties go upwards, as in ZZ_I.
    j = (q + q + n) // twice
    i = (p + p + n + (q - j * n) if ring._t else p + p + n) // twice
    if ring._needs_search:
        di, dj = _search(p - i * n, q - j * n, n, ring._t, ring._discriminant)
        i, j = i + di, j + dj
    c, e = y._a, y._b
    je = j * e
    a, b = x._a - i * c - ring._m * je, x._b - i * e - j * c
    return x._like(i, j), x._like(a, b - je if ring._t else b)


def _search(p: Any, q: Any, n: Any, t: int, discriminant: int) -> tuple[Any, int]:
    """The first (i, j) for which (p + q*w)/n - (i + j*w) has absolute norm below 1, in a real ring.

    Rows are tried outwards. Four times the norm of (u + v sqrt(D))/2 is u^2 - D v^2, so the best points of a row
    lie next to the asymptotes u = +-v sqrt(D). The search ends because the Euclidean minimum is below 1.
    """
    twice = 2 * n
    bound = twice * twice
    for step in itertools.count():
        j = (step + 1) // 2 if step % 2 else -step // 2
        v = q - j * n
        u, square = 2 * p + t * v, discriminant * v * v
        if step == 0 and abs(u * u - square) < bound:
            return 0, 0
        root = isqrt(square)
        for asymptote in (root, -root - 1):
            above = (u - asymptote - 1) // twice
            for i in (above + 1, above):
                if abs((u - i * twice) ** 2 - square) < bound:
                    return i, j
    raise AssertionError("unreachable")
