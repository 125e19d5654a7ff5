"""Integral ideals as lattices: their bases, members and arithmetic, and their forms.

The lattice (content, index, offset) has the basis content * (index, offset + w) over Z, with 0 <= offset < index.
The zero ideal has the content 0.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from math import isqrt
from typing import TypeAlias

from gmpy2 import gcd, gcdext, mpz

from qring._arith.forms import Form
from qring.quadratic._integers import elements
from qring.quadratic._integers.elements import OMEGA, ONE, ZERO, Pair, multiply, norm

Lattice: TypeAlias = tuple[int, int, int]

_ZERO, _ONE = mpz(0), mpz(1)
WHOLE: Lattice = _ONE, _ONE, _ZERO


def span(D: int, generators: Iterable[Pair]) -> Lattice:
    """The ideal that these elements generate."""
    pairs = [z for z in generators if z[0] or z[1]]
    if len(pairs) == 1:
        return _principal(D, pairs[0])
    n = _gcd_of_norm_form(D, pairs)
    if n < 2:
        return n, _ONE, _ZERO
    # Combine n*w, the generators and their multiples by w into the element with the least coefficient of w.
    rest, content = _ZERO, n
    for a, b in itertools.chain(pairs, (multiply(D, z, OMEGA) for z in pairs)):
        content, s, t = gcdext(content, b % n)
        rest = (s * rest + t * a) % n
        if content == 1:
            break
    index, offset = n // (content * content), rest // content
    if gcd(index, D) > 1:  # the ideal may not be invertible, and the index a multiple of its norm
        index = gcd(index, norm(D, (offset, 1)), *((a - b * offset) // content for a, b in pairs))
    return content, index, offset % index


def _principal(D: int, z: Pair) -> Lattice:
    """The multiple of z by u + v*w has the least coefficient of w."""
    a, b = z
    content, u, v = gcdext(b, a + b if D & 1 else a)
    index = abs(norm(D, z)) // (content * content)
    return content, index, multiply(D, z, (u, v))[0] // content % index


def _gcd_of_norm_form(D: int, pairs: Sequence[Pair]) -> int:
    """The norm of an invertible ideal is the gcd of the coefficients of N(x1*z1 + x2*z2 + ...), by Gauss's lemma."""
    common = gcd(*[norm(D, z) for z in pairs])
    for x, y in itertools.combinations(pairs, 2):
        if common == 1:
            break
        common = gcd(common, elements.trace(D, multiply(D, x, elements.conjugate(D, y))))
    return common


def basis(lattice: Lattice) -> tuple[Pair, Pair]:
    content, index, offset = lattice
    return (content * index, _ZERO), (content * offset, content)


def size(lattice: Lattice) -> int:
    """The norm: the number of residue classes."""
    content, index, _ = lattice
    return content * content * index


def by_size(lattice: Lattice) -> tuple[int, int, int]:
    """The key that sorts ideals."""
    return size(lattice), lattice[0], lattice[2]


def reduce(lattice: Lattice, z: Pair) -> Pair:
    """The representative of z with 0 <= a < content * index and 0 <= b < content. The ideal is not zero."""
    (content, index, offset), (a, b) = lattice, z
    rest = b % content
    return (a - (b - rest) * offset) % (content * index), rest


def holds(lattice: Lattice, z: Pair) -> bool:
    return (reduce(lattice, z) if lattice[0] else z) == ZERO


def includes(larger: Lattice, smaller: Lattice) -> bool:
    return all(holds(larger, z) for z in basis(smaller))


def times(n: int, lattice: Lattice) -> Lattice:
    """For a positive n."""
    return n * lattice[0], lattice[1], lattice[2]


def conjugate(D: int, lattice: Lattice) -> Lattice:
    content, index, offset = lattice
    return content, index, -(offset + (D & 1)) % index


def total(D: int, first: Lattice, second: Lattice) -> Lattice:
    """The sum."""
    return span(D, (*basis(first), *basis(second)))


def product(D: int, first: Lattice, second: Lattice) -> Lattice:
    """Without the contents, n*k, n*(s + w), k*(r + w) and (r + w)*(s + w) span it over Z."""
    (left, n, r), (right, k, s) = first, second
    content = left * right
    if not content:
        return content, _ONE, _ZERO
    shared, u, v = gcdext(n, k)
    if shared == 1:
        index = n * k
        return content, index, (r + u * n * (s - r)) % index
    a, b = multiply(D, (r, 1), (s, 1))
    common, x, y = gcdext(shared, b)
    offset = (x * (u * n * s + v * k * r) + y * a) // common
    index = gcd(n * k, n * (s - offset), k * (r - offset), a - b * offset) // common
    return content * common, index, offset % index


def power(D: int, lattice: Lattice, exponent: int) -> Lattice:
    """For an exponent of 0 or more.

    (x, y)^k = (x^k, y^k) if the ideal is invertible. Any ideal is so in a larger order, and one factor absorbs that.
    """
    if exponent and lattice[0] and not is_invertible(D, lattice):
        return product(D, lattice, _span_of_powers(D, lattice, exponent - 1))
    return _span_of_powers(D, lattice, exponent)


def _span_of_powers(D: int, lattice: Lattice, exponent: int) -> Lattice:
    generators = basis(lattice)[: 1 if lattice[1] == 1 else 2]
    return span(D, [elements.power(D, z, exponent) for z in generators])


def intersection(D: int, first: Lattice, second: Lattice) -> Lattice:
    """Of two ideals that are not zero: the dual of the sum of their duals."""
    left, right = first[0] * first[1], second[0] * second[1]
    duals = times(right, conjugate(D, (_ONE, *first[1:]))), times(left, conjugate(D, (_ONE, *second[1:])))
    content, index, offset = conjugate(D, total(D, *duals))
    return left * right // (content * index), index, offset


def divides(D: int, divisor: Lattice, multiple: Lattice) -> bool:
    """Whether the multiple is the divisor times an integral ideal. The largest candidate is tried."""
    if not includes(divisor, multiple):
        return False
    if not multiple[0] or is_invertible(D, divisor):
        return True
    # The x with x * divisor inside the multiple are the dual of dual(multiple) * divisor: top / bottom.
    content, index, offset = conjugate(D, product(D, conjugate(D, (_ONE, *multiple[1:])), divisor))
    top, bottom = (multiple[0] * multiple[1], index, offset), content * index
    integral = intersection(D, top, times(bottom, WHOLE))
    return product(D, divisor, integral) == times(bottom, multiple)


def is_invertible(D: int, lattice: Lattice) -> bool:
    """Whether it is not zero, and its form is primitive."""
    content, index, offset = lattice
    return bool(content) and gcd(index, 2 * offset + (D & 1), norm(D, (offset, 1)) // index) == 1


def to_form(D: int, lattice: Lattice) -> Form:
    """The (a, b, c) with a > 0 for which the ideal is a multiple of (a, (-b + sqrt(D))/2)."""
    a = int(lattice[1])
    top = max(a, isqrt(max(D, 0)))
    b = top - (top + 2 * int(lattice[2]) + (D & 1)) % (2 * a)
    return a, b, (b * b - D) // (4 * a)


def of_form(D: int, a: int, b: int) -> Lattice:
    """The ideal with the basis |a|, (-b + sqrt(D))/2."""
    index = mpz(abs(a))
    return _ONE, index, -(b + (D & 1)) // 2 % index


def express(target: Pair, vectors: Sequence[Pair]) -> list[int] | None:
    """Integers that combine the vectors, which span a lattice of rank 2, into the target; None if there are none."""
    # A row is two coordinates and then the multipliers that give them. The two rows are a triangular basis.
    upper = lower = [_ZERO] * (2 + len(vectors))
    for position, z in enumerate(vectors):
        row = [*z, *(mpz(position == other) for other in range(len(vectors)))]
        upper, row = _eliminate(upper, row, 1)
        lower, _ = _eliminate(lower, row, 0)
    y, left = divmod(target[1], upper[1])
    x, right = divmod(target[0] - y * upper[0], lower[0])
    if left or right:
        return None
    return [x * first + y * second for first, second in zip(lower[2:], upper[2:], strict=True)]


def _eliminate(pivot: list[int], row: list[int], column: int) -> tuple[list[int], list[int]]:
    """Two rows with the same span, of which the second is 0 in the column."""
    if not row[column]:
        return pivot, row
    common, s, t = gcdext(pivot[column], row[column])
    u, v = row[column] // common, pivot[column] // common
    pairs = list(zip(pivot, row, strict=True))
    return [s * x + t * y for x, y in pairs], [u * x - v * y for x, y in pairs]


def cofactor(D: int, z: Pair, vectors: Sequence[Pair]) -> Pair | None:
    """An s for which s*z - 1 lies in the lattice that two vectors span over Z; None if there is none."""
    multipliers = express(ONE, (*vectors, z, multiply(D, z, OMEGA)))
    return None if multipliers is None else (multipliers[-2], multipliers[-1])


def inverse(D: int, z: Pair, lattice: Lattice) -> Pair | None:
    """The reduced inverse of z modulo an ideal that is not zero; None if there is none."""
    common, reciprocal, _ = gcdext(norm(D, z), lattice[0] * lattice[1])
    found = elements.times(reciprocal, elements.conjugate(D, z)) if common == 1 else cofactor(D, z, basis(lattice))
    return None if found is None else reduce(lattice, found)
