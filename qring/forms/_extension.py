"""The class group of an order, from that of its field.

The one maps onto the other. The kernel is the product of the local groups, modulo the field's units. So a class has a
vector: its logarithm in the field, and then the local logarithms of what is left when that is divided out.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING

import gmpy2

from polyff._arith.orders import expand
from polyff._runtime.limits import Limit
from qring._arith.forms import Form, compose, power, principal_form
from qring.forms._discriminants import completed
from qring.forms._orders import Order
from qring.forms._presentation import Basis, Rows, diagonal, hermite_form, invariants_of, positive
from qring.forms._prime_forms import prime_form, product
from qring.forms._residue_classes import Pair, generator, unit

if TYPE_CHECKING:
    from qring.forms._group import ClassGroup

SEARCHED = Limit(
    "a prime of p - 1 or p + 1, in the logarithms of an order too large to sieve", 36, "{} bits", lifts=False
)


class Extension:
    """The vectors and their ``relations``. Of the local groups it keeps the parts for some primes only."""

    def __init__(self, order: Order, field: ClassGroup, primes: Collection[int]) -> None:
        self._order, self._field, self._modulus = order, field, expand(order.conductor)
        self._parts = [group.sylow(p) for group in order.local_groups() for p in primes if group.order % p == 0]
        self._lifts = [lifted(order, form) for form in field._generators]
        orders = [n for part in self._parts for n in part.orders]
        self.relations = diagonal([*field.invariants, *orders])
        for row, form, invariant in zip(self.relations, self._lifts, field.invariants, strict=False):
            row[len(self._lifts) :] = self._kernel_log(power(form, -invariant))
        self.relations.append([0] * len(self._lifts) + self._local_logs(unit(order.field, field.narrow, self._modulus)))

    def vector(self, form: Form) -> list[int]:
        exponents = self._field._log(_in_field(self._order, form))
        divisor = product(self._order.discriminant, zip(self._lifts, (-e for e in exponents), strict=True))
        return [*exponents, *self._kernel_log(compose(form, divisor))]

    def _kernel_log(self, form: Form) -> list[int]:
        return self._local_logs(generator(_in_field(self._order, form), self._field.narrow, self._modulus))

    def _local_logs(self, number: Pair) -> list[int]:
        return [exponent for part in self._parts for exponent in part.log(number)]


def invariants(order: Order, field: ClassGroup) -> tuple[int, ...]:
    """These need logarithms only at 2, 3 and the primes of the field's class number.

    What is left of each local group is cyclic and a direct factor, so all that counts is the order of the unit in it.
    """
    sizes = [group.order for group in order.local_groups()]
    primes = order.factored(math.gcd(6 * field.order, math.prod(sizes)))
    for p in primes:
        sizes = [int(gmpy2.remove(size, p)[0]) for size in sizes]
    *rows, of_unit = Extension(order, field, primes).relations
    # The order of a root of unity divides 6, so it has no part in what is left.
    orders = order.unit_orders(field.narrow) if order.field > 0 else [1] * len(sizes)
    of_unit += [size // math.gcd(size, n) for size, n in zip(sizes, orders, strict=True)]
    padded: Rows = [row + [0] * len(sizes) for row in rows] + [[0] * len(rows) + row for row in diagonal(sizes)]
    return invariants_of(hermite_form([*padded, of_unit]))


class ConductorLogarithms:
    """Generators and logarithms that need no relations among the order's own prime forms.

    A logarithm takes a search at each prime of p - 1 or p + 1, and is refused if one is too large. The part for such
    primes is nearly always cyclic and a direct factor, so the generators can still be had from those of the rest.
    """

    def __init__(self, order: Order, field: ClassGroup, invariants: tuple[int, ...], primes: Collection[int]) -> None:
        large = [p for p in primes if p.bit_length() > SEARCHED.most]
        sizes = [field.order, *(group.order for group in order.local_groups())]
        if any(sum(size % p == 0 for size in sizes) > 1 for p in large):
            SEARCHED.check(max(large).bit_length())
        self._extension = extension = Extension(order, field, {*primes, *order.conductor}.difference(large))
        relations, discriminant = hermite_form(extension.relations), order.discriminant
        self._basis = Basis(discriminant, relations, lambda p: extension.vector(prime_form(discriminant, p)))
        self.generators = self._basis.generators
        left_out = math.prod(invariants) // math.prod(self._basis.invariants)
        self._longest = max((p.bit_length() for p in large if left_out % p == 0), default=0)
        if left_out > 1:
            first, *others = [power(form, left_out) for form in self.generators] or [principal_form(discriminant)]
            first = functools.reduce(compose, kernel_generators(order, large), first)
            self.generators = tuple(map(positive, (first, *others)))

    def log(self, form: Form) -> tuple[int, ...]:
        SEARCHED.check(self._longest)
        return self._basis.exponents(self._extension.vector(form))


def searched_primes(order: Order) -> set[int]:
    """Those of each local group's order, but for its own prime."""
    return {p for group in order.local_groups() for p in order.factored(group.order) if p != group.prime}


def lifted(order: Order, form: Form) -> Form:
    """A form of the order that maps to the class of this form of the field."""
    a, b, c = _prime_to_conductor(order, form)
    conductor = expand(order.conductor)
    return a, b * conductor, c * conductor**2


def _in_field(order: Order, form: Form) -> Form:
    """The form of the same ideal in the field. Its a is prime to the conductor."""
    a, b, _ = _prime_to_conductor(order, form)
    conductor, parity = expand(order.conductor), order.field % 2
    half = (b - conductor * parity) // 2 * pow(conductor, -1, a) % a
    return completed(order.field, a, 2 * half + parity)


def _prime_to_conductor(order: Order, form: Form) -> Form:
    """A properly equivalent form whose a is. Modulo each prime of the conductor it is a, or else c, or else b."""
    a, b, c = form
    if all(a % p for p in order.conductor):
        return form
    x = math.prod(p for p in order.conductor if a % p == 0 and c % p)
    y = math.prod(p for p in order.conductor if a % p)
    s = pow(x, -1, y)
    r = (x * s - 1) // y
    middle = 2 * a * x * r + b * (x * s + y * r) + 2 * c * y * s
    return completed(b * b - 4 * a * c, a * x * x + b * x * y + c * y * y, middle)


def kernel_generators(order: Order, primes: Collection[int] | None = None) -> Iterator[Form]:
    """Forms that generate the kernel, or its part for some primes.

    They are those of numbers that generate one local group, and are 1 in the others.
    """
    conductor, parity = expand(order.conductor), order.field % 2
    for group in order.local_groups():
        others = conductor // group.modulus
        one = others * pow(others, -1, group.modulus)  # here, and 0 in the others
        bases = [group.sylow(p).basis for p in primes or order.factored(group.order) if group.order % p == 0]
        for place in range(max(map(len, bases), default=0)):
            x, y = 1, 0
            for basis in bases:
                if place < len(basis):
                    x, y = group.multiply((x, y), basis[place])
            x, y = (1 + (x - 1) * one) % conductor, y * one % conductor
            x, y = x // math.gcd(x, y), y // math.gcd(x, y)
            norm = x * x + parity * x * y - order.field // 4 * y * y
            yield lifted(order, completed(order.field, norm, 2 * x * pow(y, -1, norm) + parity))
