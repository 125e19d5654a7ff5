"""Integer linear algebra on the coordinates of elements: the Hermite basis of an ideal, and combinations."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import TYPE_CHECKING

import gmpy2
from gmpy2 import mpz

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._ring import QuadraticRing


def hermite_basis(ring: QuadraticRing, generators: Sequence[QuadraticInteger]) -> tuple[mpz, mpz, mpz]:
    """The (content, index, offset) for which content * (index, offset + w) is a basis of the generators' ideal."""
    elements = [z for z in generators if z._a or z._b]
    content = gmpy2.gcd(*[z._a for z in elements], *[z._b for z in elements])
    if content > 1:
        elements = [z._like(z._a // content, z._b // content) for z in elements]
    index = _gcd_of_norm_form(elements)
    # Combine index*w, the generators and their multiples by w until the coefficient of w is 1.
    offset, coefficient = mpz(0), index
    for z in itertools.chain(elements, (z * ring._omega for z in elements)):
        coefficient, s, t = gmpy2.gcdext(coefficient, z._b % index)
        offset = (s * offset + t * z._a) % index
        if coefficient == 1:
            break
    if ring._conductor > 1:  # the ideal may not be invertible, and then the index is only a multiple of its norm
        index = gmpy2.gcd(index, ring._norm(offset, 1), *(z._a - z._b * offset for z in elements))
        offset %= index
    return content, index, offset


def _gcd_of_norm_form(elements: Sequence[QuadraticInteger]) -> mpz:
    """The norm of an invertible ideal is the gcd of the coefficients of N(x1*z1 + x2*z2 + ...), by Gauss's lemma."""
    common = gmpy2.gcd(*[z._ring._norm(z._a, z._b) for z in elements])
    for x, y in itertools.combinations(elements, 2):
        if common == 1:
            break
        common = gmpy2.gcd(common, (x * y.conjugate()).trace())
    return common or mpz(1)


def express(target: QuadraticInteger, vectors: Sequence[QuadraticInteger]) -> list[mpz] | None:
    """Integers that combine the vectors, which span a lattice of rank 2, into the target; None if there are none."""
    # A row is two coordinates and then the multipliers that give them. The two rows are a triangular basis.
    upper = lower = [mpz(0)] * (2 + len(vectors))
    for position, z in enumerate(vectors):
        row = [z._a, z._b, *(mpz(position == other) for other in range(len(vectors)))]
        upper, row = _eliminate(upper, row, 1)
        lower, _ = _eliminate(lower, row, 0)
    y, left = divmod(target._b, upper[1])
    x, right = divmod(target._a - y * upper[0], lower[0])
    return None if left or right else [x * first + y * second for first, second in zip(lower, upper, strict=True)][2:]


def _eliminate(pivot: list[mpz], row: list[mpz], column: int) -> tuple[list[mpz], list[mpz]]:
    """Two rows with the same span, of which the second is 0 in the column."""
    if not row[column]:
        return pivot, row
    common, s, t = gmpy2.gcdext(pivot[column], row[column])
    u, v = row[column] // common, pivot[column] // common
    pairs = list(zip(pivot, row, strict=True))
    return [s * x + t * y for x, y in pairs], [u * x - v * y for x, y in pairs]


def cofactor(x: QuadraticInteger, basis: Sequence[QuadraticInteger]) -> QuadraticInteger | None:
    """An s for which s*x - 1 lies in the lattice with this basis; None if there is none."""
    multipliers = express(x._ring.one, (*basis, x, x * x._ring._omega))
    return None if multipliers is None else x._like(*multipliers[-2:])
