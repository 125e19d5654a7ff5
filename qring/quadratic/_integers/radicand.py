"""Which d make a ring, and which d and conductor lie behind a discriminant."""

from __future__ import annotations

import math

import gmpy2

from polyff._runtime.advice import FACTORS, Call, Message, Order
from polyff._runtime.arguments import brief, decimal
from polyff._runtime.limits import Limit
from qring.factoring import factor
from qring.primality import is_prime

SQUARE_FACTORS = Limit("a composite whose square factors a ring needs", 200, "{} bits")  # a few seconds of sieving

_HINTED_BITS = 100  # up to this size, the refusal of a d finds its whole square part for the message
_FEW_BELOW, _MANY_BELOW = 128, 10_000
_FEW_PRIMES, _MANY_PRIMES = int(gmpy2.primorial(_FEW_BELOW)), gmpy2.primorial(_MANY_BELOW)
_KNOWN = Message(FACTORS, " takes known divisors")


def check_radicand(d: int, known: tuple[int, ...], force: bool) -> None:
    if d in (0, 1):
        raise ValueError(f"d must be a squarefree integer other than 0 and 1, not {d}")
    root = _root_of_a_square_factor(abs(d), known, force)
    if root > 1:
        raise ValueError(Message(f"d must be squarefree, but {brief(d)} is divisible by {brief(root)}^2", _hint(d)))


def _hint(d: int) -> str:
    if gmpy2.is_square(d):
        return ""
    if d.bit_length() > _HINTED_BITS:
        return Message("; Z[sqrt(d)] is ", Call("QuadraticRing.from_discriminant(4*d)"))
    radicand, conductor = split_discriminant(4 * d)
    order = Order(decimal(radicand), decimal(conductor))
    return Message(f"; Q(sqrt({radicand})) is the same field, and Z[sqrt({d})] is ", order)


def split_discriminant(D: int, known: tuple[int, ...] = (), force: bool = False) -> tuple[int, int]:
    """The squarefree d of the field, and the conductor. ``known`` has numbers that may share factors with D."""
    if D % 4 > 1:
        raise ValueError(
            f"a discriminant is 0 or 1 modulo 4, and {brief(D)} is not; Z[sqrt(n)] has the discriminant 4*n"
        )
    if gmpy2.is_square(D):
        raise ValueError(f"a discriminant must not be a square, as {brief(D)} is")
    twos = (D & -D).bit_length() - 1 >> 1
    d, scale = D >> 2 * twos, 1 << twos
    while (root := _root_of_a_square_factor(abs(d), known, force)) > 1:
        rest, count = gmpy2.remove(d, root * root)
        d, scale = int(rest), scale * root**count
    return d, scale if d % 4 == 1 else scale // 2


def _root_of_a_square_factor(n: int, known: tuple[int, ...], force: bool) -> int:
    """Some r > 1 whose square divides n, or 1 if n is squarefree."""
    small = math.gcd(n, _FEW_PRIMES) if n < _FEW_BELOW**3 else int(gmpy2.gcd(n, _MANY_PRIMES))
    rest = n // small
    if (repeated := math.gcd(rest, small)) > 1:
        return repeated
    if gmpy2.is_square(rest):
        return int(gmpy2.isqrt(rest))
    if rest < _MANY_BELOW**3:  # it has two prime factors at most
        return 1
    for number in known:
        if 1 < (part := int(gmpy2.gcd(number, rest))) < rest:
            return _root_from_parts(part, rest // part, known, force)
    if rest.bit_length() > SQUARE_FACTORS.most and not force and not is_prime(rest):
        SQUARE_FACTORS.check(rest.bit_length(), force, _KNOWN)
    return next((prime for prime, exponent in factor(rest, force=force).items() if exponent > 1), 1)


def _root_from_parts(first: int, second: int, known: tuple[int, ...], force: bool) -> int:
    if (shared := int(gmpy2.gcd(first, second))) > 1:
        return shared
    return _root_of_a_square_factor(first, known, force) * _root_of_a_square_factor(second, known, force)
