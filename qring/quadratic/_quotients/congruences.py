"""Linear congruences on coordinates, whose solutions are cosets of ideals."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from qring.quadratic._integers import division, lattices
from qring.quadratic._integers.elements import Pair, multiply, subtract
from qring.quadratic._integers.lattices import Lattice

Coset: TypeAlias = tuple[Pair, Lattice]  # an element, and the non-zero ideal that may be added to it


def moved(x: Pair, multiples: Sequence[int], vectors: Sequence[Pair]) -> Pair:
    """x plus the vectors, each so many times. Spare multiples are left out."""
    a, b = x
    for multiple, (c, e) in zip(multiples, vectors, strict=False):
        a, b = a + multiple * c, b + multiple * e
    return a, b


def meet(D: int, first: Coset, second: Coset) -> Coset | None:
    """What two cosets have in common, by the Chinese remainder theorem."""
    (x, left), (y, right) = first, second
    multiples = lattices.express(subtract(y, x), (*lattices.basis(left), *lattices.basis(right)))
    if multiples is None:
        return None
    common = lattices.intersection(D, left, right)
    return lattices.reduce(common, moved(x, multiples, lattices.basis(left))), common


def solve(D: int, slope: Pair, value: Pair, modulus: Lattice, among: Coset) -> Coset | None:
    """The members x + h of a coset for which slope * h = value modulo an ideal."""
    x, ideal = among
    images = [multiply(D, slope, z) for z in lattices.basis(ideal)]
    if all(lattices.holds(modulus, image) for image in images):
        return among if lattices.holds(modulus, value) else None
    multiples = lattices.express(value, (*images, *lattices.basis(modulus)))
    if multiples is None:
        return None
    vanishing = lattices.intersection(D, lattices.span(D, images), modulus)
    kernel = lattices.span(D, filter(None, (division.exquo(D, z, slope) for z in lattices.basis(vanishing))))
    return lattices.reduce(kernel, moved(x, multiples, lattices.basis(ideal))), kernel


def members(coset: Coset, smaller: Lattice) -> Iterator[Pair]:
    """One member of the coset from each class modulo a smaller ideal."""
    x, ideal = coset
    for row in range(smaller[0] // ideal[0]):
        for column in range(smaller[0] * smaller[1] // (ideal[0] * ideal[1])):
            yield moved(x, (column, row), lattices.basis(ideal))
