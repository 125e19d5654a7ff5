"""The group that the powers of a residue repeat: its order, and the fastest method for each prime of that."""

from __future__ import annotations

import functools
import itertools
import math
import random
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import gmpy2

from polyff._arith.groups import Group
from polyff._arith.orders import expand
from polyff._arith.words import WORD, factor_word
from polyff._runtime.advice import Argument, Message
from polyff._runtime.arguments import brief
from polyff._runtime.lazy import load
from qring._arith.moduli import IntegerModulus, Modulus
from qring.factoring import FactorizationTimeout, factor
from qring.modular._logarithms import padic, rho
from qring.modular._logarithms.index.plan import FIELD_SIZE, plan_for
from qring.modular._structure import Component, Factoring

if TYPE_CHECKING:
    from qring.modular._logarithms.index.table import Table
    from qring.modular._residue import Residues

METHODS = ("auto", "pohlig-hellman", "index-calculus")

_SMALL_PRIME = 1 << 16  # below it, every method takes baby steps and giant steps
_TABLE_PRIME = 1 << 26  # and below this, they are faster than rho
_SOLVED_SHARE = 1 / 30  # of the time of index calculus, once the factor base is solved
_FIRST_FACTORING_SECONDS = 1.0


class Request(NamedTuple):
    method: str
    factoring: Factoring
    rng: random.Random


class Memory:
    """What a ring keeps from one logarithm to the next."""

    def __init__(self, fields: list[tuple[Component, Modulus]]) -> None:
        self.fields = fields
        self.primes: set[int] = set()  # those found in the orders of its fields
        self.tables: dict[int, Table] = {}


class Estimate(NamedTuple):
    """The time of a logarithm, and the cause of most of it."""

    seconds: float
    cause: str


class _Way(NamedTuple):
    """How to take a logarithm of prime order, in one residue field."""

    seconds: float
    field: Modulus
    image: Callable[[Any], Any]
    solve: Callable[[Any, Any], int | None]


class Cycle(Group):
    """The powers that a base repeats. An element of prime order shows in a residue field, or is 1 + a nilpotent.

    Its ``generator`` is the base, times the identity of the cycle. ``period`` is the factored order of that.
    """

    ring: Modulus

    def __init__(self, ring: Residues[Any], base: Any, request: Request) -> None:
        arithmetic, bits, totient = ring._arithmetic, ring.size.bit_length(), ring._totient(request.factoring)
        identity = arithmetic.one
        if arithmetic.inverse(base) is None:
            identity = arithmetic.power(base, totient * -(-bits // totient))
        super().__init__(arithmetic, identity, bits)
        if ring._memory is None:
            components = ring._components(request.factoring)
            ring._memory = Memory([(part, ring._modulo_prime(part)._arithmetic) for part in components])
        self._request, self._memory = request, ring._memory
        self._fields = self._memory.fields
        if identity != self.ring.one:
            self._fields = [(c, field) for c, field in self._fields if self._image(field, identity) == field.one]
        self._characteristics = {component.characteristic for component, _ in self._fields}
        self.generator = arithmetic.multiply(base, identity)
        self.period = self.order(self.generator, self._multiple_of_order(self.generator))

    def may_hold(self, target: Any) -> bool:
        """False if the target is surely no power of the generator."""
        is_inside = self.ring.multiply(target, self.identity) == target
        return is_inside and self.power(target, expand(self.period)) == self.identity

    def _image(self, field: Modulus, element: Any) -> Any:
        return field.reduce(self.ring.lift(element))

    def _multiple_of_order(self, element: Any) -> dict[int, int]:
        multiple: dict[int, int] = {}
        for component, field in self._fields:
            p = component.characteristic
            local = {p: gmpy2.remove(component.totient, p)[1]} | self._field_order(component, field, element)
            multiple |= {prime: most for prime, most in local.items() if most > multiple.get(prime, 0)}
        return multiple

    def _field_order(self, component: Component, field: Modulus, element: Any) -> dict[int, int]:
        """A factored multiple of the order of the element's image. Factoring stops once it has found enough."""
        image, p, units = self._image(field, element), component.characteristic, int(field.size) - 1
        divisors, force = self._request.factoring
        parts = [*divisors, p - 1, p + 1]
        attempts = itertools.product((_FIRST_FACTORING_SECONDS, None), parts)
        while True:
            found = {prime: gmpy2.remove(units, prime)[1] for prime in self._memory.primes if units % prime == 0}
            if field.power(image, expand(found)) == field.one:
                return found
            timeout, part = next(attempts)
            rest = math.gcd(part, units // expand(found))
            try:
                primes = factor_word(rest) if rest < WORD else factor(rest, timeout=timeout, force=force)
            except FactorizationTimeout as stop:
                primes = stop.factors
            self._memory.primes = self._memory.primes.union(primes)

    def estimate(self, target: Any) -> Estimate:
        """Of the longest of the searches that the target needs."""
        total, longest = expand(self.period), Estimate(0.0, "")
        for prime, exponent in self.period.items():
            if prime < _SMALL_PRIME or self.power(target, total // prime**exponent) == self.identity:
                continue
            if (way := self._way(self.power(self.generator, total // prime), prime)) is not None:
                sizes = f"{prime.bit_length()} bits, in a field of {way.field.size.bit_length()} bits"
                longest = max(longest, Estimate(way.seconds, f"the order of the base has a prime factor of {sizes}"))
        return longest

    def _prime_power_log(self, target: Any, base: Any, prime: int, exponent: int) -> int | None:
        if prime in self._characteristics:
            below = padic.series(self.ring, self.identity, base, prime)
            if below is not None and (exponent == 1 or len(below) == 1):
                above = padic.series(self.ring, self.identity, target, prime)
                return None if above is None else padic.quotient(above, below, prime**exponent)
        return super()._prime_power_log(target, base, prime, exponent)

    def _prime_log(self, target: Any, base: Any, prime: int) -> int | None:
        if prime < _SMALL_PRIME or (way := self._way(base, prime)) is None:
            return super()._prime_log(target, base, prime)
        above, below = way.image(target), way.image(base)
        x = 0 if above == way.field.one else way.solve(above, below)
        if x is None or way.field.power(below, x) != above:  # a field has just one group of this order
            raise AssertionError(f"a logarithm in the field of {brief(way.field.size)} elements failed its check")
        return x

    def _way(self, base: Any, q: int) -> _Way | None:
        """The fastest that is allowed, for a base of prime order q. None if the base is 1 in every field."""
        showing = [(c.characteristic, field) for c, field in self._fields if self._image(field, base) != field.one]
        if not showing:
            return None
        ways = [way for p, field in showing if (way := self._way_in(p, field, q)) is not None]
        if not ways:
            p = showing[0][0]
            if (p - 1) % q:
                problem = f"index calculus needs a prime field, and this residue field has {brief(p)}^2 elements; "
                raise ValueError(Message(problem, Argument("method", "auto"), " works in any"))
            FIELD_SIZE.check(p.bit_length())
        return min(ways, key=lambda way: way.seconds)

    def _way_in(self, p: int, field: Modulus, q: int) -> _Way | None:
        if field.size != p and (p - 1) % q == 0:  # the elements of order q are rational
            way = self._way_in(p, IntegerModulus(p), q)
            return way and way._replace(image=lambda element: self._image(field, element)[0])
        method, image = self._request.method, functools.partial(self._image, field)
        index = None
        if method != "pohlig-hellman" and field.size == p and p.bit_length() <= FIELD_SIZE.most:
            solved = p in self._memory.tables and self._memory.tables[p].is_solved(q)
            seconds = plan_for(p.bit_length()).seconds * (_SOLVED_SHARE if solved else 1)
            index = _Way(seconds, field, image, functools.partial(self._index_calculus, p, q))
        if method == "index-calculus":
            return index

        def solve(target: Any, base: Any) -> int | None:
            if q < _TABLE_PRIME:
                return Group(field, field.one, field.size.bit_length()).search(target, base, 0, q)
            if index is None or rho.beats(field, q, index.seconds):
                return rho.log(field, target, base, q, self._request.rng)
            return index.solve(target, base)

        return _Way(min(rho.seconds(field, q), index.seconds if index else math.inf), field, image, solve)

    def _index_calculus(self, p: int, q: int, target: int, base: int) -> int:
        if p not in self._memory.tables:
            self._memory.tables[p] = load("qring.modular._logarithms.index.table").Table(p)
        return self._memory.tables[p].log(int(target), int(base), q, self._request.rng)
