"""A class group as generators and relations, and the choice of its standard generators."""

from __future__ import annotations

import functools
import math
import random
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from flint import fmpz_mat

from polyff._runtime.cancelling import checkpoint
from polyff._runtime.isolation import run_isolated
from qring._arith.forms import Form, steps
from qring.forms._prime_forms import SIGN, Base, combine, prime_form, primes_with_forms, product

Rows: TypeAlias = list[list[int]]

_ISOLATED_FROM_COLUMNS = 150  # FLINT may then take too long to wait for after Ctrl-C


class Presentation(NamedTuple):
    """The narrow group is Z^r modulo the r ``relations``. ``logs`` has the vectors of primes that generate it."""

    relations: Rows
    logs: dict[int, list[int]]
    regulator: float = 1.0
    unit_norm: int = 1


class Structure(NamedTuple):
    """The product of the cyclic groups of the generators. ``logs`` has the exponents of primes that generate it."""

    invariants: tuple[int, ...]
    generators: tuple[Form, ...]
    logs: dict[int, tuple[int, ...]]


class PrimeLogarithms:
    """Generators and logarithms from a ``Structure``: a form is written as a product of its primes."""

    def __init__(self, discriminant: int, found: Structure) -> None:
        self._structure, self.generators = found, found.generators
        self._base = Base(discriminant, found.logs, random.Random(0))

    def log(self, form: Form) -> tuple[int, ...]:
        invariants, _, logs = self._structure
        vector = combine(next(self._base.expressions(form)), logs, len(invariants))
        return tuple(map(int.__mod__, vector, invariants))


def rows_of(matrix: fmpz_mat) -> Rows:
    return [list(map(int, row)) for row in matrix.tolist()]


def hermite_form(rows: Sequence[Sequence[int]]) -> Rows:
    """The upper triangular basis of the lattice that the rows span."""
    if rows and len(rows[0]) >= _ISOLATED_FROM_COLUMNS:
        return run_isolated(_hermite_form, rows, description="class group: linear algebra")
    return _hermite_form(rows) if rows else []


def _hermite_form(rows: Sequence[Sequence[int]]) -> Rows:
    return [row for row in rows_of(fmpz_mat(list(rows)).hnf()) if any(row)]


def diagonal(entries: Sequence[int]) -> Rows:
    return [[entry if i == j else 0 for j in range(len(entries))] for i, entry in enumerate(entries)]


def determinant(triangular: Rows) -> int:
    return math.prod(row[i] for i, row in enumerate(triangular))


def shortened(triangular: Rows) -> tuple[Rows, Rows]:
    """The relations among those generators of a Hermite form that are needed, and the vector of every generator."""
    kept = [i for i, row in enumerate(triangular) if row[i] > 1]
    vectors = [[int(i == j) if i in kept else -row[j] for j in kept] for i, row in enumerate(triangular)]
    return [[triangular[i][j] for j in kept] for i in kept], vectors


def invariants_of(relations: Rows) -> tuple[int, ...]:
    """Those of the group with this Hermite form, each a multiple of the next."""
    if len(relations) >= _ISOLATED_FROM_COLUMNS:
        return run_isolated(_invariants, relations, description="class group: linear algebra")
    return _invariants(relations) if relations else ()


def _invariants(relations: Rows) -> tuple[int, ...]:
    smith = fmpz_mat(relations).snf()
    return tuple(int(smith[i, i]) for i in reversed(range(len(relations))) if smith[i, i] > 1)


class Basis:
    """Generators that depend on the group alone, and not on the relations that happened to be found.

    Each is the first prime form of the largest order modulo the earlier generators, times the least powers of those
    that give it this order in the whole group. ``relations`` is a Hermite form, and ``vector_of`` takes a prime to the
    vector of its form.
    """

    def __init__(self, discriminant: int, relations: Rows, vector_of: Callable[[int], list[int]]) -> None:
        size, vector_of = len(relations), functools.cache(vector_of)
        self.invariants = invariants_of(relations)
        self.generators: tuple[Form, ...] = ()
        vectors: Rows = []
        for invariant in self.invariants:
            quotient = hermite_form([*relations, *vectors])
            p = next(p for p in primes_with_forms(discriminant) if _order(quotient, vector_of(p)) == invariant)
            _, *rest = _tagged(relations, [vector_of(p), *vectors])[size][size:]
            shifts = [exponent // invariant for exponent in rest]
            powers = [(prime_form(discriminant, p), 1), *zip(self.generators, shifts, strict=True)]
            self.generators += (positive(product(discriminant, powers)),)
            vectors.append(combine(dict(enumerate([1, *shifts])), dict(enumerate([vector_of(p), *vectors])), size))
        self._columns = list(zip(*(row[size:] for row in _tagged(relations, vectors)[:size]), strict=True))

    def exponents(self, vector: list[int]) -> tuple[int, ...]:
        """Those of the generators, in the class that has this vector."""
        sums = (sum(map(int.__mul__, vector, column)) for column in self._columns)
        return tuple(total % invariant for total, invariant in zip(sums, self.invariants, strict=True))


def structure(discriminant: int, presentation: Presentation, narrow: bool, rng: random.Random) -> Structure:
    relations, logs = presentation.relations, presentation.logs
    if relations and not narrow and SIGN in logs:
        relations = hermite_form([*relations, logs[SIGN]])
    base = Base(discriminant, logs, rng)

    def vector_of(p: int) -> list[int]:
        if p in logs:
            return logs[p]
        return combine(next(base.expressions(prime_form(discriminant, p))), logs, len(relations))

    basis = Basis(discriminant, relations, vector_of)
    return Structure(basis.invariants, basis.generators, {p: basis.exponents(vector) for p, vector in logs.items()})


def _order(triangular: Rows, vector: list[int]) -> int:
    """That of the vector modulo a Hermite form."""
    checkpoint()
    order = 1
    for place, row in enumerate(triangular):
        common = math.gcd(row[place], vector[place])
        times, taken = row[place] // common, vector[place] // common
        order, vector = order * times, [times * x - taken * y for x, y in zip(vector, row, strict=True)]
    return order


def _tagged(relations: Rows, vectors: Rows) -> Rows:
    """The Hermite form of the (v, e) for which v is, in the group, the sum of e_i times vector i."""
    tags = diagonal([1] * len(vectors))
    return hermite_form(
        [row + [0] * len(vectors) for row in relations] + [v + tag for v, tag in zip(vectors, tags, strict=True)]
    )


def positive(form: Form) -> Form:
    """A reduced form with a > 0, from any reduced one. Along a cycle the signs alternate."""
    return form if form[0] > 0 else next(steps(*form))[1:]
