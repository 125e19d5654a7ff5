"""Cubic and quartic residue symbols by the reciprocity laws, and primary associates.

Each symbol is a Euclidean algorithm on bare coordinates. The cubic one uses the basis 1, o, where o = w - 1 is a cube
root of 1, so that a + b*w is (a + b) + b*o. The quartic one uses 1, i.
"""

from __future__ import annotations

from gmpy2 import mpz

from polyff._runtime.progress import Progress
from qring.quadratic._integers.elements import ZERO, Pair, multiply
from qring.quadratic._integers.units import roots_of_unity

_LEADING_BITS = 30  # of the divisor, from which a quotient is estimated
_STEPS_PER_UPDATE = 64

_ROOTS = {D: roots_of_unity(D) for D in (-3, -4)}


def primary(D: int, z: Pair) -> Pair | None:
    """The associate that is 1 modulo 3 for D = -3, or 1 modulo 2 + 2i for D = -4. None if there is none."""
    for unit in _ROOTS[D]:
        a, b = multiply(D, z, unit)
        if D == -3 and a % 3 == 1 and b % 3 == 0:
            return a, b
        if D == -4 and b % 2 == 0 and (a + b) % 4 == 1:
            return a, b
    return None


def symbol(D: int, alpha: Pair, beta: Pair) -> Pair:
    """The cubic symbol for D = -3, or the quartic one for D = -4. The modulus beta is primary."""
    turns = _cubic(alpha, beta) if D == -3 else _quartic(alpha, beta)  # the symbol is w to this power
    return ZERO if turns is None else _ROOTS[D][turns]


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


def _cubic(alpha: Pair, beta: Pair) -> int | None:
    """For a primary beta = c + d*o, [o / beta] = o^((1 - c - d)/3) and [(1 - o) / beta] = o^((c - 1)/3)."""
    a, b, c, d = map(mpz, (sum(alpha), alpha[1], sum(beta), beta[1]))
    exponent = steps = 0
    low_c, low_d = int(c % 9), int(d % 9)
    with Progress("cubic symbol", unit="step") as progress:
        while d or c != 1:
            a, b = _remainder(a, b, c, d, True)
            if not (a or b):
                return None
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
    return 2 * (exponent % 3)


def _quartic(alpha: Pair, beta: Pair) -> int | None:
    """For a primary beta = c + d*i, [i / beta] = i^((1 - c)/2) and [(1 + i) / beta] = i^((c - d - 1 - d^2)/4)."""
    a, b, c, d = map(mpz, (*alpha, *beta))
    exponent = steps = 0
    low_c, low_d = int(c & 15), int(d & 15)
    with Progress("quartic symbol", unit="step") as progress:
        while d or c != 1:
            a, b = _remainder(a, b, c, d, False)
            if not (a or b):
                return None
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
    return exponent % 4
