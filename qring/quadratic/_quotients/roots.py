"""The k-th roots modulo an ideal that lies in only one prime.

They make up a few cosets of ideals, so they are found and counted without being listed. The leading digit of a root
comes from a residue field, and Newton's method gives the others, as far as it can see.
"""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import flint
import gmpy2

from polyff._runtime.cancelling import checkpoint
from polyff._runtime.isolation import run_isolated
from qring.modular._roots import NO_ROOTS, Roots, cyclic_roots
from qring.quadratic._integers import elements, lattices, prime_ideals
from qring.quadratic._integers.elements import ONE, ZERO, Pair, multiply, norm, subtract, times
from qring.quadratic._integers.lattices import WHOLE, Lattice
from qring.quadratic._integers.powers import power_modulo
from qring.quadratic._quotients.congruences import Coset, meet, members, moved, solve
from qring.quadratic._quotients.moduli import quotient

if TYPE_CHECKING:
    from qring.quadratic._ring import QuadraticRing

_UNINTERRUPTED_BITS = 4000  # of a polynomial whose roots FLINT finds in a moment


def primary_roots(ring: QuadraticRing, a: Pair, k: int, modulus: Lattice, prime: Lattice, most: float) -> Roots:
    """The x with x^k = a, as pairs. Once the count is past ``most``, it may be too low."""
    if modulus == prime:
        return _field_roots(ring, a, k, prime)
    D = ring.discriminant
    equation = _Equation(D, a, k, modulus, prime)
    if lattices.holds(prime, a):
        return equation.roots(_starts(ring, a, k, modulus, prime[0] * prime[1]), most)
    digits = _field_roots(ring, a, k, prime)
    if not digits.total:
        return NO_ROOTS
    # Every digit has as many roots as a^(q - 1) has with the digit 1, where the field has q elements.
    principal = power_modulo(D, a, lattices.size(prime) - 1, modulus)
    each = _Equation(D, principal, k, modulus, prime).roots([(ONE, prime)], most).total
    values = (root for digit in digits.values for root in equation.roots([(digit, prime)], 0).values)
    return Roots(digits.total * each, values) if each else NO_ROOTS


def _field_roots(ring: QuadraticRing, a: Pair, k: int, prime: Lattice) -> Roots:
    if lattices.holds(prime, a):
        return Roots(1, iter([ZERO]))
    field = quotient(ring, prime)
    units = (member for member in field.search_order() if member != field.zero)
    roots = cyclic_roots(field, int(field.size) - 1, units, field.from_pair(a), k)
    return Roots(roots.total, map(field.to_pair, roots.values))


def _starts(ring: QuadraticRing, a: Pair, k: int, modulus: Lattice, p: int) -> Iterator[Coset]:
    """Disjoint cosets that hold the roots of a non-unit. They come from the maximal order, which has valuations."""
    maximal, f = ring.maximal_order(), ring.conductor
    D, shift = maximal.discriminant, (ring.discriminant % 2 - f * (maximal.discriminant % 2)) // 2  # w = shift + f*w'

    def up(z: Pair) -> Pair:
        return z[0] + z[1] * shift, z[1] * f

    def down(z: Pair) -> Pair:
        return z[0] - z[1] // f * shift, z[1] // f

    extended = lattices.span(D, map(up, lattices.basis(modulus)))
    choices = [_leading_digits(maximal, up(a), k, extended, prime) for prime in prime_ideals.above(D, p)]
    for parts in itertools.product(*choices):
        x, ideal = parts[0] if len(parts) == 1 else meet(D, *parts)  # type: ignore[misc]  # their primes differ
        first, second = lattices.basis(ideal)
        multiples = lattices.express(x, (ONE, (0, f), first, second))
        if multiples is not None:
            inside = [first, times(f // gmpy2.gcd(f, ideal[0]), second)]
            yield down((multiples[0], multiples[1] * f)), lattices.span(ring.discriminant, map(down, inside))


def _leading_digits(maximal: QuadraticRing, a: Pair, k: int, modulus: Lattice, prime: Lattice) -> list[Coset]:
    """What one prime says of a root: its valuation and its first digit, or only that it is small enough."""
    D, p = maximal.discriminant, prime[0] * prime[1]
    depth = prime_ideals.valuation(D, prime, modulus)
    valuation = prime_ideals.valuation(D, prime, lattices.span(D, [a, *lattices.basis(modulus)]))
    if valuation == depth:
        return [(ZERO, lattices.power(D, prime, -(-depth // k)))]
    if valuation % k:
        return []
    uniformiser = lattices.basis(prime)[0 if D % p else 1]
    scale = elements.power(D, uniformiser, valuation // k)
    unit = solve(D, elements.power(D, scale, k), a, lattices.power(D, prime, valuation + 1), (ZERO, WHOLE))
    assert unit is not None
    ideal = lattices.power(D, prime, valuation // k + 1)
    return [(multiply(D, scale, digit), ideal) for digit in _field_roots(maximal, unit[0], k, prime).values]


class _Equation:
    """x^k = a modulo an ideal. Every coset here is of an ideal that lies between the modulus and its prime."""

    def __init__(self, D: int, a: Pair, k: int, modulus: Lattice, prime: Lattice) -> None:
        self._D, self._a, self._k, self._modulus, self._prime = D, a, k, modulus, prime
        self._power = functools.partial(power_modulo, D, lattice=modulus)

    def roots(self, starts: Iterable[Coset], most: float) -> Roots:
        cosets, counted, total = self._cosets(starts), [], 0
        for coset in cosets:
            counted.append(coset)
            total += int(lattices.size(self._modulus) // lattices.size(coset[1]))
            if total > most:
                break
        return Roots(total, (x for coset in itertools.chain(counted, cosets) for x in members(coset, self._modulus)))

    def _cosets(self, starts: Iterable[Coset]) -> Iterator[Coset]:
        """Modulo its higher terms, (x + h)^k = a is linear in h. Where that narrows nothing, the coset is split."""
        D, k, pending = self._D, self._k, [iter(starts)]
        while pending:
            coset = next(pending[-1], None)
            if coset is None:
                pending.pop()
            while coset is not None:
                checkpoint()
                x, higher = coset[0], self._higher_terms(coset)
                slope, error = times(k, self._power(x, k - 1)), subtract(self._a, self._power(x, k))
                narrowed = solve(D, slope, error, higher, coset)
                if narrowed != coset:
                    coset = narrowed
                    continue
                if higher == self._modulus:
                    yield coset
                else:
                    pending.append(self._split(coset))
                break

    def _higher_terms(self, coset: Coset) -> Lattice:
        """The ideal of the modulus and of the terms in h^2, h^3, ... of (x + h)^k."""
        (x, ideal), D, k = coset, self._D, self._k
        terms, power, binomial = self._modulus, ideal, k
        for i in range(2, k + 1):
            power, binomial = lattices.product(D, power, ideal), binomial * (k - i + 1) // i
            if lattices.includes(terms, power):
                break
            checkpoint()
            factor = times(binomial, self._power(x, k - i))
            terms = lattices.span(D, [*lattices.basis(terms), *(multiply(D, factor, z) for z in lattices.basis(power))])
        return terms

    def _split(self, coset: Coset) -> Iterator[Coset]:
        """By one more digit. A large prime comes here only if it divides the conductor."""
        (x, ideal), D, p = coset, self._D, self._prime[0] * self._prime[1]
        smaller = lattices.total(D, lattices.product(D, self._prime, ideal), self._modulus)
        if p <= self._k:
            return ((y, smaller) for y in members(coset, smaller))
        ways = self._ways(ideal, smaller, p)
        for step, rest in ways:
            if (digits := self._digits(coset, step, rest, p)) is not None:
                return ((moved(x, [digit], [step]), rest) for digit in digits)
        step, rest = ways[0]
        return ((moved(x, [digit], [step]), rest) for digit in range(p))

    def _ways(self, ideal: Lattice, smaller: Lattice, p: int) -> list[tuple[Pair, Lattice]]:
        """Steps, each with an ideal of index p that lacks it. The step with less of p in its norm decides more."""
        D, (first, second) = self._D, lattices.basis(ideal)
        if lattices.size(smaller) == p * lattices.size(ideal):
            return [(second if lattices.holds(smaller, first) else first, smaller)]
        pairs = sorted([(first, second), (second, first)], key=lambda pair: gmpy2.remove(norm(D, pair[0]), p)[1])
        return [(step, lattices.span(D, [*lattices.basis(smaller), kept])) for step, kept in pairs]

    def _digits(self, coset: Coset, step: Pair, smaller: Lattice, p: int) -> list[int] | None:
        """The d for which x + d*step may be a root, but for the smaller ideal. A polynomial in d must vanish."""
        (x, ideal), D, k = coset, self._D, self._k
        others = lattices.power(D, lattices.span(D, [x, *lattices.basis(ideal)]), k - 1)
        content, index, offset = lattices.total(D, lattices.product(D, others, smaller), self._modulus)
        terms = [times(math.comb(k, i), multiply(D, self._power(x, k - i), self._power(step, i))) for i in range(k + 1)]
        terms[0] = subtract(terms[0], self._a)
        for coefficients, modulus in (
            ([b for _, b in terms], content),
            ([a - b * offset for a, b in terms], content * index),
        ):
            common = gmpy2.gcd(modulus, *coefficients)
            if common < modulus:
                reduced = [int(c // common) for c in coefficients]
                if len(reduced) * p.bit_length() < _UNINTERRUPTED_BITS:
                    return _zeros(reduced, int(p))
                return run_isolated(_zeros, reduced, int(p), description="roots")
        return None


def _zeros(coefficients: list[int], p: int) -> list[int]:
    return sorted(int(root) for root, _ in flint.fmpz_mod_poly_ctx(p)(coefficients).roots())
