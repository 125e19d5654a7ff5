"""The class group, the class number and the regulator of a discriminant."""

from __future__ import annotations

import random
from typing import SupportsIndex

from polyff._runtime.advice import Argument, Call, Message
from polyff._runtime.arguments import Divisors, Rng, as_choice, as_divisors, as_integer, as_rng, as_workers
from polyff._runtime.lazy import load
from polyff._runtime.timeouts import within
from qring.forms import _extension, _limits, _shapes
from qring.forms._counted import single
from qring.forms._counted.single import Numbers
from qring.forms._discriminants import as_discriminant, conductor_of, is_discriminant, proved_factors
from qring.forms._group import ClassGroup, group_of
from qring.forms._orders import Order, apparent_field, numbers_of, order_of, units_of
from qring.forms._presentation import structure

_METHODS = ("auto", "proved", "sieve")
_COUNTED_BITS = 42  # past this the sieve is quicker than counting
_LEAST_SIEVED_BITS = 32  # a smaller discriminant has too few polynomials to sieve
_QUICKLY_SIEVED_BITS = 128
_ORDER, _REGULATOR = Message(Call("class_group(D).order")), Message(Call("class_group(D).regulator"))


def is_fundamental(
    discriminant: SupportsIndex, *, factors: Divisors = None, timeout: float | None = None, force: bool = False
) -> bool:
    """Whether an integer is the discriminant of a quadratic field.

    Those are the squarefree D that are 1 modulo 4, and the 4m with m squarefree and 2 or 3 modulo 4. Unlike PARI's
    ``isfundamental``, it is false for 1.

    Args:
        discriminant: Any integer. It is factored, and its primes are proved.

    >>> [D for D in range(-12, 14) if is_fundamental(D)]
    [-11, -8, -7, -4, -3, 5, 8, 12, 13]
    """
    number, known = as_integer(discriminant, "the discriminant"), as_divisors(factors)
    with within(timeout, "the search for a square factor"):
        if number % 16 in (0, 4) or not is_discriminant(number):
            return False
        if any(divisor > 2 and number % (divisor * divisor) == 0 for divisor in known):
            return False
        return not conductor_of(number, proved_factors(number, factors=known, force=force))


def class_group(
    discriminant: SupportsIndex,
    *,
    narrow: bool = False,
    method: str = "auto",
    factors: Divisors = None,
    timeout: float | None = None,
    workers: SupportsIndex | None = None,
    force: bool = False,
    rng: Rng = None,
) -> ClassGroup:
    """The class group of the order of this discriminant, maximal or not, with its regulator.

    Args:
        discriminant: 0 or 1 modulo 4, and no square.
        narrow: Whether to go by proper equivalence. A real group is then twice as large if the unit has norm +1.
        method: "proved" counts the reduced forms. "sieve" finds relations, and gives a group that ``assumes`` the
            generalised Riemann hypothesis. "auto" proves it if the field's discriminant is below 2^42.
        factors: Divisors of D, or of p - 1 and p + 1 for the primes p of the conductor.
        force: It lifts the limits of 52 bits for a proof and 80 digits for the sieve.
        rng: It steers the sieve. The result does not depend on it.

    Raises:
        LimitError: The discriminant is too large for the method.

    >>> class_group(-84).invariants, class_group(136).invariants, class_group(136, narrow=True).invariants
    ((2, 2), (2,), (4,))
    >>> class_group(-100000000000031)
    <class group of discriminant -100000000000031: C14414435, assuming GRH>
    >>> class_group(-7 * (2**89 - 1) ** 2)
    <class group of discriminant -2681867...: C618970019642690137449562112>
    """
    discriminant, known, narrow = as_discriminant(discriminant), as_divisors(factors), bool(narrow)
    method, source = as_choice(method, "method", _METHODS), None if rng is None else as_rng(rng)
    threads = None if workers is None else as_workers(workers)
    with within(timeout, "the class group computation"):
        if method != "sieve" and (numbers := single.at_once(discriminant)):
            return _counted_group(discriminant, narrow, numbers)
        _check_limits(discriminant, method, known, force)
        threads = threads or as_workers(None)
        order = order_of(discriminant, known, force, threads)
        if method == "proved" or (method == "auto" and _is_better_counted(order)):
            return _proved_group(order, narrow)
        return _sieved_group(order, narrow, threads, source or random.Random(0))


def _check_limits(discriminant: int, method: str, known: tuple[int, ...], force: bool) -> None:
    if method == "proved":
        _limits.check_provable(discriminant, known, force, Message(Argument("method", "sieve")))
        return
    if method == "sieve" and discriminant.bit_length() < _LEAST_SIEVED_BITS:
        fault = f"the sieve needs at least {_LEAST_SIEVED_BITS} bits, and {discriminant} has fewer; use "
        raise ValueError(Message(fault, Argument("method", "auto")))
    _limits.check_field_sievable(discriminant, known, force)


def _is_better_counted(order: Order) -> bool:
    """A real order that is sieved is sieved whole, so a large conductor makes the proof the quicker way."""
    if order.field > 0 and order.discriminant.bit_length() > _QUICKLY_SIEVED_BITS:
        return bool(order.field.bit_length() <= _limits.PROVED.most)
    return order.field.bit_length() <= _COUNTED_BITS


def _counted_group(discriminant: int, narrow: bool, numbers: Numbers) -> ClassGroup:
    return group_of(discriminant, narrow, _shapes.invariants(discriminant, narrow, numbers), *numbers[1:], None)


def _proved_group(order: Order, narrow: bool) -> ClassGroup:
    if not order.conductor or order.discriminant.bit_length() <= _COUNTED_BITS:
        return _counted_group(order.discriminant, narrow, numbers_of(order))
    return _extended_group(order, _proved_group(order.maximal(), narrow))


def _extended_group(order: Order, field: ClassGroup) -> ClassGroup:
    _, length, norm = units_of(order, field.regulator, field.unit_norm)
    invariants = _extension.invariants(order, field)
    return group_of(order.discriminant, field.narrow, invariants, length, norm, field.assumes, above=(order, field))


def _sieved_group(order: Order, narrow: bool, workers: int, rng: random.Random) -> ClassGroup:
    if order.conductor and order.field < -(1 << _COUNTED_BITS):
        return _extended_group(order, _sieved_group(order.maximal(), narrow, workers, rng))
    _limits.check_sievable(order.discriminant, order.force)
    found = load("qring.forms._sieved.search").presentation(order, workers, rng)
    shape = structure(order.discriminant, found, narrow, rng)
    return group_of(order.discriminant, narrow, shape.invariants, found.regulator, found.unit_norm, "GRH", found=shape)


def class_number(
    discriminant: SupportsIndex,
    *,
    narrow: bool = False,
    factors: Divisors = None,
    timeout: float | None = None,
    force: bool = False,
) -> int:
    """The order of the class group, always proved.

    The reduced forms of the field are counted, and the conductor's formula gives the rest.

    Args:
        discriminant: 0 or 1 modulo 4, and no square.
        narrow: Whether to go by proper equivalence.
        factors: As for ``class_group``.
        force: It lifts the limit of 52 bits on the field's discriminant.

    Raises:
        LimitError: The field's discriminant is too large. ``class_group(D).order`` goes further, and assumes GRH.

    >>> class_number(-163), class_number(-999), class_number(12, narrow=True), class_number(-7 * 1000003**2)
    (1, 24, 2, 1000002)
    """
    discriminant = as_discriminant(discriminant)
    numbers = single.at_once(discriminant) if factors is None and timeout is None else None
    if numbers is None:
        known = as_divisors(factors)
        with within(timeout, "the class number computation"):
            _limits.check_provable(discriminant, known, force, _ORDER)
            numbers = numbers_of(order_of(discriminant, known, force))
    return _shapes.order_from(discriminant, narrow, numbers) if narrow else numbers[0]


def regulator(
    discriminant: SupportsIndex, *, factors: Divisors = None, timeout: float | None = None, force: bool = False
) -> float:
    """The logarithm of the fundamental unit of the order, with no hypothesis.

    It is the length of the principal cycle of forms, or a multiple of the field's.

    Args:
        discriminant: 0 or 1 modulo 4, and no square.
        factors: As for ``class_group``.
        force: It lifts the limit of 52 bits on the field's discriminant. A short cycle has no limit.

    Returns:
        A float, which is ``inf`` past 10^308. It is 1.0 if D < 0, as in PARI.

    Raises:
        LimitError: The field's discriminant is too large. ``class_group(D).regulator`` goes further, and assumes GRH.

    >>> round(regulator(5), 9), round(regulator(20), 9), round(regulator(10**100 + 4), 6)
    (0.481211825, 1.443635475, 115.129255)
    """
    discriminant, known = as_discriminant(discriminant), as_divisors(factors)
    with within(timeout, "the regulator computation"):
        if discriminant < single.SMALL:
            return 1.0 if discriminant < 0 else single.period(discriminant)[0]
        if discriminant.bit_length() > _limits.PROVED.most:
            length, norm = next(single.strides(discriminant))
            if norm:  # the cycle is short
                return length
            if force and apparent_field(discriminant, known) == discriminant:  # factoring may be harder than the walk
                return single.period(discriminant)[0]
        _limits.check_provable(discriminant, known, force, _REGULATOR)
        order = order_of(discriminant, known, force)
        length, norm = single.period(order.field)
        return units_of(order, length, norm)[1] if order.conductor else length
