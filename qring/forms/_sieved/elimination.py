"""Sparse elimination: each relation in which a prime has the exponent +-1 can define that prime by the others.

What follows is dense and cubic, so this goes for the fewest columns, in a dense array. Index calculus has its own
elimination, which goes for the fewest entries: each is several times worse at the other's job.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from polyff._runtime.cancelling import checkpoint
from polyff._runtime.progress import Progress
from qring.forms._presentation import Rows
from qring.forms._prime_forms import combine

Array = np.ndarray[Any, Any]

_LARGEST_ENTRY = 1 << 30
# The sum of the squares of a column, for each row that is left, at which elimination stops: past it the entries grow
# faster than the matrix shrinks.
_HEAVY = 5


class _Step(NamedTuple):
    """The pivot row, which said that a prime is a product of others, was subtracted from some rows so many times."""

    pivot: int
    rows: Array
    multiples: Array
    prime: int
    definition: dict[int, int]


class Elimination:
    """``core`` has the relations that are left, lightest first, among the ``primes`` that are left."""

    def __init__(self, relations: Sequence[Mapping[int, int]]) -> None:
        labels = sorted({p for relation in relations for p in relation})
        places = {p: column for column, p in enumerate(labels)}
        matrix = np.zeros((len(relations), len(labels)), np.int32)
        weights = np.zeros(len(labels))
        for row, relation in zip(matrix, relations, strict=True):
            checkpoint()
            support = [places[p] for p in relation]
            row[support] = list(relation.values())
            weights[support] += row[support] ** 2
        self._steps: list[_Step] = []
        self._eliminate(matrix, np.array(labels), weights)
        rows, columns = np.flatnonzero(matrix.any(axis=1)), np.flatnonzero(matrix.any(axis=0))
        core = matrix[np.ix_(rows, columns)]
        order = np.argsort(_row_weights(core), kind="stable")
        self._rows = rows[order]
        self.primes = [labels[column] for column in columns]
        self.core: Array = core[order]

    def _eliminate(self, matrix: Array, labels: Array, weights: Array) -> None:
        """Take the lightest column, and its lightest row with a +-1 there."""
        row_weights = _row_weights(matrix)
        with Progress("class group: elimination", len(labels), "prime") as progress:
            while len(labels) and weights[column := weights.argmin()] < _HEAVY * (len(matrix) - len(self._steps)):
                progress.update()
                rows = np.flatnonzero(matrix[:, column])
                entries = matrix[rows, column].astype(np.int64)
                usable = rows if len(rows) == 1 else rows[np.abs(entries) == 1]
                weights[column] = np.inf
                if not len(usable):
                    continue
                pivot = usable[row_weights[usable].argmin()]
                support, unit = np.flatnonzero(matrix[pivot]), int(matrix[pivot, column])
                values, block = matrix[pivot, support].astype(np.int64), np.ix_(rows, support)
                old = matrix[block]
                # A lone entry that is no unit defines nothing. Its row goes too, or it would pass for torsion.
                new = old - np.outer(entries // unit, values)
                if np.abs(new).max() > _LARGEST_ENTRY:
                    return
                matrix[block] = new
                change = np.square(new, dtype=float) - np.square(old, dtype=float)
                weights[support] += change.sum(axis=0)
                row_weights[rows] += change.sum(axis=1)
                if abs(unit) == 1:
                    definition = dict(zip(labels[support].tolist(), (-unit * values).tolist(), strict=True))
                    prime, others = int(labels[column]), rows != pivot
                    del definition[prime]
                    self._steps.append(_Step(pivot, rows[others], entries[others] * unit, prime, definition))

    def carried(self, values: Sequence[Any]) -> list[Any]:
        """What becomes of a number that goes with each relation: one for each row of the core."""
        column = np.array(values, object)
        with Progress("class group: logarithms", len(self._steps), "prime") as progress:
            for step in self._steps:
                column[step.rows] -= step.multiples.astype(object) * column[step.pivot]
                progress.update()
        return list(column[self._rows])

    def extended(self, vectors: Rows, modulus: int) -> dict[int, list[int]]:
        """From the vectors of the primes that are left, those of every prime that is a product of them."""
        known, size = dict(zip(self.primes, vectors, strict=True)), len(vectors[0])
        with Progress("class group: primes", len(self._steps), "prime") as progress:
            for step in reversed(self._steps):
                if step.definition.keys() <= known.keys():
                    known[step.prime] = [x % modulus for x in combine(step.definition, known, size)]
                progress.update()
        return known


def _row_weights(matrix: Array) -> Array:
    return np.array([np.square(row, dtype=float).sum() for row in matrix])
