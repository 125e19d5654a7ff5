"""Which d make a ring, and which d and conductor lie behind a discriminant."""

from __future__ import annotations

import gmpy2

from polyff._runtime.arguments import brief
from qring.errors import LimitError
from qring.factoring import factor
from qring.primality import is_prime

MAX_FACTORED_BITS = 200  # a few seconds of sieving

_HINTED_BITS = 100  # up to this size, the refusal of a d finds its whole square part for the message
_SMALL_PRIMES = gmpy2.primorial(10_000)


def check_radicand(d: int, force: bool) -> None:
    if d in (0, 1):
        raise ValueError(f"d must be a squarefree integer other than 0 and 1, not {d}")
    root = _root_of_a_square_factor(abs(d), force)
    if root > 1:
        raise ValueError(f"d must be squarefree, but {brief(d)} is divisible by {brief(root)}^2{_hint(d)}")


def _hint(d: int) -> str:
    if gmpy2.is_square(d):
        return ""
    if d.bit_length() > _HINTED_BITS:
        return "; Z[sqrt(d)] is QuadraticRing.from_discriminant(4*d)"
    radicand, conductor = split_discriminant(4 * d, force=False)
    return (
        f"; Q(sqrt({radicand})) is the same field, and Z[sqrt({d})] is QuadraticRing({radicand}, conductor={conductor})"
    )


def split_discriminant(discriminant: int, force: bool) -> tuple[int, int]:
    """The squarefree d of the field, and the conductor."""
    if discriminant % 4 > 1:
        raise ValueError(
            f"a discriminant is 0 or 1 modulo 4, and {brief(discriminant)} is not; Z[sqrt(n)] has the discriminant 4*n"
        )
    if gmpy2.is_square(discriminant):
        raise ValueError(f"a discriminant must not be a square, as {brief(discriminant)} is")
    d, scale = discriminant, 1
    while (root := _root_of_a_square_factor(abs(d), force)) > 1:
        rest, count = gmpy2.remove(d, root * root)
        d, scale = int(rest), scale * root**count
    return d, scale if d % 4 == 1 else scale // 2


def _root_of_a_square_factor(n: int, force: bool) -> int:
    small = gmpy2.gcd(n, _SMALL_PRIMES)
    rest = n // small
    if (repeated := gmpy2.gcd(rest, small)) > 1:
        return int(repeated)
    if gmpy2.is_square(rest):
        return int(gmpy2.isqrt(rest))
    if rest.bit_length() > MAX_FACTORED_BITS and not force and not is_prime(rest):
        raise LimitError(
            f"to find the square factors, a composite of {rest.bit_length()} bits must be factored, and the limit is "
            f"{MAX_FACTORED_BITS}; force=True lifts the limit"
        )
    return next((prime for prime, exponent in factor(rest).items() if exponent > 1), 1)
