"""The shortest vector of a small integer lattice, in exact arithmetic."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import Any

from gmpy2 import mpq

from polyff._runtime.cancelling import checkpoint
from polyff._runtime.isolation import run_isolated
from polyff._runtime.lazy import load
from polyff._runtime.progress import Progress

# FLINT's LLL cannot be interrupted. Up to this product of the dimension and the bits, it takes well under a second.
_QUICK_SIZE = 20_000


def _dot(u: Sequence[Any], v: Sequence[Any]) -> Any:
    return sum(a * b for a, b in zip(u, v, strict=True))


def _gram_schmidt(basis: list[list[int]]) -> tuple[list[Any], list[list[Any]]]:
    """The squared lengths of the orthogonal vectors, and each basis vector's coefficients on the earlier ones."""
    orthogonal: list[list[Any]] = []
    lengths: list[Any] = []
    coefficients = []
    for row in basis:
        checkpoint()
        parts = [_dot(row, vector) / length for vector, length in zip(orthogonal, lengths, strict=True)]
        vector = [mpq(entry) - _dot(parts, [v[index] for v in orthogonal]) for index, entry in enumerate(row)]
        orthogonal.append(vector)
        lengths.append(_dot(vector, vector))
        coefficients.append(parts)
    return lengths, coefficients


def _rank(vector: list[int]) -> tuple[int, int, tuple[int, ...]]:
    """Shorter first, then by the sum of absolute values. The first non-zero entry is made positive."""
    sign = 1 if next(entry for entry in vector if entry) > 0 else -1
    return _dot(vector, vector), sum(map(abs, vector)), tuple(sign * entry for entry in vector)


def _reduced(rows: list[list[int]]) -> list[list[int]]:
    return [[int(entry) for entry in row] for row in load("flint").fmpz_mat(rows).lll().tolist()]


def shortest_vector(rows: list[list[int]]) -> tuple[int, ...]:
    """A shortest non-zero vector: FLINT's LLL only finds a short one, so every shorter candidate is enumerated."""
    bits = max(entry.bit_length() for row in rows for entry in row)
    is_quick = len(rows) * max(bits, len(rows)) <= _QUICK_SIZE
    basis = _reduced(rows) if is_quick else run_isolated(_reduced, rows, description="reducing the lattice")
    lengths, coefficients = _gram_schmidt(basis)
    size = len(basis)
    best, chosen = min(map(_rank, basis)), [0] * size

    def descend(level: int, used: Any) -> None:
        nonlocal best
        progress.update()
        if level < 0:
            if used:
                best = min(best, _rank([_dot(chosen, column) for column in zip(*basis, strict=True)]))
            return
        centre = -sum(chosen[row] * coefficients[row][level] for row in range(level + 1, size))
        above = int(-(-centre // 1))
        sides = [itertools.count(above)]
        if used:  # of a vector and its negative, one is enough
            sides.append(itertools.count(above - 1, -1))
        for side in sides:
            for multiple in side:
                total = used + (multiple - centre) ** 2 * lengths[level]
                if total > best[0]:
                    break
                chosen[level] = multiple
                descend(level - 1, total)

    with Progress("shortest vector", unit="node") as progress:
        descend(size - 1, 0)
    return best[2]
