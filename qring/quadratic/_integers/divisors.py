"""Elements with a given norm or multiple: divisors, irreducibles, and all factorisations.

All start from the ideals of the maximal order, which factor uniquely. An element of a smaller order is a generator of
one of them, times a unit of the maximal order.
"""

from __future__ import annotations

import functools
import itertools
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from math import prod
from typing import NamedTuple

from polyff._runtime.cancelling import checkpoint
from polyff._runtime.lazy import load
from polyff._runtime.limits import Limit
from polyff._runtime.progress import Progress
from qring.quadratic._integers import division, elements, generators, lattices, prime_ideals, units
from qring.quadratic._integers.elements import ZERO, Pair, multiply
from qring.quadratic._integers.lattices import WHOLE, Lattice
from qring.quadratic._integers.prime_ideals import IDEALS, Factoring
from qring.quadratic._integers.units import UnitOf

FACTORIZATIONS = Limit("a list of factorisations", 1 << 20, "{} products")

_POWERS_PER_UPDATE = 4096
_COUNTED_FIRST = 256  # with more ideal divisors than this, factorisations are counted before an element is sought


class Search(NamedTuple):
    """An order, and what a search in it goes by."""

    D: int
    conductor: int
    unit_of: UnitOf
    primes_of: Factoring
    force: bool

    @property
    def maximal(self) -> int:
        """The discriminant of the maximal order."""
        return self.D // self.conductor**2

    @property
    def _shift(self) -> int:
        """The order's w is shift + conductor * w in the maximal order."""
        return ((self.D & 1) - self.conductor * (self.maximal & 1)) // 2

    def outward(self, z: Pair) -> Pair:
        """The coordinates in the maximal order."""
        return z[0] + z[1] * self._shift, z[1] * self.conductor

    def inward(self, z: Pair) -> Pair:
        """The way back, for an element that lies in the order."""
        b = z[1] // self.conductor
        return z[0] - b * self._shift, b

    def canonical(self, z: Pair) -> Pair:
        return units.canonical(self.D, z, self.unit_of)

    def prime_ideals(self, z: Pair) -> dict[Lattice, int]:
        """Those of z in the maximal order."""
        return prime_ideals.factor(self.maximal, lattices.span(self.maximal, [self.outward(z)]), self.primes_of)


def _units_into(search: Search, *values: Pair) -> Iterator[Pair]:
    """The units of the maximal order, up to those of the order, that take all these of its elements into the order.

    They are powers of one unit. An element lies in the order when the conductor divides its coordinate b.
    """
    D, conductor = search.maximal, search.conductor
    if D > 0:
        search.unit_of(search.D)  # it is the last of these powers, so this applies the limit
    unit = search.unit_of(D) if D > 0 else units.roots_of_unity(D)[1]
    c, e, m, t = int(unit[0] % conductor), int(unit[1] % conductor), D >> 2, D & 1
    rows = [(int(y % conductor), int((x + t * y) % conductor)) for x, y in values]
    a, b = 1, 0
    with Progress("units", unit="power") as progress:
        for exponent in itertools.count(1):
            if not any((x * a + y * b) % conductor for x, y in rows):
                progress.update(0)
                yield elements.power(D, unit, exponent - 1)
            a, b = (a * c + m * b * e) % conductor, (a * e + b * (c + t * e)) % conductor
            if not b:
                return
            if not exponent % _POWERS_PER_UPDATE:
                progress.update(_POWERS_PER_UPDATE)


def _generators(search: Search, ideal: Lattice, dividing: Pair | None = None) -> Iterator[Pair]:
    """The order's elements, up to its units, that generate an ideal of the maximal order, and divide an element."""
    D = search.maximal
    y = generators.some_generator(D, ideal, search.unit_of)
    if y is None:
        return
    if search.conductor == 1:
        yield y
        return
    values = [y]
    if dividing is not None:
        # The inverse of a unit is its conjugate, up to sign; so the cofactor's conjugate is multiplied as y is.
        values.append(elements.conjugate(D, division.div(D, search.outward(dividing), y)[0]))
    for unit in _units_into(search, *values):
        yield search.inward(multiply(D, y, unit))


def _canonical_generators(search: Search, choices: list[list[Lattice]], dividing: Pair | None = None) -> Iterator[Pair]:
    """Those of each product that takes one ideal from each list."""
    for ideal in prime_ideals.products(search.maximal, choices, search.force):
        yield from map(search.canonical, _generators(search, ideal, dividing))


def of_norm(search: Search, m: int) -> list[Pair]:
    """One element of norm m from each class of associates that has one, by value."""
    D = search.D
    if m == 0:
        return [ZERO]
    if m < 0 and D < 0:
        return []
    factors = search.primes_of(abs(m))
    choices = [prime_ideals.of_prime_power_norm(search.maximal, p, k, search.force) for p, k in factors.items()]
    found = []
    for z in _canonical_generators(search, choices):
        signed = z if elements.norm(D, z) == m else multiply(D, z, search.unit_of(D))
        if elements.norm(D, signed) == m:
            found.append(signed)
    return sorted(found, key=elements.by_value(D))


def divisors(search: Search, z: Pair, ideals: Mapping[Lattice, int]) -> list[Pair]:
    """The canonical divisors of z, which has these ``Search.prime_ideals``, by norm."""
    IDEALS.check(_count_of_divisors(ideals), search.force)
    choices = [prime_ideals.powers_of(search.maximal, prime, exponent) for prime, exponent in ideals.items()]
    return sorted(_canonical_generators(search, choices, z), key=elements.by_norm(search.D))


def _count_of_divisors(ideals: Mapping[Lattice, int]) -> int:
    return prod(exponent + 1 for exponent in ideals.values())


def has_proper_divisor(search: Search, z: Pair, ideals: Mapping[Lattice, int]) -> bool:
    """Whether a proper divisor of the ideal of z has a generator that divides z."""
    product, tested = functools.partial(lattices.product, search.maximal), 0
    with Progress("divisors", unit="ideal") as progress:
        for size in range(1, sum(ideals.values()) // 2 + 1):  # of a divisor and its cofactor, one is this small
            for parts in _multisets(list(ideals.items()), size):
                if any(_generators(search, functools.reduce(product, parts), z)):
                    return True
                tested += 1
                IDEALS.check(tested, search.force)
                progress.update()
    return False


def _multisets(supply: list[tuple[Lattice, int]], size: int) -> Iterator[list[Lattice]]:
    if size == 0:
        yield []
    elif supply:
        prime, most = supply[0]
        for count in range(min(most, size) + 1):
            yield from ([prime] * count + others for others in _multisets(supply[1:], size - count))


def unit_left(D: int, z: Pair, factors: Iterable[tuple[Pair, int]]) -> Pair:
    """z over the product of these powers, which is an associate of it."""
    product = elements.ONE
    for factor, exponent in factors:
        product = multiply(D, product, elements.power(D, factor, exponent))
    unit = division.exquo(D, z, product)
    assert unit is not None
    return unit


def factorizations(search: Search, z: Pair) -> list[list[tuple[Pair, int]]]:
    """The irreducibles and exponents of each. A prime element is in every one, so only the rest needs a search."""
    D, rest, fixed, others = search.D, z, {}, {}
    for ideal, exponent in search.prime_ideals(z).items():
        is_regular = search.conductor % (ideal[0] * ideal[1])
        prime = next(_generators(search, ideal), None) if is_regular else None
        if prime is None:
            others[ideal] = exponent
        else:
            fixed[search.canonical(prime)] = exponent
            rest = division.div(D, rest, elements.power(D, prime, exponent))[0]
    if search.conductor == 1 and not search.force and _COUNTED_FIRST < _count_of_divisors(others) <= IDEALS.most:
        FACTORIZATIONS.check(_count_of_factorizations(search, others))
    rank = functools.cache(elements.by_norm(D))
    products = [
        sorted((fixed | atoms).items(), key=lambda item: rank(item[0]))
        for atoms in _products_of_irreducibles(search, search.canonical(rest), divisors(search, rest, others))
    ]
    return sorted(products, key=lambda factors: [(rank(y), -exponent) for y, exponent in factors])


def _count_of_factorizations(search: Search, ideals: Mapping[Lattice, int]) -> int:
    """In a maximal order: the ways to add up the exponents of the prime ideals from those of irreducibles."""
    ways = load("numpy").zeros([exponent + 1 for exponent in ideals.values()])  # floats, since they may pass 2^64
    ways.flat[0] = 1
    for atom in _irreducible_exponents(search, ideals):
        while all(step < size for step, size in zip(atom, ways.shape, strict=True)):  # once, twice, four times, ...
            checkpoint()
            source = tuple(slice(size - step) for step, size in zip(atom, ways.shape, strict=True))
            ways[tuple(slice(step, None) for step in atom)] += ways[source]
            atom = tuple(2 * step for step in atom)
    return int(min(ways.flat[-1], 2.0**64))


def _irreducible_exponents(search: Search, ideals: Mapping[Lattice, int]) -> Iterator[tuple[int, ...]]:
    """The principal divisors that have no other. A level holds those of one length with no principal divisor."""
    level = {(0,) * len(ideals): WHOLE}

    def moved(vector: tuple[int, ...], place: int, change: int) -> tuple[int, ...]:
        return *vector[:place], vector[place] + change, *vector[place + 1 :]

    while level:
        shorter, level = level, {}
        for vector, ideal in shorter.items():
            checkpoint()
            for place, (prime, most) in enumerate(ideals.items()):
                if vector[place] == most or any(vector[place + 1 :]):
                    continue
                longer = moved(vector, place, 1)
                if all(moved(longer, other, -1) in shorter for other in range(place) if longer[other]):
                    product = lattices.product(search.D, ideal, prime)
                    if generators.is_principal(search.D, product, search.unit_of):
                        yield longer
                    else:
                        level[longer] = product


def _products_of_irreducibles(search: Search, z: Pair, rising: list[Pair]) -> Iterator[dict[Pair, int]]:
    """Count the ways to each divisor as one counts the ways to give change, and then walk back from z.

    ``last[y]`` lists each (j, y / rising[j]) for which some product for y has that irreducible as its largest.
    """
    places = {y: place for place, y in enumerate(rising)}
    ways = [1] + [0] * (len(rising) - 1)
    last: list[list[tuple[int, int]]] = [[] for _ in rising]
    with Progress("irreducibles", len(rising), "divisor") as progress:
        for j, atom in enumerate(rising):
            progress.update()
            if ways[j]:
                continue
            for place, y in enumerate(rising):
                if ways[place] and division.exquo(search.D, z, multiple := multiply(search.D, y, atom)):
                    checkpoint()
                    target = places[search.canonical(multiple)]
                    ways[target] += ways[place]
                    last[target].append((j, place))
                    FACTORIZATIONS.check(ways[target], search.force)
    pending: list[tuple[int, tuple[int, ...]]] = [(places[z], ())]
    with Progress("factorisations", ways[places[z]], "product") as progress:
        while pending:
            place, taken = pending.pop()
            pending += [(before, (*taken, j)) for j, before in last[place] if not taken or j <= taken[-1]]
            if place == 0:
                yield {rising[j]: exponent for j, exponent in Counter(taken).items()}
                progress.update()
