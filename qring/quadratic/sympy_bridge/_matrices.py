"""The Hermite form of a matrix over a principal quadratic ring."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sympy import MatrixBase
from sympy.polys.matrices import DomainMatrix

from polyff._runtime.arguments import brief
from qring.errors import NotPrincipalError

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._ring import QuadraticRing

    Column = list[QuadraticInteger]


def hermite_form(ring: QuadraticRing, matrix: DomainMatrix | MatrixBase) -> DomainMatrix:
    """The columns join one at a time, and the form is reduced after each, which keeps the entries small."""
    if isinstance(matrix, DomainMatrix):
        columns = matrix.convert_to(ring).transpose().to_list()
    elif isinstance(matrix, MatrixBase):
        columns = [[ring(entry) for entry in column] for column in matrix.T.tolist()]
    else:
        raise TypeError(f"matrix must be a DomainMatrix or a Matrix, not {brief(matrix)}")
    if not ring.is_PID:
        raise NotPrincipalError(f"{ring} has ideals that are not principal, so its matrices have no Hermite form")
    basis: dict[int, Column] = {}  # by the row of the last entry that is not zero
    for column in columns:
        _insert(ring, basis, column)
        _reduce(ring, basis)
    height = matrix.shape[0]
    return DomainMatrix([[basis[j][i] for j in sorted(basis)] for i in range(height)], (height, len(basis)), ring)


def _combined(s: QuadraticInteger, first: Column, t: QuadraticInteger, second: Column) -> Column:
    return [s * x + t * y for x, y in zip(first, second, strict=True)]


def _insert(ring: QuadraticRing, basis: dict[int, Column], column: Column) -> None:
    for row in reversed(range(len(column))):
        if not column[row]:
            continue
        if row not in basis:
            unit = ring.canonical_unit(column[row])
            basis[row] = [unit * entry for entry in column]
            return
        held = basis[row]
        s, t, common = ring.gcdex(held[row], column[row])
        basis[row] = _combined(s, held, t, column)
        column = _combined(held[row] / common, column, -column[row] / common, held)


def _reduce(ring: QuadraticRing, basis: dict[int, Column]) -> None:
    rows = sorted(basis)
    for place, last in enumerate(rows):
        for row in reversed(rows[:place]):
            if quotient := ring.quo(basis[last][row], basis[row][row]):
                basis[last] = _combined(ring.one, basis[last], -quotient, basis[row])
