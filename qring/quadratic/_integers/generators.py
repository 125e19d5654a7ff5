"""Reduction of the norm forms of ideals: generators, equivalence, and gcds.

An ideal with basis (x, y) has the form A = N(x)/N, B = Tr(x * conj(y))/N, C = N(y)/N, where N is its norm. It is
principal exactly when some basis has |A| = 1, and x is then a generator.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import gmpy2
from gmpy2 import mpz

from qring._arith import cycles
from qring._arith.euclid import partial_euclid
from qring._arith.forms import Form, principal_form, reduce, reduction, then
from qring.quadratic._integers import division, elements, lattices, units
from qring.quadratic._integers.elements import OMEGA, ONE, Pair, multiply
from qring.quadratic._integers.lattices import Lattice
from qring.quadratic._integers.units import UnitOf
from qring.quadratic._integers.words import KERNELS

# The bounds of the kernel that tests principality. Below the second, a cycle takes it a small part of a second.
WORD_INDEX = 1 << 31
WORD_DISCRIMINANT = 1 << 40

_SECONDS_PER_TEST = 5e-6  # without the kernel


def _short_basis(D: int, index: int, offset: int) -> tuple[Pair, Pair, Form]:
    """A basis of (index, offset + w) whose form is short, and that form.

    It is half of Euclid's algorithm on the rational parts, which in an imaginary ring is Cornacchia's algorithm.
    The pair (u, v) stands for (u + v sqrt(D))/2.
    """
    t = D & 1
    root = math.isqrt if type(index) is int else gmpy2.isqrt  # for a word, Python's own integers are quicker
    bound = root(4 * index if D < 0 else 2 * index * (math.isqrt(D) + 1))
    u0, u1, v0, v1 = partial_euclid(2 * index, 2 * offset + t, bound)
    a = int((u1 * u1 - D * v1 * v1) // (4 * index))
    b = int((u0 * u1 - D * v0 * v1) // (2 * index))
    return (u1 - t * v1 >> 1, v1), (u0 - t * v0 >> 1, v0), (a, b, (b * b - D) // (4 * a))


def some_generator(D: int, lattice: Lattice, unit_of: UnitOf) -> Pair | None:
    """Any generator, or None if the ideal is not principal."""
    content, index, offset = lattice
    if index == 1:
        return elements.times(content, ONE)
    x, y, form = _short_basis(D, index, offset)
    if abs(form[0]) == 1:
        return elements.times(content, x)
    reduced, basis = reduction(form)
    if (count := _steps_to_one(D, reduced, unit_of)) is None:
        return None
    p, q, _, _ = then(basis, cycles.basis_after(reduced, count)) if count else basis
    return content * (p * x[0] + q * y[0]), content * (p * x[1] + q * y[1])


def generator(D: int, lattice: Lattice, unit_of: UnitOf) -> Pair | None:
    """The canonical generator, or None."""
    z = some_generator(D, lattice, unit_of)
    return None if z is None else units.canonical(D, z, unit_of)


def _steps_to_one(D: int, reduced: Form, unit_of: UnitOf) -> int | None:
    """The number of steps from a reduced form to one with |A| = 1, or None if its class has none."""
    if abs(reduced[0]) == 1:
        return 0
    if D < 0 or math.gcd(*reduced) > 1:
        return None
    unit_of(D)  # each cycle is about as long as the unit's, so this applies the limit
    return cycles.distance(reduced, principal_form(D), force=True, signed=False)


def is_principal(D: int, lattice: Lattice, unit_of: UnitOf) -> bool:
    _, index, offset = lattice
    is_compiled = abs(D) < WORD_DISCRIMINANT and KERNELS.repays(_SECONDS_PER_TEST)
    if is_compiled and index < WORD_INDEX:
        return KERNELS.compiled.is_principal(D, int(index), 2 * int(offset) + (D & 1))
    a, b, _ = form = _short_basis(D, index, offset)[2]
    if is_compiled and abs(a) < WORD_INDEX:
        return KERNELS.compiled.is_principal(D, abs(a), b % (2 * a))
    return _steps_to_one(D, reduce(form), unit_of) is not None


def are_equivalent(D: int, first: Lattice, second: Lattice, unit_of: UnitOf) -> bool:
    """Whether one non-zero ideal is the other times a number of the field.

    An ideal whose form has the content g is an invertible ideal of the order of discriminant D/g^2, and of no other.
    """
    (a, b, c), (p, q, r) = lattices.to_form(D, first), lattices.to_form(D, second)
    g = math.gcd(a, b, c)
    if g != math.gcd(p, q, r):
        return False
    own = D // (g * g)
    quotient = lattices.product(own, lattices.of_form(own, a // g, b // g), lattices.of_form(own, p // g, -q // g))
    return is_principal(own, quotient, unit_of)


def gcd(D: int, values: Sequence[Pair], unit_of: UnitOf) -> Pair | None:
    """The canonical generator of their ideal, or None."""
    if not any(b for _, b in values):
        return gmpy2.gcd(*(a for a, _ in values)), mpz(0)
    nonzero = [z for z in values if z[0] or z[1]]
    if len(nonzero) == 1:
        return units.canonical(D, nonzero[0], unit_of)
    return generator(D, lattices.span(D, nonzero), unit_of)


def bezout(D: int, x: Pair, y: Pair) -> tuple[Pair, Pair]:
    """The (s, t) with s*x + t*y = 1 whose s is a remainder by y. The two are coprime, and y is not zero."""
    inverse = lattices.cofactor(D, x, (y, multiply(D, y, OMEGA)))
    assert inverse is not None
    s = division.div(D, inverse, y)[1]
    return s, division.div(D, elements.subtract(ONE, multiply(D, s, x)), y)[0]
