"""An order as a field and a conductor, and the formula for its class number."""

from __future__ import annotations

import math
from typing import NamedTuple

import gmpy2

from polyff._arith.bounded import factor_bounded
from polyff._arith.orders import expand
from qring.forms._counted import single
from qring.forms._counted.single import Numbers
from qring.forms._discriminants import conductor_of, proved_factors
from qring.forms._residue_classes import LocalGroup, unit


class Order(NamedTuple):
    """``known`` and ``force`` are the caller's ``factors`` and ``force``, for whatever else must be factored."""

    discriminant: int
    field: int  # the fundamental discriminant
    conductor: dict[int, int]
    primes: tuple[int, ...]  # of the discriminant
    known: tuple[int, ...]
    force: bool

    def local_groups(self) -> list[LocalGroup]:
        return [LocalGroup(self.field, prime, exponent) for prime, exponent in self.conductor.items()]

    def factored(self, number: int) -> dict[int, int]:
        return proved_factors(number, factors=(*self.known, *self.conductor), force=self.force)

    def maximal(self) -> Order:
        primes = tuple(p for p in self.primes if self.field % p == 0)
        return Order(self.field, self.field, {}, primes, self.known, self.force)

    def unit_orders(self, narrow: bool) -> list[int]:
        """The order of a real field's ``unit`` in each local group."""
        number = unit(self.field, narrow, expand(self.conductor))
        return [group.order_of(number, self.factored(group.order)) for group in self.local_groups()]


def order_of(discriminant: int, known: tuple[int, ...] = (), force: bool = False, workers: int = 1) -> Order:
    factors = proved_factors(discriminant, factors=known, force=force, workers=workers)
    conductor = conductor_of(discriminant, factors)
    return Order(discriminant, discriminant // expand(conductor) ** 2, conductor, tuple(factors), known, force)


def apparent_field(discriminant: int, known: tuple[int, ...]) -> int:
    """The discriminant without the squares that a second or so can find in it. A refusal need not wait for more."""
    found = factor_bounded(abs(discriminant), known)
    core = math.prod(p for p, exponent in found.exponents(discriminant).items() if exponent % 2)
    core *= (1 if gmpy2.is_square(found.rest) else found.rest) * (1 if discriminant > 0 else -1)
    return core if core % 4 == 1 else 4 * core


def numbers_of(order: Order) -> Numbers:
    """h(f^2 D) is h(D) times the orders of the local groups, over the index of the order's units in the field's."""
    number, regulator, norm = single.at_once(order.field) or single.field_numbers(order.field)
    if not order.conductor:
        return number, regulator, norm
    index, regulator, norm = units_of(order, regulator, norm)
    return number * math.prod(group.order for group in order.local_groups()) // index, regulator, norm


def units_of(order: Order, regulator: float, norm: int) -> tuple[int, float, int]:
    """That index, with the order's regulator and the norm of its unit, from those of the field."""
    if order.field < 0:
        return {-3: 3, -4: 2}.get(order.field, 1), 1.0, 1
    if order.discriminant < single.SMALL:
        own, norm = single.period(order.discriminant)
        return round(own / regulator), own, norm
    index = math.lcm(*order.unit_orders(narrow=False))
    norm = norm if index % 2 else 1
    try:
        return index, index * regulator, norm
    except OverflowError:
        return index, math.inf, norm
