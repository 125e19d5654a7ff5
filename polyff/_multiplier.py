"""The order of a congruential generator's multiplier, and logarithms to that base."""

from __future__ import annotations

import math

import gmpy2

from polyff._arith.bounded import Factored, factor_bounded
from polyff._arith.groups import Group, stride
from polyff._arith.orders import expand
from polyff._gf2.logarithm import LARGEST_PRIME
from polyff._runtime.advice import FACTORS, Message
from polyff._runtime.arguments import brief
from polyff.errors import UndecidedError

_NEAR_STEPS = 1 << 14  # tried before the modulus is factored
_FAR_STRIDES = 25  # the root of what is tried before giving up, in about a second


class _Residues:
    def __init__(self, n: int) -> None:
        self._n = n

    def multiply(self, left: int, right: int) -> int:
        return left * right % self._n

    def power(self, element: int, exponent: int) -> int:
        return int(gmpy2.powmod(element, exponent, self._n))


def _units(n: int) -> Group:
    return Group(_Residues(n), 1 % n, n.bit_length())


def order_of(a: int, n: int, known: tuple[int, ...]) -> dict[int, int]:
    """The factored order of the unit a modulo n. What is left unfactored does no harm if the order does not need it."""
    primes, unfactored = factor_bounded(n, known)
    multiple, candidates = n // unfactored // math.prod(primes), set(primes)
    for prime in primes:
        below = factor_bounded(prime - 1, known)
        multiple, unfactored = math.lcm(multiple, (prime - 1) // below.rest), max(unfactored, below.rest)
        candidates.update(below.primes)
    if gmpy2.powmod(a, multiple, n) != 1 % n:
        cause = f"the period depends on the primes of m, and of p - 1 for each of those, and {brief(unfactored)} is not"
        raise UndecidedError(Message(f"{cause} factored into proved primes; give its primes as ", FACTORS))
    dividing = tuple(prime for prime in candidates if multiple % prime == 0)
    return _units(n).order(a % n, Factored(dividing, 1).exponents(multiple))


def exponent_of(target: int, a: int, n: int, known: tuple[int, ...], force: bool) -> int | None:
    """The least k >= 0 with a^k = target modulo n, for a unit a. None if there is none."""
    if math.gcd(target, n) > 1:
        return None
    units, target, a = _units(n), target % n, a % n
    far_steps = (_FAR_STRIDES * stride(units.bits)) ** 2
    if (near := units.search(target, a, 0, _NEAR_STEPS)) is not None:
        return near
    try:
        order = order_of(a, n, known)
    except UndecidedError:
        if (far := units.search(target, a, 0, far_steps)) is None:
            raise
        return far
    easy = {prime: count for prime, count in order.items() if force or prime.bit_length() <= LARGEST_PRIME.most}
    hard = expand(order) // expand(easy)
    k = units.log(units.power(target, hard), units.power(a, hard), easy)  # right modulo the easy part
    if k is None or hard == 1:
        return k
    far = units.search(target * pow(a, -k, n) % n, units.power(a, expand(easy)), 0, far_steps)
    if far is None:
        LARGEST_PRIME.check(max(order).bit_length(), force)
    return None if far is None else k + expand(easy) * far
