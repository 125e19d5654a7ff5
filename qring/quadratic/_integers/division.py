"""Exact division, and division with remainder. A divisor is not zero."""

from __future__ import annotations

import itertools

from gmpy2 import isqrt

from qring.quadratic._integers.elements import ONE, Pair, times

# The list is complete by theorems of Chatland and Davenport, and of Barnes and Swinnerton-Dyer.
_RADICANDS = (-11, -7, -3, -2, -1, 2, 3, 5, 6, 7, 11, 13, 17, 19, 21, 29, 33, 37, 41, 57, 73)
NORM_EUCLIDEAN = frozenset(d if d % 4 == 1 else 4 * d for d in _RADICANDS)  # their discriminants
_SEARCHED = frozenset(D for D in NORM_EUCLIDEAN if D >= 16)  # below, rounding leaves |u^2 - D v^2| / 4 below 1


def exquo(D: int, x: Pair, y: Pair) -> Pair | None:
    """x / y, or None if that is not in the order."""
    (a, b), (c, e) = x, y
    conjugate, scaled = (c + e if D & 1 else c), (D >> 2) * e
    n = c * conjugate - scaled * e
    (i, left), (j, right) = divmod(a * conjugate - b * scaled, n), divmod(b * c - a * e, n)
    return None if left or right else (i, j)


def div(D: int, x: Pair, y: Pair) -> tuple[Pair, Pair]:
    """A quotient, and a remainder that depends only on the class of x modulo y.

    In a norm-Euclidean ring, the remainder has a smaller absolute norm than y. In the others it is only short.
    Unless y is a unit, the class of 1 has the remainder 1, and that of -1, if it is another, has -1. Z[i] alone does
    without that rule, to keep the remainders of SymPy's ``ZZ_I``.
    """
    (a, b), (c, e), t = x, y, D & 1
    conjugate, scaled = (c + e if t else c), (D >> 2) * e
    if e:  # x / y = (p + q*w) / n and 1 / y = (one - e*w) / n
        p, q, n, one = a * conjugate - b * scaled, b * c - a * e, c * conjugate - scaled * e, conjugate
    else:
        p, q, n, one = a, b, c, 1
    if D != -4:
        if not ((q + e) % n or (p - one) % n or abs(n) == 1):
            return ((p - one) // n, (q + e) // n), ONE
        if not ((q - e) % n or (p + one) % n or abs(n) == 1):
            return ((p + one) // n, (q - e) // n), times(-1, ONE)
    # The nearest row of the lattice, then the nearest point in it. Ties go upwards, as in ZZ_I.
    twice = n + n
    j = (q + q + n) // twice
    i = (p + p + n + (q - j * n) if t else p + p + n) // twice
    if D in _SEARCHED:
        p, q = p - i * n, q - j * n
        di, dj = _search(D, p, q, n) if n > 0 else _search(D, -p, -q, -n)
        i, j = i + di, j + dj
    return (i, j), (a - i * c - j * scaled, b - i * e - j * conjugate)


def _search(D: int, p: int, q: int, n: int) -> Pair:
    """The first (i, j) for which (p + q*w)/n - (i + j*w) has absolute norm below 1, in a real ring.

    Rows are tried outwards. Four times the norm of (u + v sqrt(D))/2 is u^2 - D v^2, so the best points of a row
    lie next to the asymptotes u = +-v sqrt(D). The search ends because the Euclidean minimum is below 1.
    """
    twice = 2 * n
    bound = twice * twice
    for step in itertools.count():
        j = (step + 1) // 2 if step % 2 else -step // 2
        v = q - j * n
        u, square = 2 * p + (D & 1) * v, D * v * v
        if step == 0 and abs(u * u - square) < bound:
            return 0, 0
        root = isqrt(square)
        for asymptote in (root, -root - 1):
            above = (u - asymptote - 1) // twice
            for i in (above + 1, above):
                if abs((u - i * twice) ** 2 - square) < bound:
                    return i, j
    raise AssertionError("unreachable")
