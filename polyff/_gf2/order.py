"""The order of x modulo a GF(2) polynomial, given as an integer."""

from __future__ import annotations

import math

from polyff._arith.bounded import Factored, factor_group_order
from polyff._arith.orders import expand, factored_order
from polyff._gf2 import arithmetic
from polyff._gf2.factoring import factors, with_low_terms
from polyff._gf2.paths import SHORT_DEGREE, choose_short
from polyff._gf2.plain import X, degree, trinomial
from polyff._runtime.advice import FACTORS, Message
from polyff._runtime.arguments import brief
from polyff.errors import UndecidedError

_ORDER_SECONDS = 3e-7  # times the square of a short polynomial's degree, for Python's integers


def undecided(question: str, r: int, group: Factored) -> UndecidedError:
    cause = f"{question} depends on the prime factors of 2^{r} - 1, and a part of it is not factored into primes"
    return UndecidedError(Message(f"{cause} ({brief(group.rest)}); give its primes as ", FACTORS))


def _order_and_doubt(f: int, group: Factored) -> tuple[int, bool]:
    """For irreducible f other than x: the part of the order made of the known primes, and whether there is more."""
    r = degree(f)
    n = (1 << r) - 1
    if r == 1 or group.primes == (n,):
        return n, False
    if r <= SHORT_DEGREE and group.rest == 1 and (kernels := choose_short(_ORDER_SECONDS * r * r)):
        return kernels.order(f, group), False
    modulus = arithmetic.modulus(with_low_terms(f), r * len(group.primes).bit_length())
    order = expand(factored_order(modulus.power(X, group.rest), group.exponents(n), modulus.power))
    return order, group.rest > 1 and modulus.power(X, order) != 1


def irreducible_is_primitive(f: int, known: tuple[int, ...] = ()) -> bool:
    """Whether a polynomial that is known to be irreducible is primitive."""
    if f == X:
        return False
    r = degree(f)
    group = factor_group_order(r, known)
    order, more = _order_and_doubt(f, group)
    if order * group.rest != (1 << r) - 1 or (group.rest > 1 and not more):
        return False
    if more:
        raise undecided("whether this irreducible polynomial is primitive", r, group)
    return True


def keep_primitive(r: int, candidates: list[int], known: tuple[int, ...]) -> list[int]:
    """Of the s of some irreducible trinomials, those of the primitive ones."""
    try:
        return [s for s in candidates if irreducible_is_primitive(trinomial(r, s), known)]
    except UndecidedError as error:
        raise UndecidedError(Message(f"x^{r} + x^s + 1 is irreducible for s in {candidates}, but ", error)) from None


def order_from_factors(factored: list[tuple[int, int]], known: tuple[int, ...] = ()) -> int:
    """The order of x modulo the product of these powers of irreducible polynomials, leaving out x itself."""
    result = 1
    for factor, multiplicity in factored:
        if factor == X:
            continue
        group = factor_group_order(degree(factor), known)
        part, more = _order_and_doubt(factor, group)
        if more:
            raise undecided("the order", degree(factor), group)
        result = math.lcm(result, part << (multiplicity - 1).bit_length())
    return result


def order(f: int, known: tuple[int, ...] = ()) -> int:
    """The least e > 0 with x^e = 1 modulo f, which has a constant term."""
    return order_from_factors(factors(f), known)
