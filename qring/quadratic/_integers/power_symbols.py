"""Cubic and quartic residue symbols by the reciprocity laws, and primary associates.

Each symbol is a Euclidean algorithm on bare coordinates. The cubic one uses the basis 1, o, where o = w - 1 is a cube
root of 1, so that a + b*w is (a + b) + b*o. The quartic one uses 1, i.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from gmpy2 import mpz

from polyff._runtime.arguments import brief
from polyff._runtime.progress import Progress
from qring.errors import NoSolutionError

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger

_LEADING_BITS = 30  # of the divisor, from which a quotient is estimated
_STEPS_PER_UPDATE = 64


def _is_primary(z: QuadraticInteger) -> bool:
    if z._ring._t:
        return (z._a % 3, z._b % 3) == (1, 0)
    return z._b % 2 == 0 and (z._a + z._b) % 4 == 1


def primary(z: QuadraticInteger) -> QuadraticInteger:
    ring = z._ring
    if ring._discriminant not in (-3, -4):
        raise ValueError(f"primary associates belong to QuadraticRing(-1) and QuadraticRing(-3), not to {ring}")
    for unit in ring.roots_of_unity():
        if _is_primary(associate := z * unit):
            return associate
    raise NoSolutionError(f"{brief(z)} has no primary associate: its norm is a multiple of {3 if ring._t else 2}")


def _primary_modulus(n: QuadraticInteger, name: str, d: int, prime: int) -> QuadraticInteger:
    ring = n._ring
    if ring._d != d or ring._conductor > 1:
        raise ValueError(f"the {name} symbol belongs to QuadraticRing({d}), which holds its values, not to {ring}")
    if ring._norm(n._a % prime, n._b % prime) % prime == 0:
        raise ValueError(f"the {name} symbol needs a modulus whose norm is prime to {prime}, and {brief(n)} is none")
    return primary(n)


def _remainder(a: mpz, b: mpz, c: mpz, d: mpz, cubic: bool) -> tuple[mpz, mpz]:
    """(a, b) modulo (c, d). Rounding leaves at most 3/4 of the norm, and the estimate adds next to nothing."""
    size = (abs(c) | abs(d)).bit_length()
    shift = max(size - _LEADING_BITS - max((abs(a) | abs(b)).bit_length() - size, 0), 0)
    p, q, r, s = a >> shift, b >> shift, c >> shift, d >> shift
    conjugate = r - s if cubic else r
    norm = r * conjugate + s * s
    half = norm >> 1
    x, y = (p * conjugate + q * s + half) // norm, (q * r - p * s + half) // norm
    return a - x * c + y * d, b - y * c - (x - y if cubic else x) * d


def cubic_symbol(alpha: QuadraticInteger, beta: QuadraticInteger) -> QuadraticInteger:
    """For a primary beta = c + d*o, [o / beta] = o^((1 - c - d)/3) and [(1 - o) / beta] = o^((c - 1)/3)."""
    ring, beta = alpha._ring, _primary_modulus(beta, "cubic", -3, 3)
    a, b, c, d = alpha._a + alpha._b, alpha._b, beta._a + beta._b, beta._b
    exponent = steps = 0
    low_c, low_d = int(c % 9), int(d % 9)
    with Progress("cubic symbol", unit="step") as progress:
        while d or c != 1:
            a, b = _remainder(a, b, c, d, True)
            if not (a or b):
                return ring.zero
            while (total := a + b) % 3 == 0:
                b = total // 3
                a -= b
                exponent += low_c // 3
                if not (steps := steps + 1) % _STEPS_PER_UPDATE:
                    progress.update(_STEPS_PER_UPDATE)
            low_a, low_b = int(a % 9), int(b % 9)
            while low_b % 3:
                a, b, low_a, low_b = b - a, -a, low_b - low_a, -low_a
                exponent -= (low_c + low_d) // 3
            if low_a % 3 == 2:  # -1 is a cube
                a, b, low_a, low_b = -a, -b, -low_a, -low_b
            a, b, c, d, low_c, low_d = c, d, a, b, low_a, low_b
            if not (steps := steps + 1) % _STEPS_PER_UPDATE:
                progress.update(_STEPS_PER_UPDATE)
    return ring.roots_of_unity()[2 * (exponent % 3)]


def quartic_symbol(alpha: QuadraticInteger, beta: QuadraticInteger) -> QuadraticInteger:
    """For a primary beta = c + d*i, [i / beta] = i^((1 - c)/2) and [(1 + i) / beta] = i^((c - d - 1 - d^2)/4)."""
    ring, beta = alpha._ring, _primary_modulus(beta, "quartic", -1, 2)
    a, b, c, d = alpha._a, alpha._b, beta._a, beta._b
    exponent = steps = 0
    low_c, low_d = int(c & 15), int(d & 15)
    with Progress("quartic symbol", unit="step") as progress:
        while d or c != 1:
            a, b = _remainder(a, b, c, d, False)
            if not (a or b):
                return ring.zero
            of_i, of_ramified = (1 - low_c) >> 1, (low_c - low_d - 1 - low_d * low_d) >> 2
            if twos := (a | b).bit_scan1():  # 2 = (1 + i)^2 / i
                a, b = a >> twos, b >> twos
                exponent += twos * (2 * of_ramified - of_i)
            if a.is_odd() and b.is_odd():
                a, b = (a + b) >> 1, (b - a) >> 1
                exponent += of_ramified
            low_a, low_b = int(a & 15), int(b & 15)
            while low_b & 1 or (low_a + low_b) & 3 != 1:
                a, b, low_a, low_b = b, -a, low_b, -low_a
                exponent += of_i
            exponent += low_a & low_c & 2  # the law: the sign changes if both real parts are 3 modulo 4
            a, b, c, d, low_c, low_d = c, d, a, b, low_a, low_b
            if not (steps := steps + 1) % _STEPS_PER_UPDATE:
                progress.update(_STEPS_PER_UPDATE)
    return ring.roots_of_unity()[exponent % 4]
