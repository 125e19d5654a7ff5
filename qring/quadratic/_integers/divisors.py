"""Elements with a given norm or multiple: divisors, irreducibles, and the primes in order.

All start from the ideals of the maximal order, which factor uniquely. An element of a smaller order is a generator of
one of them, times a unit of the maximal order.
"""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterator
from math import prod
from typing import TYPE_CHECKING

import gmpy2

from polyff._arith.primes import primes
from polyff._runtime.arguments import brief
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.progress import Progress
from qring.errors import LimitError, UndecidedError
from qring.factoring import factor
from qring.quadratic._factorization import Factorization, with_unit
from qring.quadratic._ideals import Ideal, ideals_of_norm, primes_above
from qring.quadratic._integers import generators as _forms
from qring.quadratic._integers.division import exact_quotient

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._ring import QuadraticRing

MAX_IDEALS = 1 << 20  # that are each tested for a generator
MAX_FACTORIZATIONS = 1 << 20
MAX_PRIME_NORM = 1 << 26  # some four million primes, in about a minute

_POWERS_PER_UPDATE = 4096


def _check_count(count: int, force: bool) -> None:
    if count > MAX_IDEALS and not force:
        raise LimitError("more than 2^20 ideals would have to be tested, which is the limit; force=True lifts it")


def _rising(z: QuadraticInteger) -> tuple[object, ...]:
    """The size of the norm, and then the order of the elements, which for imaginary ones is that of (b, a)."""
    return (abs(z.norm()), z) if z._ring._d > 0 else (z.norm(), z._b, z._a)


def _units_into(ring: QuadraticRing, *elements: QuadraticInteger) -> Iterator[QuadraticInteger]:
    """The units of the maximal order, up to those of the ring, that take all these elements into the ring.

    They are powers of one unit. An element lies in the ring when the conductor divides its coordinate b.
    """
    maximal, conductor = ring.maximal_order(), ring.conductor
    if ring.d > 0 and ring._unit is None:
        _forms.check_discriminant(ring, "fundamental_unit", force=False)
    unit = maximal.fundamental_unit() if ring.d > 0 else maximal.roots_of_unity()[1]
    c, e, m, t = unit.a % conductor, unit.b % conductor, int(maximal._m), maximal._t
    rows = [(z.b % conductor, (z.a + t * z.b) % conductor) for z in elements]
    a, b = 1, 0
    with Progress("units", unit="power") as progress:
        for exponent in itertools.count(1):
            if not any((x * a + y * b) % conductor for x, y in rows):
                progress.update(0)
                yield unit ** (exponent - 1)
            a, b = (a * c + m * b * e) % conductor, (a * e + b * (c + t * e)) % conductor
            if not b:
                return
            if not exponent % _POWERS_PER_UPDATE:
                progress.update(_POWERS_PER_UPDATE)


def _generators(
    ring: QuadraticRing, ideal: Ideal, dividing: QuadraticInteger | None = None
) -> Iterator[QuadraticInteger]:
    """The elements of the ring, up to its units, that generate an ideal of the maximal order, and divide an element."""
    y = ideal._some_generator()
    if y is None:
        return
    if ring.is_maximal:
        yield y
        return
    # The inverse of a unit is its conjugate, up to sign; so the cofactor's conjugate is multiplied as y is.
    cofactors = [] if dividing is None else [(y._ring(dividing) / y).conjugate()]
    yield from (ring(y * unit) for unit in _units_into(ring, y, *cofactors))


def _generators_of_products(
    ring: QuadraticRing, choices: list[list[Ideal]], force: bool, dividing: QuadraticInteger | None = None
) -> Iterator[QuadraticInteger]:
    """The canonical ``_generators`` of each product that takes one ideal from each list."""
    count = prod(map(len, choices))
    _check_count(count, force)
    pending = [(ring.maximal_order().ideal(1), 0)] if count else []
    with Progress("elements", count, "ideal") as progress:
        while pending:
            ideal, depth = pending.pop()
            if depth < len(choices):
                pending += [(ideal * part, depth + 1) for part in choices[depth]]
            else:
                yield from (y.canonical() for y in _generators(ring, ideal, dividing))
                progress.update()


def elements_of_norm(ring: QuadraticRing, m: int, force: bool) -> list[QuadraticInteger]:
    if m == 0:
        return [ring.zero]
    if m < 0 and ring.d < 0:
        return []
    choices = [ideals_of_norm(ring.maximal_order(), p, exponent) for p, exponent in factor(abs(m), force=force).items()]
    found = _generators_of_products(ring, choices, force)
    elements = (z if z.norm() == m else z * ring.fundamental_unit() for z in found)
    return sorted(z for z in elements if z.norm() == m)


def _prime_ideals(z: QuadraticInteger, force: bool) -> dict[Ideal, int]:
    maximal = z._ring.maximal_order()
    return maximal.ideal(maximal(z)).factor(force=force)


def _divisors(z: QuadraticInteger, ideals: dict[Ideal, int], force: bool) -> list[QuadraticInteger]:
    _check_count(prod(exponent + 1 for exponent in ideals.values()), force)
    choices = [[prime**k for k in range(exponent + 1)] for prime, exponent in ideals.items()]
    return sorted(_generators_of_products(z._ring, choices, force, z), key=_rising)


def divisors(z: QuadraticInteger, force: bool) -> list[QuadraticInteger]:
    if not z:
        raise ValueError("every element divides zero, so its divisors cannot be listed")
    return _divisors(z, _prime_ideals(z, force), force)


def factorizations(z: QuadraticInteger, force: bool) -> list[Factorization]:
    """A prime element is a factor of every one, so only what is left without those needs a search."""
    ring, rest, fixed, others = z._ring, z, {}, {}
    for ideal, exponent in _prime_ideals(z, force).items():
        prime = next(_generators(ring, ideal), None) if gmpy2.gcd(ideal.norm(), ring.conductor) == 1 else None
        if prime is None:
            others[ideal] = exponent
        else:
            fixed[prime.canonical()] = exponent
            rest /= prime**exponent
    products = [
        {y: (fixed | atoms)[y] for y in sorted(fixed | atoms, key=_rising)}
        for atoms in _products_of_irreducibles(rest.canonical(), _divisors(rest, others, force), force)
    ]
    products.sort(key=lambda factors: [(_rising(y), -exponent) for y, exponent in factors.items()])
    return [with_unit(z, factors) for factors in products]


def _products_of_irreducibles(
    z: QuadraticInteger, rising: list[QuadraticInteger], force: bool
) -> Iterator[dict[QuadraticInteger, int]]:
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
                if ways[place] and exact_quotient(z, multiple := y * atom) is not None:
                    checkpoint()
                    target = places[multiple.canonical()]
                    ways[target] += ways[place]
                    last[target].append((j, place))
                    if ways[target] > MAX_FACTORIZATIONS and not force:
                        raise LimitError("there are more than 2^20 factorisations, the limit; force=True lifts it")
    pending: list[tuple[int, tuple[int, ...]]] = [(places[z], ())]
    with Progress("factorisations", ways[places[z]], "product") as progress:
        while pending:
            place, taken = pending.pop()
            pending += [(before, (*taken, j)) for j, before in last[place] if not taken or j <= taken[-1]]
            if place == 0:
                yield {rising[j]: exponent for j, exponent in Counter(taken).items()}
                progress.update()


def is_irreducible(z: QuadraticInteger, proof: bool, force: bool) -> bool:
    """A non-unit is irreducible when no proper divisor of its ideal has a generator that divides it."""
    verdict = z.prove_prime(force=force) if proof else z.is_prime(force=force)
    if verdict or abs(z.norm()) < 2:
        return bool(verdict)
    if verdict.factor is not None or z._ring.is_PID:
        return False
    factors = _prime_ideals(z, force)
    tested = 0
    with Progress("divisors", unit="ideal") as progress:
        for size in range(1, sum(factors.values()) // 2 + 1):  # of a divisor and its cofactor, one is this small
            for parts in _multisets(list(factors.items()), size):
                if any(_generators(z._ring, prod(parts[1:], start=parts[0]), z)):
                    return False
                tested += 1
                _check_count(tested, force)
                progress.update()
    for prime in factors if proof else ():
        if not prime.is_prime(proof=True, force=force):
            raise UndecidedError(f"the factor {brief(prime)} passed the BPSW test, and yet it is not prime")
    return True


def _multisets(supply: list[tuple[Ideal, int]], size: int) -> Iterator[list[Ideal]]:
    if size == 0:
        yield []
    elif supply:
        prime, most = supply[0]
        for count in range(min(most, size) + 1):
            yield from ([prime] * count + others for others in _multisets(supply[1:], size - count))


def prime_elements(ring: QuadraticRing, max_norm: int, force: bool) -> list[QuadraticInteger]:
    if max_norm > MAX_PRIME_NORM and not force:
        raise LimitError(f"primes are listed up to a norm of 2^26, not {brief(max_norm)}; force=True lifts the limit")
    found, done = [], 0
    with Progress("primes", max_norm, "") as progress:
        for p in primes(2, max_norm + 1):
            symbol = gmpy2.kronecker(ring.discriminant, p)
            if symbol < 0:
                found += [ring(p)] if p * p <= max_norm else []
            elif (z := primes_above(ring, p)[0]._generator()) is not None:
                found += [z, z.conjugate().canonical()] if symbol else [z]
            progress.update(p - done)
            done = p
    return sorted(found, key=_rising)
