"""The search that Dixon's method, continued fractions and the two sieves share. Each finds relations its own way."""

from __future__ import annotations

import contextlib
import itertools
import random
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from typing import NamedTuple, SupportsIndex, TypeAlias

from polyff._runtime.arguments import as_integer
from polyff._runtime.limits import Limit
from polyff._runtime.progress import Progress
from qring.factoring._screen import digits, proper
from qring.factoring._squares.factor_base import FactorBase
from qring.factoring._squares.finds import Finds
from qring.factoring._squares.relations import Relations, RelationStore

# Batches of finds for a base, a few milliseconds apart. It ends when this base is not worth more effort.
Batches: TypeAlias = Generator[Finds, None, None]
Source: TypeAlias = Callable[[FactorBase], Batches]

# The compiled sieve multiplies residues in floating point.
BASE_BOUND = Limit("the bound of a factor base", 1 << 25, lifts=False)
_SURPLUS = 24
_MAX_SOLVES = 4
_BATCH = 256
_EFFORT = 100  # times the square of the bound: the candidates after which a base is given up


class Relation(NamedTuple):
    """``root**2`` is congruent modulo n to the product of ``p**e`` over ``exponents``."""

    root: int
    exponents: dict[int, int]


@dataclass(frozen=True)
class SquaresWork:
    """How a congruent-squares method found its divisor.

    The ``relations`` whose indices are in ``dependency`` multiply to x^2 = y^2 modulo n, and ``divisor`` is
    gcd(x - y, n). If no congruence was needed, ``shortcut`` says why.
    """

    n: int
    divisor: int | None
    shortcut: str | None
    multiplier: int
    base: tuple[int, ...]
    relations: tuple[Relation, ...]
    dependency: tuple[int, ...]
    x: int | None
    y: int | None


@dataclass(frozen=True)
class Outcome:
    """The end of a search. The relations stay packed until someone asks for the work."""

    n: int
    shortcut: str | None
    divisor: int | None
    relations: Relations | None = None
    dependency: tuple[int, ...] = ()

    def work(self) -> SquaresWork:
        found = self.relations
        if found is None:
            return SquaresWork(self.n, self.divisor, self.shortcut, 1, (), (), (), None, None)
        relations = tuple(Relation(found.root([index]), found.exponents(index)) for index in range(len(found)))
        x, y = found.square_roots(self.dependency) if self.dependency else (None, None)
        base = found.base
        return SquaresWork(
            self.n, self.divisor, None, base.multiplier, tuple(base.primes), relations, self.dependency, x, y
        )


def by_division(base: FactorBase, congruences: Iterator[tuple[int, int]], large_bound: int = 1) -> Batches:
    """The finds among pairs (root, root^2 modulo n), each tested by division, until the base is not worth more."""
    size = min(_BATCH, 4 * len(base))
    for _ in range(_EFFORT * base.bound**2 // size + 1):
        pairs = list(itertools.islice(congruences, size))
        yield Finds.of((root, *parts) for root, value in pairs if value and (parts := base.split(value, large_bound)))
        if len(pairs) < size:
            return


def checked_bound(bound: SupportsIndex | None) -> int | None:
    if bound is None:
        return None
    bound = as_integer(bound, "bound", minimum=2)
    BASE_BOUND.check(bound)
    return bound


def search(
    name: str,
    base: FactorBase,
    source: Source,
    rng: random.Random,
    *,
    grow: Callable[[FactorBase], FactorBase] | None,
) -> Outcome:
    """Collect relations until a dependency splits n. When the source runs dry, ``grow`` gives the next base."""
    while base.divisor is None:
        outcome = _search_base(f"{name}, {digits(base.n)} digits", base, source, rng)
        if outcome.divisor or grow is None or 2 * base.bound > BASE_BOUND.most:
            return outcome
        base = grow(base)
    return Outcome(base.n, "a prime below the bound divides n", base.divisor)


def _search_base(title: str, base: FactorBase, source: Source, rng: random.Random) -> Outcome:
    store = RelationStore(base)
    wanted = len(base)
    with contextlib.closing(source(base)) as batches:
        for _ in range(_MAX_SOLVES):
            wanted = max(wanted, len(store)) + min(_SURPLUS, 4 + len(base) // 8)
            _collect(title, batches, store, wanted)
            relations = Relations(store)
            for dependency in relations.dependencies(rng):
                x, y = relations.square_roots(dependency)
                if divisor := proper(x - y, base.n):
                    return Outcome(base.n, None, divisor, relations, tuple(dependency))
            if len(store) < wanted:
                break
    return Outcome(base.n, None, None, relations)


def _collect(title: str, batches: Batches, store: RelationStore, wanted: int) -> None:
    shown = 0
    with Progress(title, total=1000, unit="‰") as progress:
        for batch in batches:
            store.add(batch)
            if len(store) >= wanted:
                return
            gain = max(0, int(1000 * store.fraction_done(wanted)) - shown)
            shown += gain
            progress.update(gain, f"{len(store)}/{wanted} relations")
